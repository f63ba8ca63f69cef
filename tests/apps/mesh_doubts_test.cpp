// A mesh that is not what its maker meant.
#include "tests/apps/hard_case.hpp"

using namespace elsa;

TEST_CASE("what the reader drops or makes a wall is said by run and by mesh, and drawn") {
  for (const auto& [name, words] : {std::pair{"inner-curve", "of \"plate\" lie inside the mesh"},
                                    {"unmerged-seam", "the mesh has a seam near (1, "},
                                    {"saveall-22", "Mesh.SaveAll"},
                                    {"two-groups", R"(of "inlet" are also in "all")"},
                                    {"touching", "touch or overlap near (1, "}}) {
    const HardCase c(name);
    const std::string mesh = name + std::string(".msh");
    check_says(c.run().err, words);
    for (const Outcome& outcome : {c.scratch.run("elsa mesh c.toml"),
                                   c.scratch.run("elsa mesh --out pictures/m.png " + mesh)}) {
      check_says(outcome.err, "warning: ");
      check_says(outcome.err, words);
    }
    CHECK(read_file(c.scratch / "pictures/m.png").starts_with("\x89PNG"));
  }
}

TEST_CASE("a map that closes a rectangle into a ring leaves a seam") {
  const HardCase c("periodic-near-miss");
  c.check_refuses(R"x(--set 'mesh.periodic=[]' --set 'mesh.cells=[3, 12]' )x"
                  R"x(--set 'mesh.map=["(1 + x)*cos(2*pi*y)", "(1 + x)*sin(2*pi*y)"]')x",
                  "the mesh has a seam");
}

TEST_CASE("a table holds on all the parts of its name") {
  const HardCase c("same-name");
  check_says(c.run().err, "several parts are called \"wall\"");
  const Table probes = c.table("probes");
  CHECK(probes[probes.size() - 2].number("ux") == near(1, 1e-9));
  CHECK(probes.back().number("ux") == near(1, 1e-9));
}

TEST_CASE("a mesh can be drawn before the rest of its case is written") {
  const Scratch scratch;
  write_file(scratch / "c.toml",
             "[parameters]\nL = 3\n[mesh]\nrectangle = [0, 0, \"L\", 1]\ncells = [6, 2]\n");
  const Outcome outcome = scratch.run("elsa mesh c.toml --out c.png");
  CHECK(outcome.status == 0);
  check_says(outcome.out, "triangles: 24");
  CHECK(exists(scratch / "c.png"));
  check_says(scratch.run("elsa run c.toml").err, "\"physics\" is missing");
}

TEST_CASE("a file of another kind is named") {
  const Scratch scratch;
  for (const auto& [name, words] : {std::pair{"xz-plane.msh", "x-z plane"},
                                    {"box.geo", "gmsh -2 "},
                                    {"triangle.node", "mesher Triangle"},
                                    {"triangle.ele", "mesher Triangle"}}) {
    const Outcome outcome =
        scratch.run("elsa mesh \"$ELSA\"/tests/data/formats/" + std::string(name));
    CHECK(outcome.status == 2);
    check_says(outcome.err, words);
  }
}
