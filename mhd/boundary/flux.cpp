#include "mhd/boundary/flux.hpp"

#include <cmath>
#include <map>
#include <stdexcept>

#include "fem/edge.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

constexpr double largest_imbalance = 1e-3;  // of the gross flux
constexpr double largest_leak = 1e-4;  // of ∮ |z|: a tilted wall's, if its corners have few digits
constexpr double round_off = 1e-14;

using Weights = std::map<int, Vector2>;  // ∮ φᵢ n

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

/// Changes the value at a node along its weight, so that its flux changes by this much.
void add_flux(const Space& space, int node, const Vector2& weight, double flux, Vector& z) {
  z[node] += flux * weight.x() / weight.squaredNorm();
  z[space.size() + node] += flux * weight.y() / weight.squaredNorm();
}

EdgeFlux nodal_flux(const Space& space, const Weights& weights, const Vector& z) {
  EdgeFlux flux;
  for (const auto& [node, weight] : weights) {
    const Vector2 value = at_node(space, z, node);
    flux.net += weight.dot(value);
    flux.gross += std::abs(weight.dot(value));
    flux.size += weight.norm() * value.norm();
  }
  return flux;
}

void check_balance(const EdgeFlux& flux, int field, double t) {
  if (std::abs(flux.net) <= largest_imbalance * flux.gross + largest_leak * flux.size) return;
  throw std::invalid_argument(message("the boundary values of ", field == 0 ? "u" : "b",
                                      " have a net outward flux of ", flux.net, " at t = ", t,
                                      ", out of ", flux.gross,
                                      " in and out together. A divergence-free field has none: "
                                      "balance them, or make one part an outflow"));
}

/// The nodes have missed something, such as the ends of a slot. So the middle of each edge takes
/// the value that gives the edge the flux of the data.
void restore_flux(const Problem& problem, const Space& space,
                  const std::vector<BoundaryEdge>& edges, double t, int field, Vector& z) {
  EdgeFlux total;
  for (const BoundaryEdge& edge : edges) {
    const EdgeFlux flux = flux_of_data(problem, edge, t)[field];
    total = {total.net + flux.net, total.gross + flux.gross, total.size + flux.size};
    add_flux(space, edge_nodes(problem.mesh, edge)[1], flux_weights(problem.mesh, edge)[1],
             flux.net - flux.nodal, z);
  }
  check_balance(total, field, t);
}

/// Each node gives up a share in proportion to its own flux, so that walls stay tight.
void remove_net_flux(const Space& space, const Weights& weights, Vector& z) {
  const EdgeFlux flux = nodal_flux(space, weights, z);
  for (const auto& [node, weight] : weights) {
    const double own = std::abs(weight.dot(at_node(space, z, node)));
    if (own > 0) add_flux(space, node, weight, -flux.net * own / flux.gross, z);
  }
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

void balance_flux(const Problem& problem, const Space& space,
                  const std::vector<BoundaryEdge>& edges, int field, double t, State& g) {
  Weights weights;
  for (const BoundaryEdge& edge : edges) {
    const std::array<int, 3> nodes = edge_nodes(problem.mesh, edge);
    const std::array<Vector2, 3> shares = flux_weights(problem.mesh, edge);
    for (int i = 0; i < 3; ++i)
      weights.emplace(nodes[i], Vector2::Zero()).first->second += shares[i];
  }
  const double negligible =
      round_off *
      (nodal_flux(space, weights, g[plus]).size + nodal_flux(space, weights, g[minus]).size) / 2;
  const Vector given = (g[plus] + sign(field) * g[minus]) / 2;
  const EdgeFlux flux = nodal_flux(space, weights, given);
  if (std::abs(flux.net) <= negligible) return;
  Vector z = given;
  if (std::abs(flux.net) > largest_imbalance * flux.gross + largest_leak * flux.size) {
    restore_flux(problem, space, edges, t, field, z);
  }
  remove_net_flux(space, weights, z);
  g[plus] += z - given;
  g[minus] += sign(field) * (z - given);
}

}  // namespace elsa
