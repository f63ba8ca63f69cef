// The functions and operators of formulas, on doubles and on Jets.
#include <algorithm>
#include <numbers>

#include "apps/case/formula.hpp"

namespace elsa {
namespace {

using D = double;
using J = const Jet&;
using Function = Operation::Function;
using Slopes = std::pair<double, double>;  ///< f′ and f″
using std::numbers::inv_sqrtpi, std::numbers::log10e, std::numbers::log2e;

double sech(double a) { return 1 / std::cosh(a); }
double divided(double a, double b) { return a / b; }
double truth(bool condition) { return condition ? 1 : 0; }
double is_less(double a, double b) { return truth(a < b); }
double is_greater(double a, double b) { return truth(a > b); }
double is_below_cut(double y, double x) { return truth(x < 0 && std::signbit(y)); }

// A NaN on either side must reach the result, to be refused there.
double smaller(double a, double b) { return std::isnan(b) ? b : std::min(a, b); }
double larger(double a, double b) { return std::isnan(b) ? b : std::max(a, b); }

/// Small whole powers by multiplication, which is several times faster than std::pow.
double quick_power(double a, double n) {
  if (!(n >= 0 && n <= 8) || n != static_cast<int>(n)) return std::pow(a, n);
  double product = 1;
  for (int k = static_cast<int>(n); k > 0; --k) product *= a;
  return product;
}

Slopes scaled(double c, Slopes slopes) { return {c * slopes.first, c * slopes.second}; }

/// For an inverse function with f′ = (one + sign · a²)^n.
Slopes inverse(double a, double one, double sign, double n) {
  const double base = one + sign * a * a;
  return scaled(std::pow(base, n), {1, 2 * n * sign * a / base});
}

bool is_constant(J a) { return a.dt == 0 && a.dx == 0 && a.dy == 0 && a.laplacian == 0; }

/// f(a). A constant stays one where f has no derivative, as in sqrt(0).
Jet chained(J a, double f, Slopes slopes) {
  return is_constant(a) ? Jet{f} : chain(a, f, slopes.first, slopes.second);
}

/// From a = q b. It squares nothing, so cosh(500 y) may stand below the line.
Jet quotient(J a, J b, double q) {
  const double dx = (a.dx - q * b.dx) / b.value;
  const double dy = (a.dy - q * b.dy) / b.value;
  return {q, (a.dt - q * b.dt) / b.value, dx, dy,
          (a.laplacian - q * b.laplacian - 2 * (dx * b.dx + dy * b.dy)) / b.value};
}

Jet power(J a, J b, double f) {
  if (!is_constant(b)) return chained(b * log(a), f, {f, f});
  const double n = b.value;
  const auto term = [&](double factor, double k) {
    return factor == 0 ? 0 : factor * quick_power(a.value, k);
  };
  return chained(a, f, {term(n, n - 1), term(n * (n - 1), n - 2)});
}

/// Up to a constant, it is atan(y/x) and also −atan(x/y). One of these quotients is finite.
Jet angle(J y, J x, double f) {
  const bool is_flat = std::abs(y.value) < std::abs(x.value);
  const Jet q = is_flat ? quotient(y, x, y.value / x.value) : -quotient(x, y, x.value / y.value);
  return chained(q, f, inverse(q.value, 1, 1, -1));
}

Jet length(J a, J b, double f) {
  return chained(a * a + b * b, f, scaled(0.5 / f, {1, -0.5 / (f * f)}));
}
Jet of_smaller(J a, J b, double /*f*/) { return a.value < b.value ? a : b; }
Jet of_larger(J a, J b, double /*f*/) { return a.value > b.value ? a : b; }

// Bessel's functions of a whole order. Not every standard library has the modified ones.

double bessel_j(double n, double x) { return jn(static_cast<int>(n), x); }
double bessel_y(double n, double x) { return yn(static_cast<int>(n), x); }

/// Σ (x/2)^(n + 2k) / k! (n + k)!
double bessel_i(double n, double x) {
  n = std::abs(n);
  double sum = 0;
  double term = std::pow(x / 2, n) / std::tgamma(n + 1);
  for (int k = 1; std::abs(term) > 1e-17 * std::abs(sum) && std::isfinite(sum); ++k) {
    sum += term;
    term *= x * x / (4 * k * (n + k));
  }
  return sum;
}

/// ∫ exp(−x cosh s) cosh(n s) ds from 0 on, for which the trapezoidal rule is exact to rounding.
double bessel_k(double n, double x) {
  if (!(x > 0)) return NAN;
  const double step = 0.5 / std::sqrt(x + std::abs(n) + 8);
  double term = std::exp(-x);
  double sum = term / 2;
  for (int k = 1; term > 1e-17 * sum; ++k)
    sum += term = std::exp(-x * std::cosh(k * step)) * std::cosh(n * k * step);
  return step * sum;
}

template <Function f>
double of_whole_order(double n, double x) {
  return n == std::round(n) && std::abs(n) <= 100 ? f(n, x) : NAN;
}

/// f′ₙ = (below · fₙ₋₁ + above · fₙ₊₁)/2
template <Function f, int below, int above>
Jet bessel_rule(J order, J x, double value) {
  const auto at = [&](int shift) {
    return std::isnan(value) ? value : f(order.value + shift, x.value);
  };
  return chained(
      x, value,
      {(below * at(-1) + above * at(1)) / 2, (at(-2) + 2 * below * above * value + at(2)) / 4});
}

// Three kinds of operation. In each, a Jet gets its value from the function for doubles.

/// The rule gives the Slopes, from a and f(a).
template <double (*value)(double), class Rule>
Operation unary(const char* name, Rule /*rule*/, Function branch = nullptr) {
  const auto jet = [](J a, J) {
    const double f = value(a.value);
    return chained(a, f, Rule()(a.value, f));
  };
  return {name, 1, [](D a, D) { return value(a); }, jet, branch};
}

/// The rule gives the derivatives, from a, b and f(a, b).
template <Function value, Jet (*rule)(J, J, D)>
Operation binary(const char* name, Function branch = nullptr) {
  const auto jet = [](J a, J b) {
    const double f = value(a.value, b.value);
    const Jet d = rule(a, b, f);
    return Jet{f, d.dt, d.dx, d.dy, d.laplacian};
  };
  return {name, 2, value, jet, branch};
}

/// It is constant between its jumps.
template <class Value>
Operation stepwise(const char* name, int arguments, Value value) {
  return {name, arguments, value, [](J a, J b) { return Jet{Value()(a.value, b.value)}; }, value};
}

const std::vector<Operation> operations{
    {"+", 2, [](D a, D b) { return a + b; }, [](J a, J b) { return a + b; }},
    {"-", 2, [](D a, D b) { return a - b; }, [](J a, J b) { return a - b; }},
    {"*", 2, [](D a, D b) { return a * b; }, [](J a, J b) { return a * b; }},
    binary<divided, quotient>("/"),
    binary<std::pow, power>("^"),
    binary<quick_power, power>("quick ^"),
    stepwise("<", 2, [](D a, D b) { return truth(a < b); }),
    stepwise(">", 2, [](D a, D b) { return truth(a > b); }),
    stepwise("<=", 2, [](D a, D b) { return truth(a <= b); }),
    stepwise(">=", 2, [](D a, D b) { return truth(a >= b); }),
    stepwise("==", 2, [](D a, D b) { return truth(a == b); }),
    stepwise("!=", 2, [](D a, D b) { return truth(a != b); }),
    stepwise("&&", 2, [](D a, D b) { return truth(a != 0 && b != 0); }),
    stepwise("||", 2, [](D a, D b) { return truth(a != 0 || b != 0); }),
    stepwise("ceil", 1, [](D a, D) { return std::ceil(a); }),
    stepwise("floor", 1, [](D a, D) { return std::floor(a); }),
    stepwise("sign", 1, [](D a, D) { return a == 0 ? 0 : a / std::abs(a); }),
    unary<std::fabs>(
        "abs", [](D a, D) { return Slopes{a < 0 ? -1 : 1, 0}; }, is_less),
    unary<std::sqrt>("sqrt", [](D a, D f) { return scaled(0.5 / f, {1, -0.5 / a}); }),
    unary<std::exp>("exp", [](D, D f) { return Slopes{f, f}; }),
    unary<std::log>("ln", [](D a, D) { return scaled(1 / a, {1, -1 / a}); }),
    unary<std::log>("log", [](D a, D) { return scaled(1 / a, {1, -1 / a}); }),
    unary<std::log2>("log2", [](D a, D) { return scaled(log2e / a, {1, -1 / a}); }),
    unary<std::log10>("log10", [](D a, D) { return scaled(log10e / a, {1, -1 / a}); }),
    unary<std::sin>("sin", [](D a, D f) { return Slopes{cos(a), -f}; }),
    unary<std::cos>("cos", [](D a, D f) { return Slopes{-sin(a), -f}; }),
    unary<std::tan>("tan", [](D, D f) { return scaled(1 + f * f, {1, 2 * f}); }),
    unary<std::sinh>("sinh", [](D a, D f) { return Slopes{cosh(a), f}; }),
    unary<std::cosh>("cosh", [](D a, D f) { return Slopes{sinh(a), f}; }),
    unary<std::tanh>("tanh", [](D a, D f) { return scaled(quick_power(sech(a), 2), {1, -2 * f}); }),
    unary<sech>("sech", [](D a, D f) { return scaled(f, {-tanh(a), 1 - 2 * f * f}); }),
    unary<std::asin>("asin", [](D a, D) { return inverse(a, 1, -1, -0.5); }),
    unary<std::acos>("acos", [](D a, D) { return scaled(-1, inverse(a, 1, -1, -0.5)); }),
    unary<std::atan>("atan", [](D a, D) { return inverse(a, 1, 1, -1); }),
    unary<std::asinh>("asinh", [](D a, D) { return inverse(a, 1, 1, -0.5); }),
    unary<std::acosh>("acosh", [](D a, D) { return inverse(a, -1, 1, -0.5); }),
    unary<std::atanh>("atanh", [](D a, D) { return inverse(a, 1, -1, -1); }),
    unary<std::erf>("erf",
                    [](D a, D) { return scaled(2 * inv_sqrtpi * exp(-a * a), {1, -2 * a}); }),
    binary<std::atan2, angle>("atan2", is_below_cut),
    binary<of_whole_order<bessel_j>, bessel_rule<bessel_j, 1, -1>>("besselj"),
    binary<of_whole_order<bessel_y>, bessel_rule<bessel_y, 1, -1>>("bessely"),
    binary<of_whole_order<bessel_i>, bessel_rule<bessel_i, 1, 1>>("besseli"),
    binary<of_whole_order<bessel_k>, bessel_rule<bessel_k, -1, -1>>("besselk"),
    binary<std::hypot, length>("hypot"),
    binary<smaller, of_smaller>("min", is_less),
    binary<larger, of_larger>("max", is_greater),
    binary<std::pow, power>("pow")};

}  // namespace

const Operation& operation_called(const std::string& name) {
  return *std::ranges::find(operations, name, &Operation::name);
}

std::vector<std::string> function_names() {
  std::vector<std::string> all;
  for (const Operation& operation : operations) {
    if (is_name(operation.name)) all.push_back(operation.name);
  }
  return all;
}

}  // namespace elsa
