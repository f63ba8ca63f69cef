#include "fem/io/mesh_file.hpp"

#include "apps/base/text.hpp"
#include "fem/io/text.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

const std::vector<std::string> plates{
    "plate-22", "plate-22-binary", "plate-22-order2", "plate-22-order2-binary",
    "plate-41", "plate-41-binary", "plate-41-order2", "plate-41-order2-binary"};

std::string sample(const std::string& name) { return read_file("tests/data/" + name + ".msh"); }

std::string refusal_of(const std::string& content) {
  return refusal([&] { examine_mesh_file(content); });
}

std::map<std::string, double> part_lengths(const Mesh& mesh) {
  std::map<std::string, double> lengths;
  for (const BoundaryEdge& edge : mesh.boundary)
    lengths[mesh.parts[edge.part].name] += scaled_normal(mesh, edge).norm();
  return lengths;
}

}  // namespace

TEST_CASE("every Gmsh format gives the same plate") {
  const Mesh first = examine_mesh_file(sample(plates[0])).mesh;
  for (const std::string& name : plates) {
    CAPTURE(name);
    const ExaminedMesh file = examine_mesh_file(sample(name));
    CHECK(file.mesh.cell_count() == first.cell_count());
    CHECK(file.mesh.vertex_count() == first.vertex_count());
    CHECK(area(file.mesh) == near(1.75, 1e-12));
    CHECK(file.doubts.empty() != contains(name, "order2"));
    std::map<std::string, double> lengths = part_lengths(file.mesh);
    for (const auto& [part, length] :
         {std::pair{"side walls", 4}, {"inlet", 1}, {"13", 2}, {"unlabelled", 1}}) {
      CHECK(lengths[part] == near(length, 1e-12));
    }
  }
}

TEST_CASE("a FreeFem++ mesh has its parts by number") {
  const Mesh mesh = examine_mesh_file(sample("freefem-rectangle")).mesh;
  CHECK(mesh.cell_count() == 12);
  CHECK(part_lengths(mesh)["1"] == near(2, 1e-10));
  CHECK(part_lengths(mesh)["4"] == near(1, 1e-10));
}

TEST_CASE("CRLF, a byte-order mark and no last newline change nothing") {
  for (const char* name : {"plate-22", "plate-41", "freefem-rectangle"}) {
    std::string text = "\xEF\xBB\xBF" + replace_all(sample(name), "\n", " \r\n");
    text.resize(text.size() - 3);
    CHECK(area(examine_mesh_file(replace_all(sample(name), "\n", "\r")).mesh) ==
          area(examine_mesh_file(text).mesh));
    CHECK(examine_mesh_file(text).mesh.vertices == examine_mesh_file(sample(name)).mesh.vertices);
    CHECK(part_lengths(examine_mesh_file(text).mesh) ==
          part_lengths(examine_mesh_file(sample(name)).mesh));
  }
}

TEST_CASE("clockwise triangles, gaps in the numbers and unused nodes are taken") {
  const Mesh mesh =
      examine_mesh_file(
          "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n5 0 0 0\n9 1 0 0\n20 0 1 0\n21 7 7 0\n"
          "$EndNodes\n$Elements\n1\n1 2 0 5 20 9\n$EndElements\n")
          .mesh;
  CHECK(mesh.vertex_count() == 3);
  CHECK(area(mesh) == 0.5);
}

TEST_CASE("a mesh that cannot be used is refused by name") {
  check_says(refusal_of(sample("refused-quadrilaterals")), "quadrilaterals");
  check_says(refusal_of(sample("refused-solid")), "3D cells");
  check_says(refusal_of("3 1 0\n0 0 0\n1 0 0\n2 0 0\n1 2 3 0\n"), "degenerate");
  check_says(refusal_of("3 1 0\n0 0 0\n1,5 0 0\n0 1 0\n1 2 3 0\n"),
             "line 3: expected a finite number with no comma");
  check_says(refusal_of("2000000000 1 0\n"), "outside the limits");
  check_says(refusal_of("$MeshFormat\n3 0 8\n$EndMeshFormat\n"), "4.1 or 2.2");
  check_says(refusal_of("solid cube"), "not a mesh");
  check_says(refusal_of(""), "empty");
}

TEST_CASE("a Gmsh file cut short anywhere is refused") {
  for (const char* name : {"plate-22", "plate-41", "plate-22-binary", "plate-41-binary"}) {
    const std::string whole = sample(name);
    for (std::size_t length = 0; length + 1 < whole.size(); length += 7)
      CHECK(!refusal_of(whole.substr(0, length)).empty());
  }
}

TEST_CASE("a mutated mesh file is a mesh or is refused") {
  std::mt19937 random(5);
  int refused = 0;
  for (int k = 0; k < 4500; ++k) {
    const std::string content =
        mutate(sample(k % 9 == 8 ? "freefem-rectangle" : plates[k % 9]), random);
    double found = 1;
    refused += refusal([&] { found = area(examine_mesh_file(content).mesh); }).empty() ? 0 : 1;
    CHECK(found > 0);
  }
  CHECK(refused > 2000);
  CHECK(refused < 4500);
}

TEST_CASE("each kind of file that a mesher writes gives the same box") {
  for (const std::string name :
       {"version-2.0.msh", "third-order.msh", "partitioned.msh", "format-4.0.msh", "medit.mesh",
        "order-2.mesh", "parametric-22.msh", "parametric-22-binary.msh", "parametric-41.msh",
        "partitioned-binary.msh", "partitioned-22.msh", "partitioned-40.msh", "topology-22.msh",
        "order-3.mesh"}) {
    CAPTURE(name);
    const ExaminedMesh file = examine_mesh_file(read_file("tests/data/formats/" + name));
    CHECK(file.mesh.cell_count() == 22);
    CHECK(area(file.mesh) == near(2, 1e-12));
    CHECK(file.doubts.empty() != contains(name, "order"));
    std::map<std::string, double> lengths = part_lengths(file.mesh);
    CHECK(!lengths.contains("unlabelled"));
    if (name.ends_with(".mesh")) continue;  // it has no names
    CHECK(lengths["wall"] == near(4, 1e-12));
    CHECK(lengths["inlet"] == near(1, 1e-12));
    CHECK(lengths["outlet"] == near(1, 1e-12));
  }
}

TEST_CASE("the version of a Gmsh file is a number, however it is written") {
  std::string text = read_file("tests/data/formats/topology-22.msh");
  CHECK(examine_mesh_file(text.replace(text.find("2.2 "), 3, "2.200000")).mesh.cell_count() == 22);
}

TEST_CASE("a Medit file may have comments and sections that do not matter, in any order") {
  const std::string start =
      "# a\nMeshVersionFormatted 1\nDimension\n2\nIdentifier\n\"End, or not\"\n";
  const std::string vertices = "Vertices 3\n0 0 1\n1e0 0 1\n0 1 1\n";
  const Mesh mesh = examine_mesh_file(start + "Triangles 1 1 2 3 0 # Edges\nCorners 1 2\n" +
                                      vertices + "Quadrilaterals 0\nEdges 1\n1 2 7\nEnd\n")
                        .mesh;
  CHECK(part_lengths(mesh)["7"] == 1);
  check_says(refusal_of(start + vertices + "Triangles 1 1 2 4 0"), "no vertex 4");
  check_says(refusal_of(start + vertices + "Tetrahedra 1 1 2 3 4 0"), "3D cells");
  check_says(refusal_of(start + "Vertices 2000000000"), "outside the limits");
}

TEST_CASE("a number fills its text") {
  CHECK(parse_number(" +1.5E3\t") == 1500);
  CHECK(parse_number("-.5") == -0.5);
  CHECK(parse_number("1e-999") == 0);
  for (const char* text : {"", " ", "+", "+-1", "1,5", "1 2", "1e", "1e999", "nan", "inf", "0x1"})
    CHECK(!parse_number(text));
}
