// A number that carries its derivatives along. Evaluate a formula on Jets in place of doubles, and
// the chain rule gives its ∂ₜ, ∇ and Δ exactly: forward-mode automatic differentiation.
#pragma once

#include <cmath>

namespace elsa {

struct Jet {
  double value = 0;
  double dt = 0;
  double dx = 0;
  double dy = 0;
  double laplacian = 0;
};

inline Jet operator+(const Jet& a, const Jet& b) {
  return {a.value + b.value, a.dt + b.dt, a.dx + b.dx, a.dy + b.dy, a.laplacian + b.laplacian};
}
inline Jet operator*(double c, const Jet& a) {
  return {c * a.value, c * a.dt, c * a.dx, c * a.dy, c * a.laplacian};
}

/// The product rule, and Δ(ab) = a Δb + b Δa + 2 ∇a·∇b.
inline Jet operator*(const Jet& a, const Jet& b) {
  return {a.value * b.value, a.value * b.dt + b.value * a.dt, a.value * b.dx + b.value * a.dx,
          a.value * b.dy + b.value * a.dy,
          a.value * b.laplacian + b.value * a.laplacian + 2 * (a.dx * b.dx + a.dy * b.dy)};
}

/// f(a), given f, f′ and f″ there. The chain rule, and Δf(a) = f′ Δa + f″ |∇a|².
inline Jet chain(const Jet& a, double f, double f1, double f2) {
  return {f, f1 * a.dt, f1 * a.dx, f1 * a.dy, f1 * a.laplacian + f2 * (a.dx * a.dx + a.dy * a.dy)};
}

inline Jet reciprocal(const Jet& a) {
  const double r = 1 / a.value;
  return chain(a, r, -r * r, 2 * r * r * r);
}

inline Jet operator-(const Jet& a) { return -1.0 * a; }
inline Jet operator-(const Jet& a, const Jet& b) { return a + -b; }
inline Jet operator/(const Jet& a, const Jet& b) { return a * reciprocal(b); }
inline Jet operator+(const Jet& a, double c) { return a + Jet{c}; }
inline Jet operator+(double c, const Jet& a) { return a + c; }
inline Jet operator-(const Jet& a, double c) { return a + -c; }
inline Jet operator-(double c, const Jet& a) { return -a + c; }
inline Jet operator*(const Jet& a, double c) { return c * a; }
inline Jet operator/(const Jet& a, double c) { return 1 / c * a; }
inline Jet operator/(double c, const Jet& a) { return c * reciprocal(a); }

// So that one formula, with a plain sin(x), serves both kinds of number.
using std::cos, std::cosh, std::exp, std::log, std::sin, std::sinh, std::sqrt, std::tanh;

inline Jet sin(const Jet& a) {
  const double s = sin(a.value);
  return chain(a, s, cos(a.value), -s);
}
inline Jet cos(const Jet& a) {
  const double c = cos(a.value);
  return chain(a, c, -sin(a.value), -c);
}
inline Jet exp(const Jet& a) {
  const double e = exp(a.value);
  return chain(a, e, e, e);
}
inline Jet sinh(const Jet& a) {
  const double s = sinh(a.value);
  return chain(a, s, cosh(a.value), s);
}
inline Jet cosh(const Jet& a) {
  const double c = cosh(a.value);
  return chain(a, c, sinh(a.value), c);
}
inline Jet tanh(const Jet& a) {
  const double t = tanh(a.value);
  return chain(a, t, 1 - t * t, -2 * t * (1 - t * t));
}
inline Jet log(const Jet& a) {
  return chain(a, log(a.value), 1 / a.value, -1 / (a.value * a.value));
}
inline Jet sqrt(const Jet& a) {
  const double r = sqrt(a.value);
  return chain(a, r, 0.5 / r, -0.25 / (r * a.value));
}

}  // namespace elsa
