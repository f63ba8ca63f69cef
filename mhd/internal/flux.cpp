#include "mhd/internal/flux.hpp"

#include <cmath>
#include <locale>
#include <map>
#include <sstream>
#include <stdexcept>

#include "fem/edge.hpp"

namespace elsa::internal {
namespace {

constexpr double largest_imbalance = 1e-3;  // net flux over gross flux
constexpr double round_off = 1e-14;

struct Flux {
  double net = 0;    ///< ∮ z·n
  double gross = 0;  ///< ∮ |z·n|
  double size = 0;   ///< ∮ |z|, which rounding errors scale with

  void add(const Vector2& weight, const Vector2& z) {
    net += weight.dot(z);
    gross += std::abs(weight.dot(z));
    size += weight.norm() * z.norm();
  }
  [[nodiscard]] bool is_over(double share) const {
    return std::abs(net) > share * gross + round_off * size;
  }
};

/// Integrates the data themselves, finely enough for a jump inside an edge.
void check_data(const Problem& problem, const std::vector<BoundaryEdge>& edges, double t) {
  constexpr int pieces = 256;
  std::array<Flux, 2> flux;  // of u and of b
  for (const BoundaryEdge& edge : edges) {
    const Field& field = problem.condition(edge.part).value;
    for (int k = 0; field && k < pieces; ++k) {
      const double s = (k + 0.5) / pieces;
      const Vector2 weight = scaled_normal(problem.mesh, edge, s) / pieces;
      const ElsasserValue z = field(edge_position(problem.mesh, edge, s), t);
      flux[0].add(weight, (z[plus] + z[minus]).head<2>() / 2);
      flux[1].add(weight, (z[plus] - z[minus]).head<2>() / 2);
    }
  }
  flux[0].size = flux[1].size = 1e6 * (flux[0].size + flux[1].size);  // the rule's own error
  for (const int i : {0, 1}) {
    if (!flux[i].is_over(largest_imbalance)) continue;
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << "the boundary values of " << (i == 0 ? "u" : "b") << " have a net outward flux of "
         << flux[i].net << " at t = " << t << ", out of " << flux[i].gross
         << " in and out together. A divergence-free field has none: balance them, or make one "
            "part an outflow";
    throw std::invalid_argument(text.str());
  }
}

}  // namespace

void balance_flux(const Problem& problem, const Space& space,
                  const std::vector<BoundaryEdge>& edges, double t, State& g) {
  std::map<int, Vector2> weights;  // ∮ φᵢ n
  for (const BoundaryEdge& edge : edges) {
    const std::array<int, 3> nodes = edge_nodes(problem.mesh, edge);
    const std::array<Vector2, 3> shares = flux_weights(problem.mesh, edge);
    for (int i = 0; i < 3; ++i)
      weights.emplace(nodes[i], Vector2::Zero()).first->second += shares[i];
  }
  for (Vector& z : g) {
    const auto at = [&](int node) { return Vector2(z[node], z[space.size() + node]); };
    Flux flux;
    for (const auto& [node, weight] : weights) flux.add(weight, at(node));
    if (!flux.is_over(0)) continue;
    if (flux.is_over(largest_imbalance)) check_data(problem, edges, t);

    // Each node gives up a share in proportion to its own flux, so that walls stay tight.
    for (const auto& [node, weight] : weights) {
      const double share = flux.net * std::abs(weight.dot(at(node))) / flux.gross;
      if (share == 0) continue;
      z[node] -= share * weight.x() / weight.squaredNorm();
      z[space.size() + node] -= share * weight.y() / weight.squaredNorm();
    }
  }
}

}  // namespace elsa::internal
