// Cases that leave their mesh and their steps to Elsa.
#include "apps/base/text.hpp"
#include "apps/store/writer.hpp"
#include "mhd/boundary/harmonic.hpp"
#include "tests/apps/commands.hpp"
#include "tests/apps/exact_results.hpp"
#include "tests/apps/hard_case.hpp"

using namespace elsa;

namespace {

/// A spot of dye in a stream. The mesh must follow it.
constexpr const char* travelling_spot = R"x(
accuracy = 0.3
mesh = {rectangle = [0, 0, 2, 0.6], periodic = ["x"]}
physics = {nu = 0.01, nu_m = 0.01}
temperature.kappa = 5e-4
definitions.s = "0.008 + 0.002*t"
exact = {u = [0.6, 0], temperature = "0.008/s*exp(-((x - 0.4 - 0.6*t)^2 + (y - 0.3)^2)/s)"}
time.end = 1
output = {probes = [[1, 0.3]], lines = [{name = "path", from = [0, 0.3], to = [2, 0.3]}]}
)x";

struct Written : HardCase {
  explicit Written(const std::string& text) : HardCase("pulse", "tests/data/defaults/") {
    write_file(file(), text);
  }

  /// A row of accuracy.csv.
  [[nodiscard]] Record result(const std::string& column) const {
    for (const Record& row : table("accuracy")) {
      if (row.text("column") == column) return row;
    }
    throw std::runtime_error("accuracy.csv has no " + column);
  }

  void check_within_bar(const std::string& column, double exact) const {
    INFO(column);
    CHECK(std::abs(result(column).number("value") - exact) <= result(column).number("error"));
  }
};

}  // namespace

TEST_CASE("a value has the digits that its error bar leaves") {
  CHECK(with_error_bar(6.34875, 0.0031) == "6.349 ± 0.004");
  CHECK(with_error_bar(-186.52, 0.95) == "-187 ± 1");
  CHECK(with_error_bar(15253.2, 17) == "15250 ± 20");
  CHECK(with_error_bar(-1e-7, 0.003) == "0.000 ± 0.003");
  CHECK(with_error_bar(2.1234e-5, 2e-7) == "(2.12 ± 0.02)e-5");
  CHECK(with_error_bar(266.4, HUGE_VAL) == "no limit (266 on this mesh)");
}

TEST_CASE("ducts and the pipe are within 1% everywhere, up to Ha = 10,000, on few triangles") {
  for (const double ha : {1.0, 30.0, 1000.0, 1e4}) {
    for (const known::Flow& flow : {known::Duct{ha, 0}.flow({0.9, 0.5}),
                                    known::Duct{ha, 1e9}.flow({0.9, 0.5}), known::pipe(ha)}) {
      INFO(flow.text);
      Run run(parse_case(flow.text, "duct.toml", {.settings = {removal_of("output")}}));
      while (run.step()) continue;
      CHECK(run.shortfall().empty());
      CHECK(run.solution().d->mesh.cell_count() < 5000);
      known::Flow without_probe = flow;
      std::erase_if(without_probe.values,
                    [](const known::Value& value) { return value.probe > 0; });
      for (const known::Trial& trial : known::trials_of(without_probe, run))
        CHECK(trial.error < trial.allowed);
    }
  }
}

TEST_CASE("a component of the current that is zero does not ask for finer meshes") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, "2*pi", 1], periodic = ["x", "y"]}
physics = {nu = 1, nu_m = 1}
initial.b = [0, 0, "sin(x)"]
time.end = 0.5
output.probes = [[1, 0.4]]
)x");
  CHECK(c.run_quietly().err.find("jx at probe") == std::string::npos);
  c.check_within_bar("jx", 0);
  c.check_within_bar("jy", -std::cos(1.0) * std::exp(-0.5));
}

TEST_CASE("a flow rate that is zero but for the iterations' errors does not ask for finer meshes") {
  const Written c(R"x(
mesh = {rectangle = [-1, -1, 1, 1], periodic = ["x", "y"], max_triangles = 2000}
physics = {nu = 0.3, nu_m = 0.01, b0 = [0, 1]}
initial.u = ["cos(pi*y)", 0, 0]
forcing.u = ["-4*uz", 0, "4*ux"]
time.end = 0.6
output.probes = [[0.3, 0.2], [-0.55, 0.9], [0.8, -0.6], [0.1, 1.0]]
)x");
  c.run_quietly();
  CHECK(std::abs(c.result("flow_rate").number("value")) < 1e-6);
}

TEST_CASE("the mesh follows a spot and coarsens behind it, and every output crosses the meshes") {
  const Written c(travelling_spot);
  const Outcome outcome = c.run_quietly();
  check_says(outcome.out, "temperature at probe 1 0.");
  check_says(outcome.err, "pass 3, on up to ");
  c.check_within_bar("temperature", 0.8);
  CHECK(c.table("accuracy")[0].header() == "table,probe,column,value,error\n");

  const StoredRun run(c.scratch / "c-out");
  const auto cells_near = [&](std::size_t frame, double x) {
    const Mesh mesh = run.solution(frame).d->mesh;
    return std::ranges::count_if(mesh.vertices,
                                 [&](const Vector2& v) { return std::abs(v.x() - x) < 0.15; });
  };
  CHECK(cells_near(1, 0.4) > 2 * cells_near(10, 0.4));
  CHECK(cells_near(10, 1) > 2 * cells_near(1, 1));
  CHECK(c.last("triangles") == run.last().d->mesh.cell_count());
  for (const Record& row : c.table("line-path"))
    CHECK(std::abs(row.number("temperature") - row.number("exact_temperature")) < 0.05);

  c.scratch.ok("elsa picture c-out --field temperature --mesh --time 0.5 --out half.png");
  c.scratch.ok(
      "elsa run c.toml --no-pictures --set initial.from=c-out --set time.start=1 --set "
      "time.end=1.01 --out more");
  CHECK(read_csv(c.scratch / "more/history.csv").back().number("error_temperature") < 0.02 * 0.09);
}

TEST_CASE("a run that is killed after a regrid resumes to the same result") {
  const Written c(R"x(
accuracy = 0.3
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x"]}
physics = {nu = 0.01, nu_m = 0.01}
initial.stream = "exp(-20*((x - 0.5)^2 + (y - 0.5)^2))/20"
time.end = 1
method.solver = "direct"
output = {every = 0.5, spectrum = true}
)x");
  const std::string command = "elsa run c.toml --no-pictures --threads 1";
  c.scratch.ok(command + " --out whole");
  {
    Run run(read_case(c.file()));
    const RunFolder folder(c.scratch / "c-out");
    RunWriter writer(run, c.scratch / "c-out", "");
    while (run.pass() < 2 || run.solution().t < 0.55) {
      writer.add();
      REQUIRE(run.step());
    }
    CHECK(run.passes()->state().regridded_at > 0);
  }
  check_says(c.scratch.ok(command + " --resume"), "resumed at step");
  for (const char* table : {"history.csv", "accuracy.csv", "spectrum.csv"})
    CHECK(read_file(c.scratch / "c-out" / table) == read_file(c.scratch / "whole" / table));

  // A finished run goes on to a finer accuracy, and begins again for another end.
  const std::string quick = command + " --resume --solver reuse";
  const std::string more =
      c.scratch.run(quick + " --set accuracy=0.004 --set mesh.max_triangles=3000").err;
  CHECK((contains(more, "pass 4") && !contains(more, "pass 1")));
  check_says(c.scratch.run(quick + " --set time.end=1.1").err, "begins again");
}

TEST_CASE(
    "a regrid keeps div b and the flux through a hole, and the balance counts what it takes") {
  const char* text = R"x(
accuracy = 0.2
mesh = {outline = {centre = [0, 0], radius = 1}, holes = [{centre = [0.1, 0], radius = 0.3, part = "rod"}]}
physics = {nu = 0.02, nu_m = 0.02}
initial = {psi = "0.1*log(hypot(x - 0.1, y))*(1 - x^2 - y^2)^2*((x - 0.1)^2 + y^2 - 0.09)", stream = "0.1*exp(-((x + 0.6)^2 + y^2)/0.01)"}
boundary = {wall.magnetic = "conducting", rod.magnetic = "conducting"}
time = {end = 0.5, step = 0.025, tolerance = 1e-10}
)x";
  Run run(parse_case(text, "ring.toml",
                     {.settings = {removal_of("accuracy"), "mesh.max_triangles=2500"}}));
  const auto flux_of = [](const Solution& solution) {
    const HarmonicFields h = harmonic_fields(*solution.d);
    return std::abs(
        h.fields.col(0).dot(apply_to_components(solution.d->mass, induced_field(solution.z))));
  };
  int regrids = 0;
  for (Solution before = run.solution(); regrids < 2 && run.step(); before = run.solution()) {
    const Solution& now = run.solution();
    if (now.d == before.d || now.t != before.t) continue;
    ++regrids;
    CHECK(flux_of(now) == near(flux_of(before), 1e-4));
    const Vector b = induced_field(now.z);
    const int nodes = now.d->space.size();
    CHECK((now.d->divergence[0] * b.head(nodes) + now.d->divergence[1] * b.tail(nodes)).norm() <
          1e-12 * b.norm());
  }
  CHECK(regrids == 2);

  const Written vortex(R"x(
mesh = {rectangle = [0, 0, "2*pi", "2*pi"], periodic = ["x", "y"], max_triangles = 1500}
physics = {nu = 0, nu_m = 0}
initial = {u = ["-sin(y)", "sin(x)"], b = ["-sin(y)", "sin(2*x)"]}
time = {end = 1, step = 0.05, tolerance = 1e-11}
)x");
  vortex.run();
  const Table history = vortex.table("history");
  CHECK(history.front().number("triangles") != history.back().number("triangles"));
  CHECK(std::abs(history.back().number("energy") - history.front().number("energy")) > 1e-6);
  CHECK(std::abs(vortex.last("balance_residual")) < 1e-8);
}

TEST_CASE("at the cap a run keeps its files, says what holds and for how long, and fails") {
  const Written c(read_file("data/examples/orszag-tang.toml"));
  const Outcome outcome = c.run("--set accuracy=0.1 --set mesh.max_triangles=1500 --unset expect");
  CHECK(outcome.status == 1);
  for (const char* words : {"which is mesh.max_triangles", "These are off by more: u (",
                            "The fields hold up to t = 0."})
    check_says(outcome.err, words);
  CHECK(std::ranges::max(column(c.table("history"), "triangles")) <= 1500);
  CHECK(c.last("time") == 1);
  c.check_within_bar("kinetic", 36.9489);
  check_says(read_file(c.scratch / "c-out/index.html"), "was not reached");
}

TEST_CASE("what has no limit is called so, and what is zero is a result") {
  const Written c(R"x(
accuracy = 0.03
mesh.rectangle = [0, 0, 1, 1]
physics = {nu = 1, nu_m = 1}
boundary.top.u = [1, 0]
steady = {}
output = {walls = ["top", "bottom"], integrals = {net = "uy"}, derived = {twice = "2*force_x_top"}}
)x");
  const Outcome outcome = c.run_quietly();
  for (const char* name : {"max_vorticity", "force_x_top", "twice"}) {
    check_says(outcome.out, fmt::format("{} no limit", name));
    CHECK(c.result(name).text("error") == "inf");
  }
  c.check_within_bar("net", 0);
  CHECK(c.result("force_x_bottom").number("error") <
        0.03 * std::abs(c.last("force_x_bottom")) + 0.03 * std::abs(c.last("force_y_bottom")));
  CHECK(c.last("triangles") < 3000);
}

TEST_CASE(
    "an integrand that jumps or is infinite, and a probe by a singular point, are not overlooked") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x"]}
physics = {nu = 1, nu_m = 1}
forcing.u = [0, 0, 1]
steady = {}
output.integrals = {band = "y > 0.49 && y < 0.51 ? uz : 0", box = "(abs(x - 0.3) < 0.015 && abs(y - 0.5) < 0.015)*uz"}
)x");
  c.run_quietly();
  CHECK(c.last("band") == near(0.0025 - 1e-6 / 3, 0.01));
  CHECK(c.last("box") == near(0.03 * (0.00375 - std::pow(0.015, 3) / 3), 0.01));
  c.run_quietly(R"x(--set accuracy=0.03 --set 'output.integrals.root="1/sqrt(uz)"')x");
  c.check_within_bar("root", std::numbers::pi * std::numbers::sqrt2);
  const Outcome endless = c.run(
      R"x(--set accuracy=0.1 --set 'output.integrals.inverse="1/uz"' --set mesh.max_triangles=1000)x");
  CHECK((endless.status == 1 || c.result("inverse").text("error") == "inf"));

  write_file(c.file(), R"x(
mesh.outline = [{from = [-1, 0], part = "free"}, {from = [0, 0], part = "cold"}, {from = [1, 0], through = [0, 1], part = "arc"}]
physics = {nu = 1, nu_m = 1}
temperature.kappa = 1
boundary = {free = {}, cold.temperature = 0, arc.temperature = "sqrt(max(0, 1 - x)/2)"}
steady = {}
output.probes = [[-0.001, 0]]
)x");
  c.run_quietly();
  c.check_within_bar("temperature", std::sqrt(0.001));
}

TEST_CASE("a column that makes up for a decay is no noise") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x"]}
physics = {nu = 1, nu_m = 1}
initial.u = ["sin(pi*y)", 0]
time.end = 2
output.derived.amplitude = "kinetic*exp(2*pi^2*t)"
)x");
  c.run_quietly();
  CHECK(c.last("amplitude") == near(0.25, 0.01));
}

TEST_CASE("the layers of a suction and of a drag get stretched cells") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x"]}
physics = {nu = 1e-3, nu_m = 1e-3}
boundary = {bottom.u = [0, 1], top.u = [1, 1]}
steady.stable = false
output.integrals.flux = "ux"
)x");
  c.run_quietly();
  CHECK(c.last("flux") == near(1e-3, 0.01));
  CHECK(c.last("triangles") < 10'000);
  c.run_quietly(
      "--set physics.drag=1e3 --set 'boundary.bottom.u=[0, 0]' --set 'boundary.top.u=[1, 0]'");
  CHECK(c.last("flux") == near(1e-3, 0.01));
  CHECK(c.last("triangles") < 3000);
}

TEST_CASE("accuracy governs what a case leaves out, and all of it if it is typed") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 1, 0.5], cells = [12, 2], periodic = ["x", "y"]}
physics = {nu = 0.005, nu_m = 0.005, b0 = [1, 0]}
exact = {u = [0, "exp(-nu*4*pi^2*t)*sin(2*pi*(x + t))"], b = [0, "exp(-nu*4*pi^2*t)*sin(2*pi*(x + t))"]}
time = {end = 1, step = 0.1}
)x");
  c.run();
  CHECK(!exists(c.scratch / "c-out/accuracy.csv"));
  CHECK(c.last("error_u") > 0.05);
  check_says(c.run("--set 'mesh.cells=[2, 2]'").err, "--set accuracy=0.01");

  check_says(c.run("--unset time.step").out, "leaves out the error of the mesh");
  CHECK((c.last("triangles") == 48 && c.last("error_u") < 0.004));
  check_says(c.run("--unset mesh.cells").out, "leaves out the error of time.step");
  CHECK(c.last("step") == 10);
  for (const char* scheme : {"midpoint", "bdf2", "dln"}) {
    c.run_quietly(fmt::format("--set accuracy=0.05 --set time.scheme={}", scheme));
    CHECK((c.last("triangles") > 48 && c.last("error_u") < 0.05 * 0.41));
  }

  c.check_refuses("--set accuracy=1", "Write 0.01 for 1%");
  c.check_refuses("--set accuracy=0.1 --set 'mesh.cells=[20, 20]' --set mesh.max_triangles=500",
                  "800 triangles already");
}

TEST_CASE("a sweep shows the bars, and finds a root to the digits that they leave") {
  const Written c(R"x(
parameters.Ra = 600
mesh = {rectangle = [0, 0, "2*sqrt(2)", 1], periodic = ["x"]}
physics = {nu = 1, nu_m = 10}
temperature = {kappa = 1, buoyancy = [0, "Ra"]}
initial.temperature = "1 - y"
boundary = {bottom = {type = "slip", temperature = 1}, top = {type = "slip", temperature = 0}}
modes.count = 1
)x");
  const std::string out =
      c.scratch.ok("elsa sweep c.toml --vary parameters.Ra=600,700 --zero growth");
  check_says(out, "growth is zero at Ra = 657");  // 27π⁴/4 = 657.511
  check_says(out.substr(out.find("is zero at")), " ± ");
  check_says(out, "| -0.66");
}

TEST_CASE("adaptive steps follow a small late jump on a large steady field") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 1, 0.3], cells = [24, 2]}
physics = {nu = 1, nu_m = 1}
temperature.kappa = 0.1
initial.temperature = "300 + 100*x"
boundary = {left.temperature = "300 + (t > 1 ? 0.1 : 0)", right.temperature = 400}
time = {end = 1.5, step = 0.1, adaptive = {}}
output.probes = [[0.25, 0.1]]
)x");
  c.run();
  CHECK(c.probe("temperature") - 325 == near(0.1 * std::erfc(0.125 / std::sqrt(0.05)), 0.01));
}

TEST_CASE("a chaotic flow says up to what time it holds, and holds that far") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 1, 1], cells = [3, 3], periodic = ["x", "y"]}
physics = {nu = 1, nu_m = 1}
initial.u = [1, 1, 20]
forcing.u = ["10*(uy - ux)", "ux*(28 - uz) - uy", "ux*uy - 8/3*uz"]    # Lorenz's equations
time.end = 20
output = {probes = [[0.5, 0.5]], every = 2}
)x");
  const Outcome outcome = c.scratch.run(elsa_run + "c.toml --out o");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "the flow forgets its start");
  const std::string words = "The fields hold up to t = ";
  REQUIRE(contains(outcome.err, words));
  const double holds = std::stod(outcome.err.substr(outcome.err.find(words) + words.size()));
  CHECK(holds >= 2);

  const auto slope = [](const Vector3& u) {
    return Vector3(10 * (u[1] - u[0]), u[0] * (28 - u[2]) - u[1], u[0] * u[1] - 8 * u[2] / 3);
  };
  Vector3 u(1, 1, 20);
  for (long k = std::lround(holds / 1e-5); k > 0; --k) u += 1e-5 * slope(u + 0.5e-5 * slope(u));
  const Table rows = read_csv(c.scratch / "o/probes.csv");
  const Record& row = *std::ranges::min_element(
      rows, {}, [&](const Record& r) { return std::abs(r.number("time") - holds); });
  CHECK((Vector3(row.number("ux"), row.number("uy"), row.number("uz")) - u).norm() < 0.01 * 50);
}

TEST_CASE("two passes that agree on a mode which neither resolves do not end the run") {
  const Written c(read_file("notes/lessons/cases/thin-sheet.toml"));
  const Outcome outcome =
      c.scratch.run(elsa_run +
                    "c.toml --unset mesh.cells --unset mesh.map --set parameters.S=1e4 "
                    "--set mesh.max_triangles=1500");
  CHECK(outcome.status == 1);
  check_says(outcome.err, "These are off by more: growth of mode 1");
  c.check_within_bar("growth", 0.0034);  // on the case's own mesh, which crowds into the layer
}

TEST_CASE("a trace of T that is only error does not make a mode of u unresolved") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 1, 1], periodic = ["x"], max_triangles = 1500}
physics = {nu = 1, nu_m = 1}
temperature.kappa = 0.5
forcing.temperature = 3
boundary = {top.temperature = 0, bottom.temperature = 0}
modes.count = 2
)x");
  CHECK(c.run().status == 0);
  CHECK(c.table("modes").at(1).number("growth") == near(-std::pow(std::acos(-1), 2), 1e-3));
}

TEST_CASE("a field is not called stable on a mesh that is too coarse for it to tear") {
  const Written c(R"x(
mesh = {rectangle = [0, -1, 3, 1], periodic = ["x"], max_triangles = 4000}
physics = {nu = 1e-6, nu_m = 1e-6}
initial.b = ["tanh(y/0.2)", 0]
boundary = {top.type = "slip", bottom.type = "slip"}
modes = {count = 1, near = [0.002, 0]}
)x");
  CHECK(c.run().status == 1);
  c.check_within_bar("growth", 0.00179296);  // by a spectral method in y
}

TEST_CASE("the force on a wall that swings is within its bar") {
  const Written c(R"x(
mesh = {rectangle = [0, 0, 0.5, 1], periodic = ["x"]}
physics = {nu = 0.1, nu_m = 0.1}
boundary.bottom.u = ["sin(9*t)", 0]
time.end = 0.9
output.walls = ["bottom"]
)x");
  CHECK(c.run().status == 0);
  c.check_within_bar("force_x_bottom", -0.238097);  // by a spectral method in y
}

TEST_CASE("a current at a point where two passes happen to agree is within its bar") {
  const Written c(R"x(
mesh = {rectangle = [0, -1, 0.5, 1], periodic = ["x"]}
physics = {nu = 1, nu_m = 1}
forcing.emf = [0, 0, "1 - bx^2*current"]
boundary = {top.magnetic = "conducting", bottom.magnetic = "conducting"}
steady = {}
output.probes = [[0.1, 1]]
)x");
  c.run_quietly();
  const double b = 2 * std::sinh(std::asinh(1.5) / 3);  // the root of b + b³/3 = 1
  c.check_within_bar("current", 1 / (1 + b * b));
}

TEST_CASE("a source that jumps only from place to place may have constant steps") {
  const Written c(R"x(
accuracy = 0.01
mesh = {rectangle = [0, 0, 1, 1], cells = [2, 2], periodic = ["x", "y"]}
physics = {nu = 1e-9, nu_m = 1e-9}
initial.u = [0, 0, 1]
forcing.u = [0, 0, "-(x > -1)*uz^3"]
time = {end = 1, step = 0.1}
)x");
  c.run_quietly();
  CHECK(c.last("kinetic") == near(1.0 / 6, 0.01));  // u² = 1/(1 + 2t)
}
