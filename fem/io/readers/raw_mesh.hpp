// What a mesh file says, in any format, and the readers of the formats.
#pragma once

#include <cstdint>
#include <map>

#include "fem/io/mesh_file.hpp"

namespace elsa::internal {

struct RawMesh {
  std::string format;
  std::vector<Vector3> points = {};
  std::vector<Triangle> triangles = {};
  std::vector<EdgeLabel> labels = {};     ///< with the file's numbers as their parts
  std::map<int, std::string> names = {};  ///< by those numbers
  bool labels_are_chosen = true;          ///< by the user, and not just the geometry's curves
  bool is_curved = false;
  std::vector<Triangle> middles = {};  ///< of the sides of each triangle that is of second order
  std::vector<MeshDoubt> doubts = {};

  void remark(const std::string& text) { doubts.emplace_back().text = text; }
};

/// Reads the numbers of a mesh file one by one, as text or as bytes, and never past its end.
class Scanner {
 public:
  explicit Scanner(std::string_view content) : content_(content) {}

  /// Text, always.
  bool at_end();
  [[nodiscard]] char peek() const { return content_[position_]; }  ///< after at_end()
  std::string_view word();
  std::string_view rest_of_line();
  void skip_past(const std::string& marker);

  /// Bytes between begin_bytes and end_bytes, and text otherwise.
  int tag();       ///< a C int
  long integer();  ///< a C size_t
  long count();    ///< the same, checked against the limit and the length of the file
  double real();

  /// Reads the 1 that tells the byte order. A size_t has size_bytes.
  void learn_byte_order(int size_bytes);
  void begin_bytes();  ///< from the next line on, if the file is binary
  void end_bytes() { in_bytes_ = false; }
  [[nodiscard]] bool is_binary() const { return size_bytes_ > 0; }

  [[noreturn]] void refuse(const std::string& reason) const;

 private:
  std::uint64_t bytes(int count);
  [[noreturn]] void refuse_word(std::string_view found, const std::string& expected) const;

  std::string_view content_;
  std::size_t position_ = 0;
  int size_bytes_ = 0;
  bool big_endian_ = false;
  bool in_bytes_ = false;
};

RawMesh read_gmsh(Scanner& in);
RawMesh read_freefem(Scanner& in);
RawMesh read_medit(Scanner& in);

constexpr const char* has_quadrilaterals =
    "the mesh has quadrilaterals, and Elsa needs triangles; remove Recombine";
constexpr const char* has_solids =
    "the mesh has 3D cells (tetrahedra, hexahedra, prisms or pyramids), and Elsa needs triangles "
    "in the plane; mesh with gmsh -2";

}  // namespace elsa::internal
