// Reading case files.
#include "apps/case/case.hpp"

#include <cmath>

#include "apps/base/files.hpp"
#include "apps/base/text.hpp"
#include "apps/case/entry.hpp"
#include "mhd/exact/paper_solutions.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

const std::string small_case = R"([mesh]
rectangle = [0, 0, 1, 1]
cells = [2, 2]
[physics]
nu = 0.5
nu_m = "nu"
[time]
end = 1
step = 0.5
)";

Case read(const std::string& text, const std::vector<std::string>& settings = {}) {
  const Scratch scratch;
  write_file(scratch / "c.toml", text);
  return read_case(scratch / "c.toml", {settings});
}

double value_of(const std::string& formula) {
  return read(small_case, {"physics.b0=[\"" + formula + "\", 0]"}).problem.physics.b0.x();
}

std::string complaint(const std::string& added) {
  return refusal([&] { read(small_case + added); });
}

}  // namespace

TEST_CASE("formulas mean what they do on paper") {
  const std::vector<std::pair<std::string, double>> cases{{"-2^2", -4},
                                                          {"2^3^2", 512},
                                                          {"2**-1", 0.5},
                                                          {"1/2", 0.5},
                                                          {"sin(pi)*1e15", 0.12246467991473532},
                                                          {"2 × π − 1", 2 * std::acos(-1) - 1},
                                                          {"log(exp(2))", 2},
                                                          {"max(0,5*nu)", 2.5},
                                                          {".5 + 5. + 1E-1", 5.6},
                                                          {"0.5 && 1", 1},
                                                          {"0 < nu && nu < 1 ? 3 : 4", 3},
                                                          {"sin (0) + 010", 10},
                                                          {"1 - -1", 2},
                                                          {"sign(-3)", -1}};
  for (const auto& entry : cases) {
    INFO(entry.first);
    CHECK(value_of(entry.first) == near(entry.second, 1e-14));
  }
}

TEST_CASE("a formula that could be misread is refused") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"0,5", "not a comma"},
      {"2*(0,5)", "not a comma"},
      {"max(0,5*nu,1)", "not a comma"},
      {"sin(0,5)", "not a comma"},
      {"nu = 3", "lone ="},
      {"0 < nu < 1", "chained"},
      {"2 pi", "missing before"},
      {"1 000", "missing before"},
      {"nuu", "Did you mean \"nu\""},
      {"sine(1)", "Did you mean"},
      {"z", "not known here"},
      {"1/0", "not finite"},
      {"(1", "cannot read"},
      {"1 +", "cannot read"},
      {"", "empty"},
      {"5 % 2", "cannot hold"},
      {std::string(99, '(') + "1", "deep"},
      {std::string(5000, '1'), "characters at most"}};
  for (const auto& entry : cases) check_says(refusal([&] { value_of(entry.first); }), entry.second);
  check_says(refusal([] { read(small_case, {"time.end=x"}); }), "not known here");
}

TEST_CASE("parameters come in any order, and --set comes before them") {
  const std::string text = replace_all(small_case, "nu = 0.5", "nu = '1/Re'") +
                           "[parameters]\nRe = 'a*b'\nb = 'a + 1'\na = 4\n";
  CHECK(read(text).problem.physics.nu_m == 0.05);
  CHECK(read(text, {"parameters.a=1"}).problem.physics.nu_m == 0.5);
  CHECK(read(text, {"time.scheme=bdf2", "mesh.cells=[3, 'a']"}).problem.mesh.cell_count() == 24);
  check_says(refusal([&] { read(text, {"parameters.re=1"}); }), "Did you mean \"Re\"");
  check_says(refusal([&] { read(text, {"parameters.a=Re"}); }), "in a circle");
  check_says(refusal([&] { read(text, {"time.step=0,5"}); }),
             "--set: time.step: write decimals with a point");
  check_says(refusal([&] { read(text, {"time.step"}); }), "KEY=VALUE");
}

TEST_CASE("bad input is named by file, line and key") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"tolerence = 1", "c.toml:10: time.tolerence: no such key here. Did you mean \"tolerance\"?"},
      {"[$]", "c.toml:10: Error while parsing"},
      {"start = −1", "minus sign"},
      {"start = 0 // at rest", "begins with #"},
      {R"(initial.from = "C:\Users\me")", "backslashes"},
      {"[initial]\nfrom = \"runs\\first\"", "backslashes"},
      {"[boundry.top]", "Did you mean \"boundary\"?"},
      {"[boundary.tpo]", "c.toml:10: boundary.tpo: the mesh has no such boundary part"},
      {"[boundary.top]\n[boundary.3]", "has a table already"},
      {"[boundary.top]\ntype = 'slip'\nu = [1, 0]", "do not go with"},
      {"[initial]\nu = ['x', 'y +']", "c.toml:11: initial.u[2]: cannot read"},
      {"[initial]\nu = [0,5, 1]", "decimal comma"},
      {"[initial]\nu = [0,5, 1,5]", "not a comma"},
      {"[initial]\nu = 1", "expected a list"},
      {"tolerance = 0,5", "not a comma"},
      {"tolerance = 1/2", "go in quotes"},
      {"tolerance = nan", "not finite"},
      {"max_iterations = true", "expected a number"},
      {"max_iterations = 2.5", "whole number"},
      {"start = 1", "must be after the start"},
      {"scheme = 'bdf2'\nstart = 0.2", "divides the interval"},
      {"[output]\nprobes = [[0.5, 1.01]]", "outside the mesh"},
      {"[output]\nevery = 1e-9", "limit"},
      {"[output]\nintegrals = {'=cmd' = 'ux'}", "a name has"},
      {"[output]\nlines = [{name = '../x', from = [0, 0], to = [1, 1]}]", "a name has"},
      {"[forcing]\nmanufactured = true", "needs an [exact]"},
      {"[parameters]\nx = 1", "meaning already"},
      {"# caf\xE9\n", "UTF-8"},
      {replace_all(std::string(100'000, '.'), ".", "a.") + "a = 1", "nested deeper"},
      {std::string(1'000'001, '#'), "longer than the limit"}};
  for (const auto& [added, message] : cases) check_says(complaint(added), message);
  check_says(refusal([] { read(small_case, {"mesh.cells=[90000, 90000]"}); }), "GB of memory");
  check_says(refusal([] { read(small_case, {"mesh.map=['x*(1.2 - x)', 'y']"}); }),
             "mesh.map: triangles overlap");
  check_says(refusal([] { read("format = 2\n" + small_case); }), "newer");
}

TEST_CASE("a file as people save it reads as the clean one does") {
  const std::string clean = embedded("examples/cavity.toml");
  for (const std::string& text :
       {"\xEF\xBB\xBF" + replace_all(clean, "\n", "\r\n"), replace_all(clean, "\n", "\r"),
        replace_all(clean, "[1, 0]", "[1.0,\t'0.0',]"), to_toml(read(clean).document)}) {
    CHECK(read(text).fingerprint == read(clean).fingerprint);
  }
  const std::string title = "a \"b\" \\ é\n`c`";
  CHECK(read(to_toml(read(clean, {"title='''x'''"}).document)).title == "x");
  Entry document = read(clean).document;
  document.children[0].text = title;
  CHECK(read(to_toml(document)).title == title);
}

TEST_CASE("every example reads") {
  int count = 0;
  for (const auto& [path, text] : embedded_files()) {
    if (!path.starts_with("examples/")) continue;
    CHECK(smallest_angle(read(text).problem.mesh) > 0);
    ++count;
  }
  CHECK(count >= 12);
}

TEST_CASE("an outline's arcs bulge the way their middle point says") {
  const auto area_with = [](const std::string& through) {
    return area(read(replace_all(small_case, "rectangle = [0, 0, 1, 1]\ncells = [2, 2]",
                                 "size = 0.02\nholes = [{centre = [0.2, 0.5], radius = "
                                 "0.1}]\noutline = [{from = [0, 0]}, "
                                 "{from = [1.5, 0], through = " +
                                     through + "}, {from = [1.5, 1]}, {from = [0, 1]}]"))
                    .problem.mesh);
  };
  const double pi = std::acos(-1);
  CHECK(area_with("[2, 0.5]") == near(1.5 + pi / 8 - pi / 100, 1e-3));
  CHECK(area_with("[1, 0.5]") < 1.5 - pi / 8);
}

TEST_CASE("a forcing manufactured from formulas is that of the wave's own code") {
  const Case c =
      read(small_case + R"toml([forcing]
manufactured = true
[exact]
u = ["0.75 + exp(-8*pi^2*nu*t)*cos(2*pi*(x - t))*sin(2*pi*(y - t))/4", "-exp(-8*pi^2*nu*t)*sin(2*pi*(x - t))*cos(2*pi*(y - t))/4"]
b = ["exp(nu_m*t)*(y + 1)^2/10", "exp(nu_m*t)*(x + 1)^2/10"]
p = "-exp(-16*pi^2*nu*t)*(cos(4*pi*(x - t)) + cos(4*pi*(y - t)))/64"
)toml",
           {"physics.nu=0.01", "physics.nu_m=0.03", "physics.b0=[1, 2]", "time.step=0.01"});
  const Field exact = manufactured_forcing(travelling_wave(c.problem.physics), c.problem.physics);
  for (const int s : {plus, minus})
    CHECK((c.problem.forcing({0.3, 0.8}, 0.4)[s] - exact({0.3, 0.8}, 0.4)[s]).norm() < 1e-13);
}

TEST_CASE("a mutated case is read or is refused") {
  std::mt19937 random(7);
  const Scratch scratch;
  int refused = 0;
  for (int k = 0; k < 400; ++k) {
    const std::string text =
        small_case + "[initial]\nu = ['sin(x)^2', 1]\n[output]\nprobes = [[0.5, 0.5]]\n";
    remove(scratch / "c.toml");
    append_to_file(scratch / "c.toml", mutate(text, random));
    refused += refusal([&] { read_case(scratch / "c.toml", {}); }).empty() ? 0 : 1;
  }
  CHECK(refused > 200);
  CHECK(refused < 400);
}
