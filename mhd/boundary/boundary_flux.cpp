#include "mhd/boundary/boundary_flux.hpp"

#include <cmath>

#include "fem/edge.hpp"

namespace elsa {
namespace {

using Densities = Eigen::Array<double, 3, 2>;  // z·n, |z·n| and |z| by ds; a column for u and for b

/// Simpson's rule, on halves for as long as the middle is far from the mean of the ends.
template <class Function>
Densities integrate_finely(const Function& f, double a, double b, const Densities& at_a,
                           const Densities& at_b, const Eigen::Array2d& smooth, int depth) {
  const double middle = (a + b) / 2;
  const Densities at_middle = f(middle);
  const Eigen::Array2d bend = (at_middle - (at_a + at_b) / 2).row(0).abs();
  if (depth == 0 || (bend <= smooth).all()) return (b - a) / 6 * (at_a + 4 * at_middle + at_b);
  return integrate_finely(f, a, middle, at_a, at_middle, smooth, depth - 1) +
         integrate_finely(f, middle, b, at_middle, at_b, smooth, depth - 1);
}

}  // namespace

std::array<EdgeFlux, 2> flux_of_data(const Problem& problem, const BoundaryEdge& edge, double t) {
  const Field& field = problem.condition(edge.part).value;
  if (!field) return {};
  const auto densities = [&](double s) {
    const Vector2 normal = scaled_normal(problem.mesh, edge, s);
    const ElsasserValue z = field(edge_position(problem.mesh, edge, s), t);
    Densities result;
    for (const int which : {0, 1}) {
      const Vector2 v = (z[plus] + sign(which) * z[minus]).head<2>() / 2;
      result.col(which) << v.dot(normal), std::abs(v.dot(normal)), v.norm() * normal.norm();
    }
    return result;
  };
  constexpr int pieces = 128;
  std::array<Densities, pieces + 1> samples;
  Eigen::Array2d largest = Eigen::Array2d::Zero();
  for (int k = 0; k <= pieces; ++k) {
    samples[k] = densities(1.0 * k / pieces);
    largest = largest.max(samples[k].row(2).transpose());
  }
  const Eigen::Array2d smooth = 1e-3 * largest + 1e-13 * largest.sum();
  Densities sum = Densities::Zero();
  for (int k = 0; k < pieces; ++k) {
    sum += integrate_finely(densities, 1.0 * k / pieces, (k + 1.0) / pieces, samples[k],
                            samples[k + 1], smooth, 14);
  }
  const Densities nodal = (samples[0] + 4 * samples[pieces / 2] + samples[pieces]) / 6;
  return {{{sum(0, 0), sum(1, 0), sum(2, 0), nodal(0, 0)},
           {sum(0, 1), sum(1, 1), sum(2, 1), nodal(0, 1)}}};
}

}  // namespace elsa
