#include "mhd/stability/rates.hpp"

#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// A slope c of a source acts at the rate c. With one derivative it gains c k − ν k² ≤ c²/4ν. T has
/// a unit of its own, so it counts by the way there and back.
double rate_of_sources(const Solution& state, const Vector& x, int cell, const QuadraturePoint& q,
                       double least_diffusivity) {
  const Discretisation& d = *state.d;
  Matrix2 rates = Matrix2::Zero();  // between u and b together, and T
  const double by_mesh = 3 / std::sqrt(Element(d.mesh, cell).area());
  std::vector<double> slopes;
  for (const Source& source : d.problem.sources) {
    source_at(d, source, x, state.t, cell, q, slopes);
    for (std::size_t k = 0; k < slopes.size(); ++k) {
      const auto& [v, w] = std::tie(source.test[0], source.inputs[k][0]);
      const double c = std::abs(slopes[k]);
      const bool is_across = (v.field == Local::temperature) != (w.field == Local::temperature);
      const double wavenumber =
          is_across || c >= by_mesh * least_diffusivity ? by_mesh : c / least_diffusivity;
      rates(v.field / Local::temperature, w.field / Local::temperature) +=
          c * (v.direction < 0 ? 1 : wavenumber) * (w.direction < 0 ? 1 : wavenumber);
    }
  }
  if (d.problem.heat && d.problem.is_buoyant() && rates(1, 0) > 0)
    rates(0, 1) += d.problem.heat->buoyancy(q.x).norm();
  if (d.problem.heat)
    rates(1, 0) += (q.grad_phi.transpose() * local_values(d.space, cell, state.z.back())).norm();
  return rates.trace() + std::sqrt(rates(0, 1) * rates(1, 0));
}

}  // namespace

/// A wave of the number k grows at most as s − ν k², and is carried past at the frequency k times
/// the speed of the flow, or of Alfvén's waves. Nothing along z acts back on the plane.
Rates rates_of(const Solution& state, double least_growth) {
  const Discretisation& d = *state.d;
  const Problem& problem = d.problem;
  const Vector u = velocity(state.z);
  const Vector b = induced_field(state.z);
  const Vector b0 = applied_field(d, state.t);
  double least = std::min(problem.physics.nu, problem.physics.nu_m);
  if (problem.heat) least = std::min(least, problem.heat->kappa);
  const Vector x = unknowns_of(d, state.z);
  Rates rates;
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    const Element element(d.mesh, cell);
    const QuadraturePoint q = element.at(Vector3::Constant(1.0 / 3));
    const LocalVectorField flow = local_vector_field(d.space, cell, u);
    const LocalVectorField field = local_vector_field(d.space, cell, b);
    double s = (flow.nodal.transpose() * q.grad_phi).norm() +
               divergence_weight(d, cell, q) * (field.nodal.transpose() * q.grad_phi).norm();
    if (problem.heat && problem.heat->buoyancy) {
      const Vector2 slope =
          q.grad_phi.transpose() * local_values(d.space, cell, state.z[temperature_group]);
      s += std::sqrt(problem.heat->buoyancy(q.x).head<2>().norm() * slope.norm());
    }
    rates.typical += s * element.area();
    if (!problem.sources.empty()) s += rate_of_sources(state, x, cell, q, least);
    const auto wavenumber = [&](double nu) {
      const double by_mesh = 3 / std::sqrt(2 * element.area());
      return nu == 0 ? by_mesh
                     : std::min(by_mesh, std::sqrt((s + std::max(-least_growth, 0.0)) / nu));
    };
    const double alfven = (applied_field(d, b0, cell, q).head<2>() + field.value(q)).norm();
    rates.growth = std::max(rates.growth, s);
    rates.frequency = std::max(rates.frequency, s + flow.value(q).norm() * wavenumber(least) +
                                                    alfven * wavenumber(problem.physics.nu_plus()));
  }
  rates.typical /= area(d.mesh);
  return rates;
}

double slow_rate(const Solution& state) {
  const Discretisation& d = *state.d;
  if (slowest_diffusion(d) > 0) return 10 * slowest_diffusion(d);
  const double speed = state.z[plus].lpNorm<Eigen::Infinity>() + d.b0.lpNorm<Eigen::Infinity>();
  return speed > 0 ? speed / std::sqrt(area(d.mesh)) : 1;
}

}  // namespace elsa
