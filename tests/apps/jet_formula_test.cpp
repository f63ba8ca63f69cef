#include "apps/case/jet_formula.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

Formula formula_of(const std::string& text) {
  return {{.kind = Entry::Kind::text, .text = text},
          {"x", "y", "t"},
          {{"a"}, [](const std::string&) { return -2.0; }}};
}

/// Beside muParser's values, and their differences.
void check_jet(const std::string& text) {
  INFO(text);
  const Formula f = formula_of(text);
  const JetFormula::Point at{0.31, 0.57, 0.83};
  const Jet jet = JetFormula(f)(at);
  constexpr double h = 1e-4;
  const auto moved = [&](int variable, double by) {
    JetFormula::Point point = at;
    point.at(variable) += by;
    return f(point);
  };
  const auto close_to = [](double value, double tolerance) {
    return doctest::Approx(value).epsilon(tolerance);
  };
  CHECK(jet.value == close_to(f(at), 1e-13));
  CHECK(jet.dx == close_to((moved(0, h) - moved(0, -h)) / (2 * h), 1e-6));
  CHECK(jet.dy == close_to((moved(1, h) - moved(1, -h)) / (2 * h), 1e-6));
  CHECK(jet.dt == close_to((moved(2, h) - moved(2, -h)) / (2 * h), 1e-6));
  CHECK(jet.laplacian ==
        close_to((moved(0, h) + moved(0, -h) + moved(1, h) + moved(1, -h) - 4 * f(at)) / (h * h),
                 1e-5));
}

}  // namespace

TEST_CASE("every function of a formula has its derivatives") {
  for (const std::string& name : function_names()) {
    const bool is_binary = !refusal([&] { formula_of(name + "(x)"); }).empty();
    const char* argument = name == "acosh" ? "(2 + x*y*t" : "(x*x + y*t";
    check_jet(name + argument + (is_binary ? ", t - x*y)" : ")"));
  }
  for (const char* text :
       {"atan2(-y, -x)", "atan2(x, -y)", "sqrt(0)*x", "1/cosh(1000*y)", "(x - 0.31)^2"})
    check_jet(text);
}

TEST_CASE("a formula with derivatives means what it does without") {
  for (const char* text :
       {"-x^2", "x^y^t", "2^-x*3", "x^-y^2", "a^2*x", "x - a - -y", "x/y/t*x", "-x*-y + +t",
        "x < y ? x*y : t", "x > y ? 1 : y > t ? 2 : x*t", "x < y ? x > t ? 1 : y*y : 3",
        "x < y || x > t && y > t", "(x + 1 < 2*y) + (x != y)*x*t", "1e-1*x^(t + 1)"}) {
    check_jet(text);
  }
}
