// The MSH formats 2.2 and 4.1, after the chapter on file formats in Gmsh's manual.
#include "fem/internal/gmsh.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

namespace elsa::internal {
namespace {

class GmshReader {
 public:
  explicit GmshReader(Scanner& in) : in_(in) {}

  MeshFile read() {
    while (!in_.at_end()) {
      const std::string_view word = in_.word();
      if (!word.starts_with('$') || word.size() > 100)
        in_.refuse("expected a section, such as $Nodes");
      const std::string name(word.substr(1));
      if (!read_section(name)) {
        in_.skip_past("$End" + name);
      } else if (in_.end_bytes(); in_.word() != "$End" + name) {
        in_.refuse("expected $End" + name + "; the section's counts do not match what it holds");
      }
    }
    return finish();
  }

 private:
  /// Returns false for a section that does not matter.
  bool read_section(const std::string& name) {
    if (name == "MeshFormat") {
      read_format();
    } else if (name == "PartitionedEntities" || name == "ParametricNodes") {
      in_.refuse("a mesh with $" + name + " cannot be read; save it without them");
    } else if (version_.empty() && name != "Comments") {
      in_.refuse("expected $MeshFormat; save the mesh in Gmsh's format 4.1 or 2.2");
    } else if (name == "PhysicalNames") {
      read_names();
    } else if (name == "Entities") {
      read_entities();
    } else if (name == "Nodes") {
      version_ == "4.1" ? read_nodes_4() : read_nodes_2();
    } else if (name == "Elements") {
      version_ == "4.1" ? read_elements_4() : read_elements_2();
    } else {
      return false;
    }
    return true;
  }

  void read_format() {
    version_ = in_.word();
    if (version_ != "4.1" && version_ != "2.2" && version_ != "2.1" && version_ != "2") {
      in_.refuse("this version of Gmsh's format cannot be read; save the mesh as 4.1 or 2.2");
    }
    const bool binary = in_.tag() != 0;
    const int size_bytes = in_.tag();
    if (binary && size_bytes != 4 && size_bytes != 8) in_.refuse("the data size must be 4 or 8");
    if (binary) in_.learn_byte_order(version_ == "4.1" ? size_bytes : 4);
  }

  void read_names() {
    for (long left = in_.count(); left > 0; --left) {
      const int dimension = in_.tag();
      const int number = in_.tag();
      const std::string_view line = in_.rest_of_line();
      const std::size_t open = line.find('"');
      const std::size_t close = line.rfind('"');
      if (open == close) in_.refuse("a physical name must be in quotes");
      if (dimension == 1 && close > open + 1)
        names_[number] = line.substr(open + 1, close - open - 1);
    }
  }

  std::vector<int> read_tags(long count) {
    std::vector<int> tags;
    for (; count > 0; --count) tags.push_back(std::abs(in_.tag()));  // a sign gives a direction
    return tags;
  }

  void read_entities() {
    in_.begin_bytes();
    const std::array counts{in_.count(), in_.count(), in_.count(), in_.count()};
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (long left = counts[dimension]; left > 0; --left) {
        const int entity = in_.tag();
        for (int i = 0; i < (dimension == 0 ? 3 : 6); ++i) in_.real();
        const std::vector<int> groups = read_tags(in_.count());
        if (dimension == 1) groups_of_curve_[entity] = groups;
        if (dimension > 0) read_tags(in_.count());
      }
    }
  }

  void read_node(long number) {
    if (!node_index_.emplace(number, static_cast<int>(points_.size())).second) {
      in_.refuse("node " + std::to_string(number) + " is defined twice");
    }
    if (std::ssize(points_) == most_mesh_items) in_.refuse("there are too many nodes");
    const std::array x{in_.real(), in_.real(), in_.real()};
    points_.emplace_back(x[0], x[1]);
    heights_.push_back(x[2]);
  }

  void read_nodes_2() {
    long left = in_.count();
    for (in_.begin_bytes(); left > 0; --left) read_node(in_.integer());
  }

  /// The number of blocks. The total and the range of the tags that follow it are not needed.
  long begin_blocks() {
    in_.begin_bytes();
    return std::array{in_.count(), in_.count(), in_.integer(), in_.integer()}[0];
  }

  void read_nodes_4() {
    for (long blocks = begin_blocks(); blocks > 0; --blocks) {
      const auto [dimension, entity, parametric] = std::array{in_.tag(), in_.tag(), in_.tag()};
      std::vector<long> numbers;
      for (long left = in_.count(); left > 0; --left) numbers.push_back(in_.integer());
      for (const long number : numbers) {
        read_node(number);
        for (int i = 0; parametric != 0 && i < dimension; ++i) in_.real();
      }
    }
  }

  [[nodiscard]] int node_count(int type) const {
    const std::map<int, int> known{{15, 1}, {1, 2}, {8, 3}, {2, 3}, {9, 6}};
    if (known.contains(type)) return known.at(type);
    if (type == 3 || type == 10 || type == 16) {
      in_.refuse("the mesh has quadrilaterals, and Elsa needs triangles; remove Recombine");
    }
    if (type >= 4 && type <= 19) {
      in_.refuse(
          "the mesh has 3D cells (tetrahedra, hexahedra, prisms or pyramids), and Elsa needs "
          "triangles in the plane; mesh with gmsh -2");
    }
    in_.refuse("element type " + std::to_string(type) +
               " cannot be read; use triangles of order 1 or 2");
  }

  void read_element(int type, int entity, const std::vector<int>& groups) {
    std::array<int, 6> nodes{};
    for (int i = 0, count = node_count(type); i < count; ++i) {
      const long number = in_.integer();
      const auto found = node_index_.find(number);
      if (found == node_index_.end()) in_.refuse("there is no node " + std::to_string(number));
      nodes[i] = found->second;
    }
    if (type == 1 || type == 8) {
      by_curve_.push_back({{nodes[0], nodes[1]}, entity});
      for (const int group : groups) by_group_.push_back({{nodes[0], nodes[1]}, group});
    } else if (type == 2 || type == 9) {
      Triangle key{nodes[0], nodes[1], nodes[2]};
      std::ranges::sort(key);  // format 2.2 repeats a triangle for each group that it is in
      if (seen_.insert(key).second) triangles_.push_back({nodes[0], nodes[1], nodes[2]});
      second_order_ |= type == 9;
    }
    if (std::ssize(triangles_) + std::ssize(by_group_) > most_mesh_items) {
      in_.refuse("there are too many elements");
    }
  }

  void read_tagged_element(int type, long tag_count) {
    std::vector<int> tags = read_tags(tag_count);  // the physical group, the entity, and more
    tags.resize(2, 0);
    read_element(type, tags[1], tags[0] == 0 ? std::vector<int>{} : std::vector{tags[0]});
  }

  void read_elements_2() {
    long left = in_.count();
    for (in_.begin_bytes(); left > 0;) {
      // Text: number, type, tags. Binary: type, how many follow, tags; and then each one's number.
      const auto [first, second, tag_count] = std::array{in_.tag(), in_.tag(), in_.tag()};
      const int following = in_.is_binary() ? second : 1;
      for (int i = 0; i < following; ++i, --left) {
        if (in_.is_binary()) in_.integer();
        read_tagged_element(in_.is_binary() ? first : second, tag_count);
      }
    }
  }

  void read_elements_4() {
    for (long blocks = begin_blocks(); blocks > 0; --blocks) {
      const auto [dimension, entity, type] = std::array{in_.tag(), in_.tag(), in_.tag()};
      for (long left = in_.count(); left > 0; --left) {
        in_.integer();
        read_element(type, entity, groups_of_curve_[entity]);
      }
    }
  }

  void check_flat() const {
    const Rectangle box = bounding_box(points_);
    for (const Triangle& triangle : triangles_) {
      for (const int v : triangle) {
        if (std::abs(heights_[v] - heights_[triangles_[0][0]]) <=
            1e-8 * (box.high - box.low).norm())
          continue;
        throw std::invalid_argument("the mesh is a 3D surface: its triangles do not share one z");
      }
    }
  }

  MeshFile finish() {
    if (triangles_.empty()) {
      throw std::invalid_argument(
          "the file holds no triangles. It may have been cut short; or it needs a Physical "
          "Surface, since Gmsh saves only physical groups once there are any");
    }
    check_flat();
    // Without physical groups, the geometry's curves are the parts.
    std::vector<EdgeLabel>& labels = by_group_.empty() ? by_curve_ : by_group_;
    if (by_group_.empty()) names_.clear();
    const std::vector<BoundaryPart> parts = number_parts(labels, names_);
    MeshFile file{make_mesh(points_, std::move(triangles_), labels, parts), "Gmsh " + version_, {}};
    if (in_.is_binary()) file.format += ", binary";
    if (second_order_)
      file.notes.emplace_back("the second-order triangles are taken as straight ones");
    std::set<Edge> labelled;
    for (const EdgeLabel& label : labels)
      labelled.insert({std::ranges::min(label.ends), std::ranges::max(label.ends)});
    if (labelled.size() < labels.size()) {
      file.notes.emplace_back(
          "some edges are listed more than once, and belong to the first of their groups");
    }
    return file;
  }

  Scanner& in_;
  std::string version_;
  std::map<int, std::string> names_;
  std::map<int, std::vector<int>> groups_of_curve_;
  std::map<long, int> node_index_;
  std::vector<Vector2> points_;
  std::vector<double> heights_;
  std::vector<Triangle> triangles_;
  std::set<Triangle> seen_;
  std::vector<EdgeLabel> by_group_;
  std::vector<EdgeLabel> by_curve_;
  bool second_order_ = false;
};

}  // namespace

MeshFile parse_gmsh(Scanner& in) { return GmshReader(in).read(); }

}  // namespace elsa::internal
