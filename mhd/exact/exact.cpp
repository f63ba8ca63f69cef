#include "mhd/exact/exact.hpp"

namespace elsa {

ElsasserValue elsasser_operator(const Flow<Jet>& flow, const Physics& physics) {
  ElsasserValue f;
  for (const int s : {plus, minus}) {
    const auto own = [&](int c) { return flow.u[c] + sign(s) * flow.b[c]; };    // z±
    const auto other = [&](int c) { return flow.u[c] - sign(s) * flow.b[c]; };  // z∓
    const Vector2 carrier = Vector2(other(0).value, other(1).value) - sign(s) * physics.b0;
    const Vector3 grad_p(flow.p.dx, flow.p.dy, 0);
    for (int c = 0; c < 3; ++c) {
      const Jet z = own(c);
      f[s][c] = z.dt                                       // ∂ₜz±
                + carrier.x() * z.dx + carrier.y() * z.dy  // (z∓ ∓ B₀)·∇z±
                - physics.nu_plus() * z.laplacian          // −ν⁺Δz±
                - physics.nu_minus() * other(c).laplacian  // −ν⁻Δz∓
                + grad_p[c];                               // ∇p
    }
  }
  return f;
}

Field manufactured_forcing(const ExactSolution& exact, const Physics& physics) {
  return [derivatives = exact.derivatives, physics](const Vector2& x, double t) {
    return elsasser_operator(derivatives(x, t), physics);
  };
}

Problem manufactured_problem(Mesh mesh, const Physics& physics, const ExactSolution& exact) {
  Problem problem{std::move(mesh), physics, manufactured_forcing(exact, physics)};
  problem.boundary.assign(problem.mesh.parts.size(), {BoundaryType::value, exact.field});
  problem.balances_gravity = false;
  return problem;
}

}  // namespace elsa
