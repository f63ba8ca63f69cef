#include "fem/io/mesh_file.hpp"

#include <stdexcept>

#include "fem/io/readers/raw_mesh.hpp"

namespace elsa {
namespace {

internal::RawMesh read_any_format(std::string_view content) {
  if (content.starts_with("\xFF\xFE") || content.starts_with("\xFE\xFF")) {
    throw std::invalid_argument("the file is UTF-16 text; save it as UTF-8");
  }
  if (content.starts_with("\xEF\xBB\xBF")) content.remove_prefix(3);
  internal::Scanner in(content);
  while (!in.at_end() && in.peek() == '#') in.rest_of_line();
  if (in.at_end()) throw std::invalid_argument("the file is empty");
  if (in.peek() == '$') return read_gmsh(in);
  if (in.peek() >= '0' && in.peek() <= '9') return read_freefem(in);
  if (in.word() == "MeshVersionFormatted") return read_medit(in);
  throw std::invalid_argument(
      "this is not a mesh of Gmsh, which begins with $MeshFormat, of Medit, which begins with "
      "MeshVersionFormatted, or of FreeFem++, which begins with three counts");
}

}  // namespace

ExaminedMesh examine_mesh_file(std::string_view content, bool curved) {
  return internal::finish_mesh(read_any_format(content), curved);
}

MeshFile parse_mesh(std::string_view content) {
  ExaminedMesh examined = examine_mesh_file(content);
  MeshFile file{std::move(examined.mesh), examined.format, {}};
  for (const MeshDoubt& doubt : examined.doubts) file.notes.push_back(doubt.text);
  return file;
}

}  // namespace elsa
