// Boundary values and manufactured forcings that are hard to get right, and meshes that are too
// coarse.
#include "tests/apps/commands.hpp"
#include "tests/apps/hard_case.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("a slot that the mesh does not resolve keeps its flux, and gets a warning") {
  for (const auto& [name, flux] :
       {std::pair{"slot-balanced-refused", 0.1}, {"slot-flux-halved", 0.125}}) {
    const HardCase c(name);
    c.check_warns("", "the mesh does not resolve the boundary values of u on");
    CHECK(c.table("probes").at(2).number("ux") == near(flux, 1e-5));
    CHECK(c.last("flux") == near(flux, 1e-5));
  }
}

TEST_CASE("a slot that no node sees, or one of a weak b, is found too") {
  const HardCase c("slot-flux-halved");
  const std::string hidden = R"(["abs(y - 0.53) < 0.01", 0]')";
  c.check_warns("--set 'boundary.left.u=" + hidden + " --set 'boundary.right.u=" + hidden,
                "boundary values of u");
  check_says(
      c.run(paper_box + R"(--set 'boundary.left.u=[0.125, 0]' --set 'boundary.left.b=[1e-6, 0]')")
          .err,
      "b have a net outward flux");
}

TEST_CASE("a tilted lid with corners to six digits runs") {
  const HardCase c("tilted-lid");
  const Outcome outcome = c.run();
  CHECK(outcome.status == 0);
  CHECK(!contains(outcome.err, "boundary values"));
  CHECK(c.last("kinetic") == near(0.03, 0.05));
}

TEST_CASE("a manufactured forcing is right in a thin layer, at an edge and in fast oscillations") {
  const HardCase layer("manufactured-layer");
  layer.run_quietly();
  CHECK(layer.last("error_u") == near(9.0e-6, 0.01));

  const HardCase root("manufactured-sqrt");
  root.run_quietly();
  CHECK(root.last("error_u") < 1e-4);
  root.run_quietly(
      R"x(--set 'exact.u=[0, "x*sin(300*t)"]' --set time.end=0.02 --set time.adaptive.tolerance=1e-5)x");
  CHECK(root.last("error_u") < 1e-3);
}

TEST_CASE("a forcing is not manufactured from a kink or a jump") {
  const HardCase c("manufactured-sqrt");
  const auto with = [&](const std::string& formula) {
    return c.run("--set 'exact.u=[0, \"" + formula + "\"]'");
  };
  check_says(with("abs(x - 0.5)").err, "it has a kink at x = 0.5,");
  check_says(with("x*(t > 0.15)").err, "it has a jump");
  CHECK(with("x > 0.5 ? (x - 0.5)^2*min(t, 0.1) : 0").status == 0);
}

TEST_CASE("a mesh that stops resolving the flow is named, with the time and the place") {
  const HardCase c("tilted-lid");
  write_file(c.file(), read_file(example("orszag-tang").file()));
  c.check_warns("--set 'mesh.cells=[16, 16]' --set time.end=0.5",
                "on, the mesh does not resolve u, least of all near (");
  c.run("--set 'mesh.cells=[16, 16]' --set time.end=0.5 --resume");
  check_says(read_file(c.scratch / "c-out/index.html"), "Warning: from t = 0.");
  c.run_quietly("--set 'mesh.cells=[32, 32]' --set time.end=0.1");

  c.scratch.ok("elsa example hartmann > c.toml");  // a parallel flow has no divergence to show it
  c.check_warns(R"(--set 'mesh.map=["x", "y"]' --set 'mesh.cells=[2, 16]' --set parameters.Ha=100)",
                "does not resolve");
  c.scratch.ok("elsa example cavity > c.toml");  // its corners are singular, and it is right
  c.run_quietly("--set 'mesh.cells=[16, 16]' --set time.end=5");
}
