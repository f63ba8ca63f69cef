// The MSH formats 2.0 to 2.2, 4.0 and 4.1, after the chapter on file formats in Gmsh's manual.
#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include "fem/io/readers/raw_mesh.hpp"
#include "fem/io/text.hpp"

namespace elsa::internal {
namespace {

/// The dimension and the number of nodes of an element. Its corners come first.
std::pair<int, int> shape_of(int type, const Scanner& in) {
  static const std::map<int, std::pair<int, int>> shapes{
      {15, {0, 1}},  {1, {1, 2}},   {8, {1, 3}},   {26, {1, 4}},  {27, {1, 5}},  {28, {1, 6}},
      {62, {1, 7}},  {63, {1, 8}},  {64, {1, 9}},  {65, {1, 10}}, {66, {1, 11}}, {2, {2, 3}},
      {9, {2, 6}},   {20, {2, 9}},  {21, {2, 10}}, {22, {2, 12}}, {23, {2, 15}}, {24, {2, 15}},
      {25, {2, 21}}, {42, {2, 28}}, {43, {2, 36}}, {44, {2, 45}}, {45, {2, 55}}, {46, {2, 66}},
      {52, {2, 18}}, {53, {2, 21}}, {54, {2, 24}}, {55, {2, 27}}, {56, {2, 30}}};
  if (shapes.contains(type)) return shapes.at(type);
  if (type == 3 || type == 10 || type == 16 || (type >= 36 && type <= 61))
    in.refuse(has_quadrilaterals);
  if (type >= 4 && type <= 33) in.refuse(has_solids);
  in.refuse("element type " + std::to_string(type) + " cannot be read; use triangles");
}

class GmshReader {
 public:
  explicit GmshReader(Scanner& in) : in_(in) {}

  RawMesh read() {
    while (!in_.at_end()) {
      const std::string_view word = in_.word();
      if (!word.starts_with('$') || word.size() > 100)
        in_.refuse("expected a section, such as $Nodes");
      const std::string name(word.substr(1));
      has_periodic_links_ |= name == "Periodic";
      if (!read_section(name)) {
        in_.skip_past("$End" + name);
      } else if (in_.end_bytes(); in_.word() != "$End" + name) {
        in_.refuse("expected $End" + name + "; the section's counts do not match what it holds");
      }
    }
    return finish();
  }

 private:
  struct Curve {
    int number = 0;  ///< in the geometry; 0 for a cut between partitions
    std::vector<int> groups = {};
  };

  /// Returns false for a section that does not matter.
  bool read_section(const std::string& name) {
    if (name == "MeshFormat") {
      read_format();
    } else if (version_ == 0 && name != "Comments") {
      in_.refuse("expected $MeshFormat; save the mesh in Gmsh's format 4.1 or 2.2");
    } else if (name == "PhysicalNames") {
      read_names();
    } else if (version_ >= 40 && (name == "Entities" || name == "PartitionedEntities")) {
      read_entities(name != "Entities");
    } else if (name == "Nodes" || name == "ParametricNodes") {
      version_ >= 40 ? read_nodes_4() : read_nodes_2(name != "Nodes");
    } else if (name == "Elements") {
      version_ >= 40 ? read_elements_4() : read_elements_2();
    } else {
      return false;
    }
    return true;
  }

  void read_format() {
    const std::string_view version = in_.word();
    const double tenths = 10 * parse_number(std::string(version)).value_or(0);
    if (std::ranges::count(std::array{20, 21, 22, 40, 41}, tenths) == 0)
      in_.refuse("this version of Gmsh's format cannot be read; save the mesh as 4.1 or 2.2");
    version_ = static_cast<int>(tenths);
    const bool binary = in_.tag() != 0;
    const int size_bytes = in_.tag();
    if (binary && size_bytes != 4 && size_bytes != 8) in_.refuse("the data size must be 4 or 8");
    if (binary) in_.learn_byte_order(version_ >= 40 ? size_bytes : 4);
    raw_.format = "Gmsh " + std::string(version) + (binary ? ", binary" : "");
  }

  void read_names() {
    for (long left = in_.count(); left > 0; --left) {
      const int first = in_.tag();
      const bool has_dimension = !in_.at_end() && in_.peek() != '"';  // format 2.0 has none
      const int number = has_dimension ? in_.tag() : first;
      const std::string_view line = in_.rest_of_line();
      const std::size_t open = line.find('"');
      const std::size_t close = line.rfind('"');
      if (open == close) in_.refuse("a physical name must be in quotes");
      const std::string name(line.substr(open + 1, close - open - 1));
      if (name.empty()) continue;
      if (!has_dimension) names_of_any_dimension_[number] = name;
      if (has_dimension && first == 1) raw_.names[number] = name;
    }
  }

  std::vector<int> read_tags(long count) {
    std::vector<int> tags;
    for (; count > 0; --count) tags.push_back(std::abs(in_.tag()));  // a sign gives a direction
    return tags;
  }

  void skip_reals(int count) {
    for (; count > 0; --count) in_.real();
  }

  long read_number() { return version_ == 40 ? in_.tag() : in_.integer(); }

  void read_entity(int dimension, bool partitioned) {
    const int entity = in_.tag();
    Curve curve{entity};
    if (partitioned) {
      const auto [parent_dimension, parent] = std::array{in_.tag(), in_.tag()};
      curve.number = parent_dimension == 1 ? parent : 0;
      read_tags(in_.count());
    }
    skip_reals(dimension == 0 && version_ == 41 ? 3 : 6);
    curve.groups = read_tags(in_.count());
    if (dimension > 0) read_tags(in_.count());
    if (dimension == 1) curves_[entity] = curve.number == 0 ? Curve{} : curve;
  }

  void read_entities(bool partitioned) {
    in_.begin_bytes();
    if (partitioned) {
      in_.integer();
      read_tags(2 * in_.count());  // the ghosts
    }
    const std::array counts{in_.count(), in_.count(), in_.count(), in_.count()};
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (long left = counts[dimension]; left > 0; --left) read_entity(dimension, partitioned);
    }
  }

  void read_node(long number) {
    if (!node_index_.emplace(number, static_cast<int>(raw_.points.size())).second) {
      in_.refuse("node " + std::to_string(number) + " is defined twice");
    }
    if (std::ssize(raw_.points) == most_mesh_items) in_.refuse("there are too many nodes");
    const std::array x{in_.real(), in_.real(), in_.real()};
    raw_.points.emplace_back(x[0], x[1], x[2]);
  }

  void read_nodes_2(bool parametric) {
    long left = in_.count();
    for (in_.begin_bytes(); left > 0; --left) {
      read_node(in_.integer());
      if (parametric) skip_reals(std::array{in_.tag(), in_.tag()}[0] % 3);
    }
  }

  /// The number of blocks. The total, and in 4.1 the range of the tags, are not needed.
  long begin_blocks() {
    in_.begin_bytes();
    const long blocks = std::array{in_.count(), in_.count()}[0];
    for (int i = 0; version_ == 41 && i < 2; ++i) in_.integer();
    return blocks;
  }

  /// The dimension, the entity, and a number that depends on the section.
  std::array<int, 3> begin_block() {
    std::array header{in_.tag(), in_.tag(), in_.tag()};
    if (version_ == 40) std::swap(header[0], header[1]);
    return header;
  }

  void read_nodes_4() {
    for (long blocks = begin_blocks(); blocks > 0; --blocks) {
      const auto [dimension, entity, parametric] = begin_block();
      const long count = in_.count();
      std::vector<long> numbers;  // 4.1 lists them first
      while (version_ == 41 && std::ssize(numbers) < count) numbers.push_back(in_.integer());
      for (long i = 0; i < count; ++i) {
        read_node(version_ == 41 ? numbers[i] : read_number());
        if (parametric != 0) skip_reals(dimension);
      }
    }
  }

  void read_element(int type, const Curve& curve) {
    const auto [dimension, count] = shape_of(type, in_);
    Triangle corners{};
    Triangle middles{};
    for (int i = 0; i < count; ++i) {
      const long number = read_number();
      const auto found = node_index_.find(number);
      if (found == node_index_.end()) in_.refuse("there is no node " + std::to_string(number));
      if (i < 6) (i < 3 ? corners : middles)[i % 3] = found->second;
    }
    if (dimension == 1) {
      const Edge ends{corners[0], corners[1]};
      if (curve.number != 0 || version_ < 40) by_curve_.push_back({ends, curve.number});
      for (const int group : curve.groups) raw_.labels.push_back({ends, group});
    } else if (dimension == 2) {
      Triangle key = corners;
      std::ranges::sort(key);  // format 2.2 repeats a triangle for each group that it is in
      if (!seen_.insert(key).second) return;
      raw_.triangles.push_back(corners);
      if (count == 6) raw_.middles.push_back(middles);
      raw_.is_curved |= count > 3;
    }
    if (std::ssize(raw_.triangles) + std::ssize(raw_.labels) > most_mesh_items) {
      in_.refuse("there are too many elements");
    }
  }

  void read_tagged_element(int type, long tag_count) {
    std::vector<int> tags = read_tags(tag_count);  // the physical group, the entity, and more
    tags.resize(2, 0);
    read_element(type, {tags[1], tags[0] == 0 ? std::vector<int>{} : std::vector{tags[0]}});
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
      const auto [dimension, entity, type] = begin_block();
      const Curve& curve =
          dimension == 1 ? curves_.try_emplace(entity, Curve{entity}).first->second : no_curve_;
      for (long left = in_.count(); left > 0; --left) {
        read_number();
        read_element(type, curve);
      }
    }
  }

  /// Without physical groups, the geometry's curves are the parts.
  void label_by_curves() {
    std::string names;
    for (const auto& [number, name] : raw_.names) names += " \"" + name + '"';
    if (!names.empty()) {
      raw_.doubts.push_back(
          {"no edge belongs to the physical curves" + names +
               ", as happens with Mesh.SaveAll (-save_all) in format 2. So the parts have the "
               "numbers of the geometry's curves. Save as 4.1, or without that option",
           true});
    }
    raw_.labels = std::move(by_curve_);
    raw_.labels_are_chosen = false;
    raw_.names.clear();
  }

  RawMesh finish() {
    if (raw_.triangles.empty()) {
      throw std::invalid_argument(
          "the file holds no triangles. It may have been cut short; or it needs a Physical "
          "Surface, since Gmsh saves only physical groups once there are any");
    }
    for (const EdgeLabel& label : raw_.labels)
      raw_.names.insert(names_of_any_dimension_.extract(label.part));
    if (raw_.labels.empty()) label_by_curves();
    if (has_periodic_links_) {
      raw_.remark(
          "the file's $Periodic section is not read. Only `periodic` in a case joins sides");
    }
    return std::move(raw_);
  }

  Scanner& in_;
  RawMesh raw_;
  int version_ = 0;  ///< times ten
  std::map<int, std::string> names_of_any_dimension_;
  std::map<int, Curve> curves_;
  const Curve no_curve_{};
  std::map<long, int> node_index_;
  std::set<Triangle> seen_;
  std::vector<EdgeLabel> by_curve_;
  bool has_periodic_links_ = false;
};

}  // namespace

RawMesh read_gmsh(Scanner& in) { return GmshReader(in).read(); }

}  // namespace elsa::internal
