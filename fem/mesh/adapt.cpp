#include "fem/mesh/adapt.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

#include "fem/mesh/locate.hpp"

namespace elsa {
namespace {

using Entries = std::vector<Eigen::Triplet<double>>;

/// The neighbour's quadratic less the cell's own, at the cell's centre.
void add_miss(const Mesh& mesh, const Space& space, int row, int neighbour, Entries& entries) {
  const int cell = row / 3;
  const Vector3 centre = Vector3::Constant(1.0 / 3);
  const Vector3 lambda = Element(mesh, neighbour).barycentric(Element(mesh, cell).position(centre));
  if (lambda.minCoeff() < -0.95) return;  // it is too small to see so far
  for (int i = 0; i < 6; ++i) {
    entries.emplace_back(row, space.unknown(neighbour, i), quadratic_basis(lambda)[i]);
    entries.emplace_back(row, space.unknown(cell, i), -quadratic_basis(centre)[i]);
  }
}

/// The bends of the two long sides of a thin cell. One of them runs along the layer.
void add_bends(const Mesh& mesh, const Space& space, int cell, Entries& entries) {
  const double length = diameter(mesh, cell);
  if (length * length < 10 * Element(mesh, cell).area()) return;
  std::array sides{0, 1, 2};
  std::ranges::sort(sides, std::greater{}, [&](int k) { return side_length(mesh, cell, k); });
  for (const int i : {0, 1}) {
    entries.emplace_back(3 * cell + i, space.unknown(cell, 3 + sides[i]), 1);
    for (const int end : {sides[i], (sides[i] + 1) % 3})
      entries.emplace_back(3 * cell + i, space.unknown(cell, end), -0.5);
  }
}

/// The child of a cell that holds a point. `parents` is sorted.
int child_with(const Subdivision& fine, int cell, const Vector2& x) {
  const auto [first, last] = std::ranges::equal_range(fine.parents, cell);
  std::vector<int> children(last - first);
  std::iota(children.begin(), children.end(), first - fine.parents.begin());
  return std::ranges::max(
      children, {}, [&](int child) { return Element(fine.mesh, child).barycentric(x).minCoeff(); });
}

}  // namespace

Estimator::Estimator(const Mesh& mesh, const Space& space, std::vector<bool> is_in_layer)
    : is_in_layer_(std::move(is_in_layer)), misses_(3L * mesh.cell_count(), space.size()) {
  is_in_layer_.resize(mesh.cell_count());
  Entries entries;
  std::vector<int> first_row(mesh.edge_count(), -1);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (is_in_layer_[cell]) add_bends(mesh, space, cell, entries);
    for (int k = 0; k < 3 && !is_in_layer_[cell]; ++k) {
      const int other = std::exchange(first_row[mesh.triangle_edges[cell][k]], 3 * cell + k);
      if (other < 0) continue;
      add_miss(mesh, space, 3 * cell + k, other / 3, entries);
      add_miss(mesh, space, other, cell, entries);
    }
  }
  misses_.setFromTriplets(entries.begin(), entries.end());
}

Vector Estimator::estimate(const Vector& field) const {
  const auto nodal = field.reshaped(misses_.cols(), Eigen::AutoSize);
  const Vector misses = (misses_ * Eigen::MatrixXd(nodal)).rowwise().norm();
  const double range = (nodal.colwise().maxCoeff() - nodal.colwise().minCoeff()).norm();
  Vector errors(misses.size() / 3);
  for (Eigen::Index cell = 0; cell < errors.size(); ++cell) {
    const Vector3 own = misses.segment<3>(3 * cell);
    errors[cell] = is_in_layer_[cell] ? error_of_bend(own.head<2>().minCoeff(), range + own.norm())
                                      : own.maxCoeff() / 7;
  }
  return errors;
}

/// The error goes as h³, and so as the area to the power 3/2.
std::vector<Wish> mark(std::vector<Wish> places, const Vector& errors, double tolerance,
                       double most_finer, double most_coarser) {
  for (Eigen::Index i = 0; Wish& place : places) {
    const double finer = std::pow(errors[i++] / tolerance, 2.0 / 3);
    place.wanted = place.area / std::clamp(finer, 1 / most_coarser, most_finer);
  }
  return places;
}

double count_of(const std::vector<Wish>& wishes) {
  double count = 0;
  for (const Wish& wish : wishes) count += wish.area / wish.wanted;
  return count;
}

/// A wish follows its point down from cell to child. Once the cell is about as small as the wish's
/// place, it holds for all of that cell.
Mesh refine(Mesh mesh, const std::vector<Wish>& wishes, int halvings,
            const std::vector<int>& periodic, const Middles& middles) {
  const double tiniest = 1e-6 * std::sqrt(area(mesh));
  Vector most(mesh.cell_count());  // the area that a cell and its children may have
  for (int cell = 0; cell < most.size(); ++cell)
    most[cell] = std::ldexp(Element(mesh, cell).area(), -halvings);
  std::vector<std::pair<const Wish*, int>> open;  // with its cell
  const Locator locator(mesh);
  for (const Wish& wish : wishes) {
    if (const std::optional<Location> at = locator.nearest(wish.x, 1))
      open.emplace_back(&wish, at->cell);
  }
  while (true) {
    Vector areas(mesh.cell_count());
    for (int cell = 0; cell < areas.size(); ++cell) areas[cell] = Element(mesh, cell).area();
    Vector wanted = most;
    std::erase_if(open, [&](const std::pair<const Wish*, int>& entry) {
      const auto& [wish, cell] = entry;
      const bool fills_cell = areas[cell] < 2.5 * wish->area;
      wanted[cell] = std::min(wanted[cell], wish->wanted);
      if (fills_cell) most[cell] = std::min(most[cell], wish->wanted);
      return fills_cell || areas[cell] < wish->wanted;
    });
    std::vector<int> marked;
    for (int cell = 0; cell < areas.size(); ++cell) {
      if (areas[cell] > std::numbers::sqrt2 * wanted[cell] && diameter(mesh, cell) > tiniest)
        marked.push_back(cell);
    }
    if (marked.empty()) return mesh;
    Subdivision fine = bisect(mesh, marked, middles(mesh), match_periodic_sides(mesh, periodic));
    for (auto& [wish, cell] : open) cell = child_with(fine, cell, wish->x);
    most = most(fine.parents).eval();
    mesh = std::move(fine.mesh);
  }
}

}  // namespace elsa
