#include "fem/quadrature.hpp"

#include <queue>

#include "fem/mesh/curved.hpp"

namespace elsa {
namespace {

/// A triangle within a cell.
struct Part {
  int cell = 0;
  Eigen::Matrix3d corners = Eigen::Matrix3d::Identity();  ///< their λ, as columns
  double share = 1;                                       ///< of the cell's area
  Integral integral = {};

  bool operator<(const Part& other) const { return integral.error < other.integral.error; }
};

std::array<Part, 4> quarters_of(const Part& part) {
  std::array<Part, 4> parts;
  for (int k = 0; k < 4; ++k) {
    parts[k] = {part.cell, part.corners, part.share / 4};
    for (int i = 0; i < 3; ++i)
      parts[k].corners.col(i) = part.corners * node_coordinates()[quarters[k][i]];
  }
  return parts;
}

/// Of f and of |f|.
Vector2 by_rule(const Element& element, const Part& part, const CellFunction& f) {
  Vector2 sums = Vector2::Zero();
  for (const auto& [lambda, weight] : twelve_point_rule()) {
    const QuadraturePoint q = element.at(part.corners * lambda, weight * part.share);
    const double value = f(part.cell, q);
    sums += q.weight * Vector2(value, std::abs(value));
  }
  return sums;
}

}  // namespace

/// Where f goes as the inverse root of a distance, the error is 2.4 times the difference.
Integral integrate_adaptively(const Mesh& mesh, const CellFunction& f, double share, int most) {
  Integral whole;
  std::priority_queue<Part> parts;
  const auto count = [&](const Integral& part, double sign) {
    whole = {whole.value + sign * part.value, whole.gross + sign * part.gross,
             whole.error + sign * part.error};
  };
  const auto add = [&](Part part) {
    const Element element(mesh, part.cell);
    Vector2 sums = Vector2::Zero();
    for (const Part& quarter : quarters_of(part)) sums += by_rule(element, quarter, f);
    part.integral = {sums[0], sums[1], 3 * std::abs(sums[0] - by_rule(element, part, f)[0])};
    count(part.integral, 1);
    parts.push(part);
  };
  for (int cell = 0; cell < mesh.cell_count(); ++cell) add({cell});
  for (int k = 0; k < most && whole.error > share * whole.gross && parts.top().share > 1e-16; ++k) {
    const Part worst = parts.top();
    parts.pop();
    count(worst.integral, -1);
    for (const Part& quarter : quarters_of(worst)) add(quarter);
  }
  return whole;
}

}  // namespace elsa
