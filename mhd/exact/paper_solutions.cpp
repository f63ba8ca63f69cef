#include "mhd/exact/paper_solutions.hpp"

#include <numbers>
#include <stdexcept>

namespace elsa {
namespace {

using std::numbers::pi;

template <class Number>
Flow<Number> wave(Number x, Number y, Number t, const Physics& physics) {
  const Number phase_x = 2 * pi * (x - t);
  const Number phase_y = 2 * pi * (y - t);
  const Number sin_x = sin(phase_x);
  const Number cos_x = cos(phase_x);
  const Number sin_y = sin(phase_y);
  const Number cos_y = cos(phase_y);
  const Number decay = exp(-8 * pi * pi * physics.nu * t);
  const Number growth = exp(physics.nu_m * t) / 10;
  return {.u = {0.75 + decay * cos_x * sin_y / 4, -decay * sin_x * cos_y / 4},
          .b = {growth * (y + 1) * (y + 1), growth * (x + 1) * (x + 1)},
          .p = -decay * decay * (cos_x * cos_x - sin_y * sin_y) / 32};  // cos 2X + cos 2Y, halved
}

template <class Number>
Flow<Number> hartmann(Number x, Number y, double nu) {
  constexpr double ha = 5;
  const Number rising = exp(ha * y) / 2;  // cosh is their sum, and sinh their difference
  const Number falling = 0.25 / rising;
  const Number u = (1 - (rising + falling) / cosh(ha)) / (nu * ha * tanh(ha));
  const Number b = (rising - falling) / sinh(ha) - y;
  return {.u = {u}, .b = {b}, .p = -x - b * b / 2};
}

template <class Number>
Number amplitude(Number t) {
  const double w = std::pow(10.0, 3.1);
  const Number decay = exp(-t);
  const Number g1 = w * (t + 2 * decay - 2);
  const Number g2 = w * (1 - decay - t * decay);
  return exp(g1) * (cos(g2) + sin(g2));
}

void require_viscosity(const Physics& physics) {
  if (!(physics.nu > 0)) {
    throw std::invalid_argument("the Hartmann profile has the size 1/nu, so nu must be positive");
  }
}

}  // namespace

ExactSolution travelling_wave(const Physics& physics) {
  return exact_solution([physics](auto x, auto y, auto t) { return wave(x, y, t, physics); });
}

ExactSolution hartmann_flow(const Physics& physics) {
  require_viscosity(physics);
  return exact_solution([nu = physics.nu](auto x, auto y, auto) { return hartmann(x, y, nu); });
}

ExactSolution lindberg_flow(const Physics& physics, bool as_printed) {
  require_viscosity(physics);
  return exact_solution([nu = physics.nu, as_printed]<class Number>(Number x, Number y, Number t) {
    const Flow<Number> steady = hartmann(x, y, nu);
    const Number g = amplitude(t);
    const Number b = g * steady.b[0];
    return Flow<Number>{
        .u = {g * steady.u[0]}, .b = {b}, .p = g * (as_printed ? -x - b * b / 2 : steady.p)};
  });
}

double lindberg_amplitude(double t) { return amplitude(t); }

}  // namespace elsa
