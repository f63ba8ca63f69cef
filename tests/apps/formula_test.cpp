// Formulas: their values, their derivatives, their canonical text and their refusals.
#include "apps/case/formula.hpp"

#include <numbers>
#include <random>

#include "fem/machine/threads.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

/// With the constant a = −2, and the definition d.
Formula formula_of(const std::string& text, const std::string& d = "a*x + 1e-5") {
  const Entry definition{.kind = Entry::Kind::text, .name = "d", .path = "d", .text = d};
  return {{.kind = Entry::Kind::text, .text = text},
          {"x", "y", "t"},
          {{"a"}, [](const std::string&) { return -2.0; }, {{"d", &definition}}}};
}

std::uint64_t branches_of(const Formula& f, const Formula::Point& at) {
  std::uint64_t branches = 0;
  std::ignore = f.jet(at, branches);
  return branches;
}

/// Beside the value on doubles, and its differences.
void check_jet(const std::string& text) {
  INFO(text);
  const Formula f = formula_of(text);
  const Formula::Point at{0.31, 0.57, 0.83};
  const Jet jet = f.jet(at);
  constexpr double h = 1e-4;
  const auto moved = [&](int variable, double by) {
    Formula::Point point = at;
    point.at(variable) += by;
    return f(point);
  };
  const auto close_to = [](double value, double tolerance) {
    return doctest::Approx(value).epsilon(tolerance);
  };
  CHECK(jet.value == f(at));
  CHECK(jet.dx == close_to((moved(0, h) - moved(0, -h)) / (2 * h), 1e-6));
  CHECK(jet.dy == close_to((moved(1, h) - moved(1, -h)) / (2 * h), 1e-6));
  CHECK(jet.dt == close_to((moved(2, h) - moved(2, -h)) / (2 * h), 1e-6));
  CHECK(jet.laplacian ==
        close_to((moved(0, h) + moved(0, -h) + moved(1, h) + moved(1, -h) - 4 * f(at)) / (h * h),
                 1e-5));
}

/// One of the patterns, with a smaller formula for each #.
std::string random_formula(const std::vector<std::string>& patterns, int depth,
                           std::mt19937& random) {
  const std::vector<std::string> leaves{"x", "y", "t", "x", "y", "d", "0.7"};
  if (depth == 0) return leaves[random() % leaves.size()];
  std::string text;
  for (const char c : patterns[random() % patterns.size()])
    text += c == '#' ? random_formula(patterns, depth - 1, random) : std::string(1, c);
  return text;
}

}  // namespace

TEST_CASE("a formula has the same right value on doubles and on Jets") {
  constexpr double pi = std::numbers::pi;
  const std::vector<std::pair<std::string, double>> at_2_0_3{
      {"atan2(-y, -x)", -pi},
      {"atan2(y, -x)", pi},
      {"atan2(t > 0 ? -y : 1, -x)", -pi},
      {"-x^2", -4},
      {"x^t^x", 512},
      {"x^-x*t", 0.75},
      {"a^t + (-x)^t", -16},
      {"y^0", 1},
      {"t - x - 1", 0},
      {"12/x/t", 2},
      {"1 || x && y", 1},
      {"x + 1 == t", 1},
      {"x/10 && 0.1", 1},
      {"y ? 1 : x ? 2 : 3", 2},
      {"y > 0 ? log(y) : 5", 5},
      {"(y ? x*t : 1) + x*t", 7},
      {"(y ? x*t : x*t + 1) + x*t", 13},
      {"sqrt(2 - x - 2e-16)", std::sqrt(2 - std::nextafter(2, 0) - 2e-16)}};
  for (const auto& entry : at_2_0_3) {
    INFO(entry.first);
    const Formula f = formula_of(entry.first);
    std::uint64_t branches = 0;
    CHECK(f(Formula::Point{2, 0, 3}) == entry.second);
    CHECK(f.jet({2, 0, 3}, branches).value == entry.second);
  }
}

TEST_CASE("min and max in a formula hide no NaN") {
  for (const char* text :
       {"min(log(x), 1)", "min(1, log(x))", "max(log(x), 1)", "max(1, log(x))"}) {
    const Formula f = formula_of(text);
    check_says(refusal([&] { f(Formula::Point{-1, 0, 0}); }), "not finite at x = -1");
    check_says(refusal([&] { std::ignore = f.jet({-1, 0, 0}); }), "not finite");
  }
}

TEST_CASE("under a root, a formula rounds the powers of constants and variables alike") {
  for (const std::string radius : {"0.3", "0.7", "1.1", "1.3", "1.7", "2.3"})
    CHECK(formula_of("sqrt(" + radius + "^3 - x^3)")(Formula::Point{std::stod(radius)}) == 0);
}

TEST_CASE("a formula's branches change at its jumps and kinks, but not in an untaken part") {
  for (const char* text : {"abs(y)", "sign(y)", "floor(y)", "ceil(y)", "min(y, 0)", "max(y, 0)",
                           "y > 0", "y < 0 ? x : t", "atan2(y, -1)"}) {
    INFO(std::string(text));
    const Formula f = formula_of(text);
    CHECK(branches_of(f, {0, 0.1, 0}) != branches_of(f, {0, -0.1, 0}));
    CHECK(branches_of(f, {0, 0.1, 0}) == branches_of(f, {0, 0.2, 0}));
  }
  const Formula cut = formula_of("atan2(y, -1)");
  CHECK(branches_of(cut, {0, 0.0, 0}) != branches_of(cut, {0, -0.0, 0}));
  const Formula lazy = formula_of("t > 0 ? abs(y) : x");
  CHECK(branches_of(lazy, {0, 0.1, 0}) == branches_of(lazy, {0, -0.1, 0}));
}

TEST_CASE("every function of a formula has its derivatives") {
  for (const std::string& name : function_names()) {
    const bool is_binary = !refusal([&] { formula_of(name + "(x)"); }).empty();
    const char* argument = name == "acosh" ? "(2 + x*y*t" : "(x*x + y*t";
    const char* rest = is_binary ? ", t - x*y)" : ")";
    check_jet(name.starts_with("bessel") ? name + "(2, x*x + y*t)" : name + argument + rest);
  }
  for (const char* text : {"atan2(-y, -x)", "atan2(x, -y)", "sqrt(0)*x", "1/cosh(1000*y)",
                           "(x - 0.31)^2", "x^y^t", "x^-y^2", "x < y ? x > t ? 1 : y*y : 3"})
    check_jet(text);
}

TEST_CASE("the derivatives of random formulas agree with differences") {
  const std::vector<std::string> gentle{
      "# + #",          "(# - #)",     "#*#",      "-#",
      "#/(2 + (#)^2)",  "sin(#)^3",    "tanh(#)",  "cos(#)",
      "hypot(#, 1.5)",  "atan2(#, 2)", "2^sin(#)", "(x < y ? # : #)",
      "(x > t ? # : #)"};
  std::mt19937 random(1);
  for (int draw = 0; draw < 300; ++draw) check_jet(random_formula(gentle, 1 + draw % 3, random));
}

TEST_CASE("random formulas have the same bits on doubles and on Jets, at zeros and poles too") {
  const std::vector<std::string> wild{
      "# + #",    "# - #",  "#*#",       "#/#",       "-#",        "#^#",         "(#)^3",
      "(# <= #)", "# && #", "# ? # : #", "min(#, #)", "max(#, #)", "atan2(#, #)", "hypot(#, #)",
      "sqrt(#)",  "log(#)", "abs(#)",    "sign(#)",   "ceil(#)",   "sin(#)"};
  const std::array places{0.0, -0.0, 1.0, -1.0, 0.3};
  std::mt19937 random(2);
  for (int draw = 0; draw < 2000; ++draw) {
    const Formula f = formula_of(random_formula(wild, 1 + draw % 3, random));
    const Formula::Point at{places[random() % 5], places[random() % 5], places[random() % 5]};
    std::uint64_t branches = 0;
    const double value = f.unchecked(at);
    const double of_jet = f.jet(at, branches).value;
    INFO(f.canonical());
    const bool is_same = value == of_jet && std::signbit(value) == std::signbit(of_jet);
    CHECK((std::isnan(value) ? std::isnan(of_jet) : is_same));
  }
}

TEST_CASE("the canonical text of a formula is the one that stored checkpoints have") {
  CHECK(formula_of("a * x**2.0 + +.50 - 1E3").canonical() == "(-2)*x^2++0.5-1000");
  CHECK(formula_of("max(d, t) < 1 ? -a : y").canonical() == "max(((-2)*x+1e-05),t)<1?-(-2):y");
}

TEST_CASE("a wrong formula is refused with its cause") {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"sin(x", "a ( is never closed"},
      {"x) + (y", "a ) has no ( before it"},
      {"x *", "a value is missing at its end"},
      {"x * / y", "a value is missing before \"/\""},
      {"sin()", "a value is missing before \")\""},
      {"2 x", "operator is missing before \"x\""},
      {"(x)(y)", "operator is missing before \"(\""},
      {"sin^2(x)", "sin needs brackets"},
      {"2e - 1", "operator is missing before \"e\""},
      {"1.2.3", "\"1.2.3\" is not a finite number"},
      {"1e999", "\"1e999\" is not a finite number"},
      {"x ? 1", "a ? has no : after it"},
      {"x : 1", "a : has no ? before it"},
      {"atan2(x)", "atan2 takes two arguments"},
      {"exp(x, y)", "exp takes one argument"}};
  for (const auto& entry : mistakes)
    check_says(refusal([&] { formula_of(entry.first); }), entry.second);
  check_says(refusal([] { formula_of("2*d", "x) + (y"); }), "d: cannot read \"x) + (y\"");
  check_says(refusal([] { formula_of("2*d", "d + 1"); }), "in a circle");
  check_says(refusal([] { formula_of("d + d + d + d + d", std::string(3500, '-') + "x"); }),
             "16000 characters at most");
}

TEST_CASE("two threads may call one formula at once") {
  const Formula f = formula_of("(x + 1)*(x - 1) - x^2 + y");
  std::array<int, 2> wrong{};
  run_both([&](int job) {
    for (int k = 0; k < 100'000; ++k) {
      const Formula::Point at{1.0 * k, 1.0 * job, 0};
      if (f(at) != job - 1 || f.jet(at).value != job - 1) ++wrong[job];
    }
  });
  CHECK(wrong == std::array{0, 0});
}
