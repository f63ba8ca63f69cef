#include "fem/recovery.hpp"

#include <Eigen/Cholesky>
#include <map>
#include <optional>
#include <ranges>

namespace elsa {
namespace {

using Cubic = Eigen::Matrix<double, 10, 1>;

using CellCorner = std::array<int, 2>;  // a cell, and one of its vertices

struct PatchNode {
  int node;
  Vector2 x;  ///< beyond a periodic side, that of its image
  double weight;
};
using Patch =
    std::map<std::array<long, 3>, PatchNode>;  // by its representative, and the periods between

Cubic monomials(const Vector2& p) {
  const double x = p.x();
  const double y = p.y();
  return {1, x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y};
}

Eigen::Matrix<double, 2, 10> slopes_of_monomials(const Vector2& p) {
  const double x = p.x();
  const double y = p.y();
  return Eigen::Matrix<double, 2, 10>{{0, 1, 0, 2 * x, y, 0, 3 * x * x, 2 * x * y, y * y, 0},
                                      {0, 0, 1, 0, x, 2 * y, 0, x * x, 2 * x * y, 3 * y * y}};
}

/// The nodes of the cells at a vertex. Where those are too few, as at a wall, the next ring counts
/// a little. `cells_at` has each cell under the representatives `same` of its corners.
Patch patch_of(int vertex, const Mesh& mesh, const Space& space, const std::vector<int>& same,
               const std::vector<std::vector<CellCorner>>& cells_at, const Vector2& periods) {
  Patch patch;
  const auto add_cells_at = [&](int centre, const Vector2& place, double weight) {
    for (const auto& [cell, corner] : cells_at[same[centre]]) {
      for (int i = 0; i < 6; ++i) {
        const int node = space.unknown(cell, i);
        const Vector2 x = space.nodes[node] + (place - space.nodes[corner]);
        const Vector2 shift = (x - space.nodes[same[node]]).cwiseQuotient(periods);
        patch.try_emplace({same[node], std::lround(shift.x()), std::lround(shift.y())},
                          PatchNode{node, x, weight});
      }
    }
  };
  add_cells_at(vertex, mesh.vertices[vertex], 1);
  const bool is_surrounded = patch.size() == 3 * cells_at[same[vertex]].size() + 1;
  if (is_surrounded && patch.size() > 15) return patch;
  for (const auto& [key, inner] : Patch(patch)) {
    if (inner.node < mesh.vertex_count()) add_cells_at(inner.node, inner.x, 0.01);
  }
  return patch;
}

/// The centre of the arc that a vertex lies on, if its cells are thinner than the arc is deep.
std::optional<Vector2> centre_of_layer(const Mesh& mesh, const Space& space,
                                       const std::vector<CellCorner>& cells) {
  std::optional<Vector2> centre;
  double thinnest = HUGE_VAL;
  double deepest = 0;
  for (std::size_t k = 0; k < 3 * cells.size() && mesh.is_curved(); ++k) {
    const int edge = mesh.triangle_edges[cells[k / 3][0]][k % 3];
    const Vector2& a = mesh.vertices[mesh.edges[edge][0]];
    const Vector2& b = mesh.vertices[mesh.edges[edge][1]];
    const double depth = std::abs(cross(mesh.bulges[edge], (b - a).normalized()));
    thinnest = std::min(thinnest, (b - a).norm());
    if (depth <= std::max(deepest, 1e-6 * (b - a).norm())) continue;
    deepest = depth;
    centre = circumcentre(a, space.nodes[mesh.vertex_count() + edge], b);
  }
  return deepest > thinnest / 5 ? centre : std::nullopt;
}

/// Least squares, in coordinates in which the patch is straight and round.
class Fit {
 public:
  Fit(const Patch& patch, Vector2 centre, std::optional<Vector2> pole)
      : centre_(std::move(centre)), pole_(std::move(pole)), coefficients_(10, patch.size()) {
    Matrix2 spread = Matrix2::Zero();
    for (const auto& [node, x, weight] : std::views::values(patch))
      spread += weight * offset(x) * offset(x).transpose();
    rounding_ = (spread / 16).llt().matrixL().solve(Matrix2::Identity());
    Eigen::Matrix<double, 10, 10> normal = Eigen::Matrix<double, 10, 10>::Zero();
    // A strip of one cell does not decide the cubic terms.
    normal.diagonal().tail<4>().setConstant(1e-7);
    for (int k = 0; const auto& [node, x, weight] : std::views::values(patch)) {
      const Cubic values = monomials(rounding_ * offset(x));
      coefficients_.col(k++) = weight * values;
      normal += weight * values * values.transpose();
    }
    normal.llt().solveInPlace(coefficients_);
  }

  /// With a column for each node of the patch.
  [[nodiscard]] Eigen::Matrix2Xd gradient_at(const Vector2& x) const {
    Matrix2 slopes = Matrix2::Identity();  // of the offset, in its columns
    if (pole_) {
      const Vector2 r = x - *pole_;
      slopes << r.normalized(), Vector2(-r.y(), r.x()) / r.squaredNorm();
    }
    return slopes * rounding_.transpose() * slopes_of_monomials(rounding_ * offset(x)) *
           coefficients_;
  }

 private:
  /// From the centre. About a pole, in the radius and the angle.
  [[nodiscard]] Vector2 offset(const Vector2& x) const {
    if (!pole_) return x - centre_;
    const Vector2 from = centre_ - *pole_;
    const Vector2 to = x - *pole_;
    return {to.norm() - from.norm(), std::atan2(cross(from, to), from.dot(to))};
  }

  Vector2 centre_;
  std::optional<Vector2> pole_;
  Matrix2 rounding_;
  Eigen::Matrix<double, 10, Eigen::Dynamic> coefficients_;
};

}  // namespace

/// The middle of an edge takes the mean of the fits at its ends.
std::array<SparseMatrix, 2> fitted_derivatives(const Mesh& mesh, const Space& space,
                                               const PeriodicMatch& periodic) {
  const std::vector<int> same = periodic_representatives(mesh, periodic);
  const Vector2 periods = side_lengths(mesh);
  std::vector<std::vector<CellCorner>> cells_at(mesh.vertex_count());
  std::vector<std::vector<int>> middles_at(mesh.vertex_count());  // and the vertex itself
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int corner : mesh.triangles[cell]) cells_at[same[corner]].push_back({cell, corner});
  }
  for (int edge = 0; edge < mesh.edge_count(); ++edge) {
    for (const int end : mesh.edges[edge]) middles_at[end].push_back(mesh.vertex_count() + edge);
  }
  std::vector<Patch> patches;
  Eigen::VectorXi room = Eigen::VectorXi::Zero(space.size());
  for (int vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
    middles_at[vertex].push_back(vertex);
    room(middles_at[vertex]).array() += static_cast<int>(
        patches.emplace_back(patch_of(vertex, mesh, space, same, cells_at, periods)).size());
  }
  std::array<SparseMatrix, 2> derivatives;
  for (SparseMatrix& matrix : derivatives) {
    matrix.resize(space.size(), space.size());
    matrix.reserve(room);
  }
  for (int vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
    if (patches[vertex].empty()) continue;
    const Patch& patch = patches[vertex];
    std::vector<CellCorner> own = cells_at[same[vertex]];
    std::erase_if(own, [&](const CellCorner& corner) { return corner[1] != vertex; });
    const Fit fit(patch, mesh.vertices[vertex], centre_of_layer(mesh, space, own));
    for (const int at : middles_at[vertex]) {
      const Eigen::Matrix2Xd shares = fit.gradient_at(space.nodes[at]) / (at == vertex ? 1 : 2);
      for (int k = 0; const auto& [node, x, weight] : std::views::values(patch)) {
        for (const int c : {0, 1}) derivatives[c].coeffRef(at, node) += shares(c, k);
        ++k;
      }
    }
  }
  for (SparseMatrix& matrix : derivatives) matrix.makeCompressed();
  return derivatives;
}

}  // namespace elsa
