// The choices of a case file, two at a time.
#include <fmt/format.h>
#include <cmath>

#include "apps/base/csv.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

// With g = 1 − 2y³ + y⁴, the stream functions g cos πx and g sin πx are periodic, slip along the
// top and meet the outflow's condition at the bottom. So this one flow suits every choice.
// Convection, tension and diffusion each change it by a tenth or more during the run.
constexpr const char* u =
    R"x("1 + (1 + t)*cos(pi*x)*(4*y^3 - 6*y^2)/3", "(1 + t)*pi*sin(pi*x)*(1 - 2*y^3 + y^4)/3")x";
constexpr const char* b =
    R"x("(1 - t)*sin(pi*x)*(4*y^3 - 6*y^2)/3", "-(1 - t)*pi*cos(pi*x)*(1 - 2*y^3 + y^4)/3")x";
constexpr const char* flow = R"(
mesh = {{rectangle = [0, 0, 2, 1], cells = [12, 5]}}
physics = {{nu = 0.2, nu_m = 0.1, b0 = [1, 0]}}
exact = {{u = [{}], b = [{}]}}
forcing = {{manufactured = true}}
time = {{end = 0.3, step = 0.05}}
output = {{every = 1}}
)";

}  // namespace

TEST_CASE("every pair of choices works, resumed too, or is refused by name") {
  struct Choice {
    std::string group;
    std::string name;
    std::string flags;
  };
  const std::vector<Choice> choices{
      {"scheme", "midpoint", ""},
      {"scheme", "pim", "--set time.scheme=pim"},
      {"scheme", "bdf2", "--set time.scheme=bdf2"},
      {"scheme", "monolithic", "--set time.scheme=monolithic"},
      {"scheme", "backward-euler", "--set time.scheme=backward-euler"},
      {"scheme", "dln", "--set time.scheme=dln"},
      {"nonlinear", "partitioned", "--set method.nonlinear=partitioned"},
      {"nonlinear", "newton", "--set method.nonlinear=newton"},
      {"elements", "scott-vogelius", "--set method.elements=scott-vogelius"},
      {"acceleration", "anderson", "--set method.acceleration=anderson"},
      {"steps", "adaptive", "--set time.adaptive.tolerance=1e-3"},
      {"start", "damped", "--set time.damped_start=1"},
      {"solver", "direct", "--solver direct"},
      {"third", "2.5D",
       fmt::format(R"x(--set 'exact.b=[{}, "(1 + t)*cos(pi*x)*cos(pi*y)/2"]')x", b)},
      {"top", "slip", "--set boundary.top.type=slip"},
      {"top", "conducting", R"(--set 'boundary.top={type="slip", magnetic="conducting"}')"},
      {"drag", "drag", "--set 'physics.drag=1 + y' --set 'output.walls=[\"top\"]'"},
      {"b0", "b0",
       R"x(--set 'physics.b0=["1 + cos(pi*x)*cosh(pi*(y - 1))/20", "sin(pi*x)*sinh(pi*(y - 1))/20"]')x"},
      {"mesh", "curved",
       R"x(--set mesh.curved=true --set 'mesh.map=["x", "y + sin(pi*x)*sin(pi*y)/20"]')x"},
      {"bottom", "outflow", "--set boundary.bottom.type=outflow"},
      {"sides", "periodic", "--set 'mesh.periodic=[\"x\"]'"}};
  const Scratch scratch;
  write_file(scratch / "c.toml", fmt::format(flow, u, b));
  int refusals = 0;
  for (auto a = choices.begin(); a != choices.end(); ++a) {
    for (auto other = a + 1; other != choices.end(); ++other) {
      if (a->group == other->group) continue;
      INFO(a->name, " with ", other->name);
      const std::string command =
          fmt::format("elsa run --no-pictures --threads 1 c.toml {} {}", a->flags, other->flags);
      const Outcome first = scratch.run("rm -rf c-out; " + command + " --set time.end=0.15");
      if (first.status == 2) {
        ++refusals;
        check_says(first.err, a->name);
        check_says(first.err, other->name);
        CHECK(!exists(scratch / "c-out"));
        continue;
      }
      check_says(scratch.ok(command + " --resume"), "resumed at step");
      const Record last = read_csv(scratch / "c-out/history.csv").back();
      CHECK(last.number("time") == 0.3);
      CHECK(last.number("error_u") < 0.01 * std::sqrt(2 * last.number("kinetic")));
      CHECK(last.number("error_b") < 0.01 * std::sqrt(2 * last.number("magnetic_induced")));
    }
  }
  CHECK(refusals == 14);
}
