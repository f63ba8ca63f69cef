// A jump, or a kink in a field, would need a force on a line or at an instant. No forcing has one.
#include "apps/case/tables.hpp"
#include "fem/element.hpp"

namespace elsa {
namespace {

struct Sample {
  Sample(const Formula& f, const Vector3& point)
      : at(point), jet(f.jet({point[0], point[1], point[2]}, branches)) {}
  Vector3 at;  ///< x, y, t
  std::uint64_t branches = 0;
  Jet jet;
};

struct Sizes {
  double value = 0;
  double slope = 0;

  void include(const Jet& jet) {
    value = std::max(value, std::abs(jet.value));
    slope = std::max(slope, std::hypot(jet.dx, jet.dy));
  }
};

/// Closes in on a place between a and b where the formula changes its case, and compares the sides.
void check_between(const Formula& f, Sample a, Sample b, const Sizes& sizes, bool allows_kinks) {
  if (a.branches == b.branches) return;
  for (int halving = 0; halving < 50; ++halving) {
    const Sample middle(f, (a.at + b.at) / 2);
    (middle.branches == a.branches ? a : b) = middle;
  }
  const Jet step = b.jet - a.jet;
  const bool jumps = std::abs(step.value) > 1e-5 * sizes.value;
  if (!jumps && (allows_kinks || !(std::hypot(step.dx, step.dy) > 1e-5 * sizes.slope))) return;
  f.refuse(fmt::format(
      "it has a {} at x = {:.6g}, y = {:.6g}, t = {:.6g}, so no forcing can be derived from it. "
      "Smooth it, with tanh for instance",
      jumps ? "jump" : "kink", a.at[0], a.at[1], a.at[2]));
}

Vector3 centre_at(const Mesh& mesh, int cell, double t) {
  const Vector2 x = Element(mesh, cell).position(Vector3::Constant(1.0 / 3));
  return {x.x(), x.y(), t};
}

/// From the centre of each cell to those of its neighbours.
void check_in_space(const Formula& f, bool allows_kinks, const Mesh& mesh, double t) {
  std::vector<Sample> centres;
  Sizes sizes;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    sizes.include(centres.emplace_back(f, centre_at(mesh, cell, t)).jet);
  }
  std::vector<int> first_cell(mesh.edge_count(), -1);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const int edge : mesh.triangle_edges[cell]) {
      if (first_cell[edge] >= 0)
        check_between(f, centres[first_cell[edge]], centres[cell], sizes, allows_kinks);
      first_cell[edge] = cell;
    }
  }
}

void check_in_time(const Formula& f, const Mesh& mesh, double start, double end) {
  constexpr int intervals = 500;
  for (int cell = 0; cell < mesh.cell_count(); cell += 1 + mesh.cell_count() / 11) {
    std::vector<Sample> times;
    Sizes sizes;
    for (int k = 0; k < intervals; ++k) {
      const double t = std::lerp(start, end, (k + 0.5) / intervals);
      sizes.include(times.emplace_back(f, centre_at(mesh, cell, t)).jet);
    }
    for (int k = 1; k < intervals; ++k) check_between(f, times[k - 1], times[k], sizes, true);
  }
}

}  // namespace

void check_smooth(const Formula& f, bool is_pressure, const Case& c) {
  const NansAllowed allowed;  // a sample may fall on a point that has no derivative
  const bool changes = f.uses(2);
  for (const double share : {0.51, 0.07, 0.93}) {
    if (changes || share == 0.51)
      check_in_space(f, is_pressure, c.problem.mesh, std::lerp(c.time.start, c.time.end, share));
  }
  if (changes && !is_pressure) check_in_time(f, c.problem.mesh, c.time.start, c.time.end);
}

}  // namespace elsa
