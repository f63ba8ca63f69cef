// Manufactured solutions: choose u, b and p, and let the forcing be whatever makes them solve (2).
#pragma once

#include "mhd/exact/jet.hpp"
#include "mhd/problem.hpp"

namespace elsa {

/// u, b and the total pressure at one point, as doubles or as Jets.
template <class Number>
struct Flow {
  std::array<Number, 3> u{};
  std::array<Number, 3> b{};
  Number p{};
};

struct ExactSolution {
  Field field;
  std::function<Flow<Jet>(const Vector2& x, double t)> derivatives;
};

/// formula(x, y, t) must accept doubles and Jets, and return a Flow of the same kind.
template <class Formula>
ExactSolution exact_solution(const Formula& formula) {
  const auto field = [formula](const Vector2& x, double t) {
    const Flow<double> flow = formula(x.x(), x.y(), t);
    return elsasser(Vector3(flow.u.data()), Vector3(flow.b.data()));
  };
  const auto derivatives = [formula](const Vector2& x, double t) {
    return formula(Jet{.value = x.x(), .dx = 1}, Jet{.value = x.y(), .dy = 1},
                   Jet{.value = t, .dt = 1});
  };
  return {field, derivatives};
}

/// The left side of (2) at one point.
ElsasserValue elsasser_operator(const Flow<Jet>& flow, const Physics& physics);

Field manufactured_forcing(const ExactSolution& exact, const Physics& physics);

/// The problem with that forcing, and with the exact values on the whole boundary.
Problem manufactured_problem(Mesh mesh, const Physics& physics, const ExactSolution& exact);

}  // namespace elsa
