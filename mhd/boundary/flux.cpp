#include "mhd/boundary/flux.hpp"

#include <cmath>
#include <locale>
#include <map>
#include <sstream>
#include <stdexcept>

#include "fem/edge.hpp"
#include "mhd/boundary/boundary_flux.hpp"

namespace elsa {
namespace {

constexpr double largest_imbalance = 1e-3;  // of the gross flux
constexpr double largest_leak = 1e-4;  // of ∮ |z|: a tilted wall's, if its corners have few digits
constexpr double round_off = 1e-14;

using Weights = std::map<int, Vector2>;  // ∮ φᵢ n

Vector2 at_node(const Space& space, const Vector& z, int node) {
  return {z[node], z[space.size() + node]};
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
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << "the boundary values of " << (field == 0 ? "u" : "b") << " have a net outward flux of "
       << flux.net << " at t = " << t << ", out of " << flux.gross
       << " in and out together. A divergence-free field has none: balance them, or make one part "
          "an outflow";
  throw std::invalid_argument(text.str());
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
