#include "fem/recovery.hpp"

#include <Eigen/Cholesky>
#include <map>

namespace elsa {
namespace {

using Cubic = Eigen::Matrix<double, 10, 1>;
using Patch = std::map<int, double>;  // nodes, and their weights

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
/// a little.
Patch patch_of(int vertex, const Mesh& mesh, const Space& space,
               const std::vector<std::vector<int>>& cells_at) {
  Patch patch;
  const auto add_cells_at = [&](int corner, double weight) {
    for (const int cell : cells_at[corner]) {
      for (int i = 0; i < 6; ++i) patch.emplace(space.unknown(cell, i), weight);
    }
  };
  add_cells_at(vertex, 1);
  const bool is_surrounded = patch.size() == 3 * cells_at[vertex].size() + 1;
  if (is_surrounded && patch.size() > 15) return patch;
  for (const int cell : cells_at[vertex]) {
    for (const int corner : mesh.triangles[cell]) add_cells_at(corner, 0.01);
  }
  return patch;
}

/// Least squares, in coordinates in which the patch is round.
class Fit {
 public:
  Fit(const Space& space, const Patch& patch, const Vector2& centre)
      : centre_(centre), coefficients_(10, patch.size()) {
    Matrix2 spread = Matrix2::Zero();
    for (const auto& [node, weight] : patch)
      spread += weight * (space.nodes[node] - centre) * (space.nodes[node] - centre).transpose();
    rounding_ = (spread / 16).llt().matrixL().solve(Matrix2::Identity());
    Eigen::Matrix<double, 10, 10> normal = Eigen::Matrix<double, 10, 10>::Zero();
    normal.diagonal().tail<4>().setConstant(
        1e-7);  // a strip of one cell does not decide the cubic terms
    for (int k = 0; const auto& [node, weight] : patch) {
      const Cubic values = monomials(rounding_ * (space.nodes[node] - centre));
      coefficients_.col(k++) = weight * values;
      normal += weight * values * values.transpose();
    }
    normal.llt().solveInPlace(coefficients_);
  }

  /// With a column for each node of the patch.
  [[nodiscard]] Eigen::Matrix2Xd gradient_at(const Vector2& x) const {
    return rounding_.transpose() * slopes_of_monomials(rounding_ * (x - centre_)) * coefficients_;
  }

 private:
  Vector2 centre_;
  Matrix2 rounding_;
  Eigen::Matrix<double, 10, Eigen::Dynamic> coefficients_;
};

}  // namespace

/// The middle of an edge takes the mean of the fits at its ends.
std::array<SparseMatrix, 2> fitted_derivatives(const Mesh& mesh, const Space& space) {
  std::vector<std::vector<int>> cells_at(mesh.vertex_count());
  std::vector<std::vector<int>> middles_at(mesh.vertex_count());  // and the vertex itself
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int corner : mesh.triangles[cell]) cells_at[corner].push_back(cell);
  }
  for (int edge = 0; edge < mesh.edge_count(); ++edge) {
    for (const int end : mesh.edges[edge]) middles_at[end].push_back(mesh.vertex_count() + edge);
  }
  std::vector<Patch> patches;
  Eigen::VectorXi room = Eigen::VectorXi::Zero(space.size());
  for (int vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
    middles_at[vertex].push_back(vertex);
    room(middles_at[vertex]).array() +=
        static_cast<int>(patches.emplace_back(patch_of(vertex, mesh, space, cells_at)).size());
  }
  std::array<SparseMatrix, 2> derivatives;
  for (SparseMatrix& matrix : derivatives) {
    matrix.resize(space.size(), space.size());
    matrix.reserve(room);
  }
  for (int vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
    if (cells_at[vertex].empty()) continue;
    const Patch& patch = patches[vertex];
    const Fit fit(space, patch, mesh.vertices[vertex]);
    for (const int at : middles_at[vertex]) {
      const Eigen::Matrix2Xd shares = fit.gradient_at(space.nodes[at]) / (at == vertex ? 1 : 2);
      for (int k = 0; const auto& [node, weight] : patch) {
        for (const int c : {0, 1}) derivatives[c].coeffRef(at, node) += shares(c, k);
        ++k;
      }
    }
  }
  for (SparseMatrix& matrix : derivatives) matrix.makeCompressed();
  return derivatives;
}

}  // namespace elsa
