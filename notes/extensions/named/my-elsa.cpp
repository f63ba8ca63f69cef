// A scheme and a term that case files can name.
#include "mhd/added.hpp"

using namespace elsa;

namespace {

/// Backward Euler to tₙ + θτ, then along the same straight line to tₙ₊₁.
const AddedScheme theta_method("theta", [](const Parameters& parameter) {
  const double theta = parameter("theta");
  const Scheme step = [theta](const History& history, double t_next, Iteration& iteration) {
    const auto& [t, z] = history.now();
    const double tau = t_next - t;
    const Implicit equation{t + theta * tau, t_next, theta, 1 / (theta * tau), z};
    const Stage stage = iteration.solve(equation, z);
    return Step{tau, stage, {t_next, combine(1 / theta, stage.z, 1 - 1 / theta, z)}};
  };
  return NamedScheme{step, theta == 0.5 ? 2 : 1};
});

/// More viscosity along x than along y: extra · (∂u/∂x, ∂v/∂x).
const AddedTerm streamwise_viscosity("streamwise", [](const Parameters& parameter) -> AddTerm {
  return [extra = parameter("extra")](const Discretisation& d, Terms& terms) {
    const SharedMatrix matrix = keep_matrix(assemble(d.mesh, d.pattern, [](const Element& element) {
      ElementMatrix m = ElementMatrix::Zero();
      for (const QuadraturePoint& q : element.points())
        m += q.weight * q.grad_phi.col(0) * q.grad_phi.col(0).transpose();
      return m;
    }));
    for (const int c : {0, 1})
      terms.linear.push_back({Unknown::u(c), Unknown::u(c), extra, matrix});
  };
});

}  // namespace
