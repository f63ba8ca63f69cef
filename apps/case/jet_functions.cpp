#include "apps/case/jet_functions.hpp"

#include <map>
#include <numbers>

namespace elsa {
namespace {

using A = const Jet&;
using Branches = std::uint64_t&;

double note_case(double which, Branches branches) {
  branches = 31 * branches + std::hash<double>()(which);
  return which;
}

bool holds(bool condition, Branches branches) {
  return note_case(condition ? 1 : 0, branches) == 1;
}
Jet truth(bool condition, Branches branches) { return {holds(condition, branches) ? 1.0 : 0.0}; }

bool is_constant(A a) { return a.dt == 0 && a.dx == 0 && a.dy == 0 && a.laplacian == 0; }

/// A constant stays one where f has no derivative, as in sqrt(0).
Jet of(A a, double f, double f1, double f2) {
  return is_constant(a) ? Jet{f} : chain(a, f, f1, f2);
}

/// From a = q b. It squares nothing, so cosh(500 y) may stand below the line.
Jet quotient(A a, A b) {
  const double q = a.value / b.value;
  const double dx = (a.dx - q * b.dx) / b.value;
  const double dy = (a.dy - q * b.dy) / b.value;
  return {q, (a.dt - q * b.dt) / b.value, dx, dy,
          (a.laplacian - q * b.laplacian - 2 * (dx * b.dx + dy * b.dy)) / b.value};
}

Jet power(A a, A b) {
  if (!is_constant(b)) return exp(b * log(a));
  const double n = b.value;
  const auto term = [&](double factor, double k) {
    return factor == 0 ? 0 : factor * std::pow(a.value, k);
  };
  return of(a, std::pow(a.value, n), term(n, n - 1), term(n * (n - 1), n - 2));
}

/// For an inverse function with f′ = scale · (one + sign · a²)^n.
Jet inverse(A a, double f, double one, double sign, double n, double scale = 1) {
  const double base = one + sign * a.value * a.value;
  const double slope = scale * std::pow(base, n);
  return of(a, f, slope, 2 * n * sign * a.value * slope / base);
}

Jet arc_tangent(A a) { return inverse(a, std::atan(a.value), 1, 1, -1); }

Jet angle(A y, A x, Branches branches) {
  holds(x.value < 0 && y.value < 0, branches);  // the cut
  const bool is_flat = std::abs(y.value) < std::abs(x.value);
  Jet result = is_flat ? arc_tangent(quotient(y, x)) : -arc_tangent(quotient(x, y));
  result.value = std::atan2(y.value, x.value);
  return result;
}

Jet tangent(A a) {
  const double t = std::tan(a.value);
  return of(a, t, 1 + t * t, 2 * t * (1 + t * t));
}

Jet hyperbolic_tangent(A a) {
  const double t = std::tanh(a.value);
  const double slope = std::pow(std::cosh(a.value), -2);  // 1 − t² would lose the tail
  return of(a, t, slope, -2 * t * slope);
}

Jet hyperbolic_secant(A a) {
  const double s = 1 / std::cosh(a.value);
  return of(a, s, -s * std::tanh(a.value), s * (1 - 2 * s * s));
}

Jet error_function(A a) {
  const double slope = 2 * std::numbers::inv_sqrtpi * std::exp(-a.value * a.value);
  return of(a, std::erf(a.value), slope, -2 * a.value * slope);
}

double sign_of(double x) { return x == 0 ? 0 : x / std::abs(x); }

const std::map<std::string, JetFunction> functions{
    {"+", [](A a, A b, Branches) { return a + b; }},
    {"-", [](A a, A b, Branches) { return a - b; }},
    {"*", [](A a, A b, Branches) { return a * b; }},
    {"/", [](A a, A b, Branches) { return quotient(a, b); }},
    {"^", [](A a, A b, Branches) { return power(a, b); }},
    {"pow", [](A a, A b, Branches) { return power(a, b); }},
    {"<", [](A a, A b, Branches c) { return truth(a.value < b.value, c); }},
    {">", [](A a, A b, Branches c) { return truth(a.value > b.value, c); }},
    {"<=", [](A a, A b, Branches c) { return truth(a.value <= b.value, c); }},
    {">=", [](A a, A b, Branches c) { return truth(a.value >= b.value, c); }},
    {"==", [](A a, A b, Branches c) { return truth(a.value == b.value, c); }},
    {"!=", [](A a, A b, Branches c) { return truth(a.value != b.value, c); }},
    {"&&", [](A a, A b, Branches c) { return truth(a.value != 0 && b.value != 0, c); }},
    {"||", [](A a, A b, Branches c) { return truth(a.value != 0 || b.value != 0, c); }},
    {"min", [](A a, A b, Branches c) { return holds(a.value < b.value, c) ? a : b; }},
    {"max", [](A a, A b, Branches c) { return holds(a.value > b.value, c) ? a : b; }},
    {"abs", [](A a, A, Branches c) { return holds(a.value < 0, c) ? -a : a; }},
    {"sign", [](A a, A, Branches c) { return Jet{note_case(sign_of(a.value), c)}; }},
    {"floor", [](A a, A, Branches c) { return Jet{note_case(std::floor(a.value), c)}; }},
    {"ceil", [](A a, A, Branches c) { return Jet{note_case(std::ceil(a.value), c)}; }},
    {"atan2", angle},
    {"hypot", [](A a, A b, Branches) { return power(a * a + b * b, {0.5}); }},
    {"sqrt", [](A a, A, Branches) { return power(a, {0.5}); }},
    {"exp", [](A a, A, Branches) { return exp(a); }},
    {"ln", [](A a, A, Branches) { return log(a); }},
    {"log", [](A a, A, Branches) { return log(a); }},
    {"log2", [](A a, A, Branches) { return log(a) / std::numbers::ln2; }},
    {"log10", [](A a, A, Branches) { return log(a) / std::numbers::ln10; }},
    {"sin", [](A a, A, Branches) { return sin(a); }},
    {"cos", [](A a, A, Branches) { return cos(a); }},
    {"tan", [](A a, A, Branches) { return tangent(a); }},
    {"sinh", [](A a, A, Branches) { return sinh(a); }},
    {"cosh", [](A a, A, Branches) { return cosh(a); }},
    {"tanh", [](A a, A, Branches) { return hyperbolic_tangent(a); }},
    {"sech", [](A a, A, Branches) { return hyperbolic_secant(a); }},
    {"erf", [](A a, A, Branches) { return error_function(a); }},
    {"asin", [](A a, A, Branches) { return inverse(a, std::asin(a.value), 1, -1, -0.5); }},
    {"acos", [](A a, A, Branches) { return inverse(a, std::acos(a.value), 1, -1, -0.5, -1); }},
    {"atan", [](A a, A, Branches) { return arc_tangent(a); }},
    {"asinh", [](A a, A, Branches) { return inverse(a, std::asinh(a.value), 1, 1, -0.5); }},
    {"acosh", [](A a, A, Branches) { return inverse(a, std::acosh(a.value), -1, 1, -0.5); }},
    {"atanh", [](A a, A, Branches) { return inverse(a, std::atanh(a.value), 1, -1, -1); }}};

}  // namespace

JetFunction jet_function(const std::string& name) { return functions.at(name); }

}  // namespace elsa
