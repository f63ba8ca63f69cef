// gdb, as a student uses it.
#include <fmt/format.h>

#include "apps/base/text.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

const std::string the_wave = "-x apps/gdb/start.gdb debug/elsa-wave";

/// Runs the commands in a folder that looks like the top of a checkout.
Outcome debug(const Scratch& scratch, const std::string& commands,
              const std::string& start = the_wave) {
  create_directory_symlink(absolute(Path("apps")), scratch / "apps");
  create_directory_symlink(build_folder() / "debug/bin", scratch / "debug");
  write_file(scratch / "commands", commands);
  return scratch.run("gdb -nh -batch " + replace_all(start, ".gdb ", ".gdb -x commands "));
}

/// The function that each of these commands stops in.
std::vector<std::string> stops(const std::string& before, const std::string& command, int count,
                               const std::string& start = the_wave, const std::string& after = "") {
  std::string commands = before;
  for (int k = 0; k < count; ++k) {
    commands += command + "\npython print('in', gdb.newest_frame().name())\n";
  }
  const Outcome outcome = debug(Scratch(), commands + after, start);
  std::vector<std::string> functions;
  for (const std::string& line : split(outcome.out, '\n')) {
    if (line.starts_with("in ")) functions.push_back(line.substr(3, line.find('(') - 3));
  }
  INFO(outcome.err);
  if (!after.empty()) check_says(outcome.out, "exited normally");
  REQUIRE(std::ssize(functions) == count);
  return functions;
}

void check_order(const std::vector<std::string>& functions,
                 const std::vector<std::string>& wanted) {
  auto at = functions.begin();
  for (const std::string& name : wanted) {
    INFO(name);
    REQUIRE((at = std::find(at, functions.end(), "elsa::" + name)) != functions.end());
  }
  for (const std::string& function : functions) {
    for (const char* plumbing : {"Eigen::", "std::", "elsa::Stopwatch", "elsa::run_both", "_"}) {
      INFO(function);
      CHECK(!function.starts_with(plumbing));
    }
    CHECK(!contains(function, "::on_"));
  }
}

}  // namespace

TEST_SUITE_BEGIN("gdb");

TEST_CASE("step alone leads from the time loop to the convection form") {
  check_order(stops("", "step", 200), {"take_step", "midpoint_step", "Iteration::solve",
                                       "PartitionedSystem::solve_field", "convection"});
}

TEST_CASE("step reaches the form in each kind of case, which then ends without a NaN") {
  struct Kind {
    std::string example;
    std::string settings;
    std::vector<std::string> way;
  };
  const std::string newton = "MonolithicSystem::sweep";
  const std::vector<Kind> kinds{
      {"cavity", "--set time.end=1", {"take_step", "PartitionedSystem::solve_field"}},
      {"alfven",
       "--set time.end=0.1 --set time.adaptive.tolerance=1e-3",
       {"take_step", "GuardedSteps::next_time", "midpoint_step"}},
      {"magnetoconvection",
       "--set time.end=0.01",
       {"take_step", "midpoint_step", newton}},  // with damping
      {"cavity-field",
       "--unset time --unset accuracy --set steady={}",
       {"SteadySearch::step", "jacobian_at"}},
      {"onset", "", {"find_modes", "jacobian_at"}}};
  for (auto [example, settings, way] : kinds) {
    INFO(example);
    way.emplace_back("convection");
    const std::string start = fmt::format(
        "-x apps/gdb/case.gdb --args debug/elsa run \"$ELSA/data/examples/{}.toml\" --set "
        "mesh.cells=[3,3] {}",
        example, settings);
    check_order(stops("", "step", 180, start, "continue\n"), way);
  }
}

TEST_CASE("finish leads back from the form to the time loop") {
  const std::vector<std::string> functions =
      stops("tbreak elsa::convection\ncontinue\n", "finish", 11);
  check_order(functions,
              {"convection_matrix", "PartitionedSystem::solve_field", "PartitionedSystem::sweep",
               "Iteration::solve", "midpoint_step", "take_step"});
}

TEST_CASE("gdb shows the entries that the program has") {
  // Each line is asked of gdb's scripts and of the program's own memory.
  const Outcome outcome = debug(Scratch(), R"(tbreak elsa::convection
continue
print a.nodal(4, 1) == a.nodal.m_storage.m_data.array[10] && a.nodal(4, 1) != a.nodal(0, 0)
tbreak elsa::LinearSystem::solve
continue
print matrix_.coeff(0, 1) == matrix_.m_data.m_values[1] && matrix_(25, 25) == 0
print x[3] == x.m_storage.m_data[3] && x(3) > 0 && x.size() == 59
print matrix_
tbreak elsa::midpoint_step if t_next > 0.2
continue
printf "levels %g %g %g\n", history.levels[0].t, history.levels[1].t, history.levels[2].t
print history.levels[0].z[0](50)
)");
  check_says(outcome.out, "$1 = true");
  check_says(outcome.out, "$2 = true\n$3 = true");
  check_says(outcome.out, "row 25: ");
  check_says(outcome.out, "levels 0.1875 0.125 0.0625");
  check_says(outcome.err, "no entry (50, 0) in a 50 x 1 matrix");
}

TEST_CASE("a case of one's own can be stepped through, printed and drawn") {
  const Scratch scratch;
  write_file(scratch / "my case.toml", R"(
mesh = {rectangle = [0, 0, 2, 1], cells = [2, 2]}
physics = {nu = 1, nu_m = 1}
exact = {u = ["y", 0, 7], b = [0, 3]}
time = {end = 1, step = 0.5, scheme = "monolithic"}
)");
  const Outcome outcome =
      debug(scratch,
            "tbreak elsa::MonolithicSystem::finish\ncontinue\n"
            "field unknowns_\ndraw z\ndraw\n",
            "-x apps/gdb/case.gdb --args debug/elsa run --no-pictures 'my case.toml'");
  INFO(outcome.out, outcome.err);
  REQUIRE(outcome.status == 0);
  check_says(outcome.out, fmt::format("{:>11}{:>11}{:>11}{:>11}{:>11}{:>11}{:>11}{:>11}", "node",
                                      "x", "y", "u1", "u2", "u3", "p", "b1"));
  check_says(outcome.out, fmt::format("{:>11}{:>11}{:>11}{:>11}{:>11}{:>11}", 8, 2, 1, 1, 0, 7));
  check_says(read_file(scratch / "build/drawings/z.svg"), ">z3-<");
  check_says(read_file(scratch / "build/drawings/mesh.svg"), ">24<");
}

TEST_SUITE_END();
