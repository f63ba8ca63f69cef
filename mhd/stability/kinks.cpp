// Whether the sources can be linearised about a state.
#include "mhd/boundary/harmonic.hpp"
#include "mhd/stability/rates.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

double change_of_slopes(const Solution& state, const Source& source, const Vector& above,
                        const Vector& below) {
  double sum = 0;
  std::array<std::vector<double>, 2> slopes;
  for (int cell = 0; cell < state.d->mesh.cell_count(); ++cell) {
    const QuadraturePoint q = Element(state.d->mesh, cell).at(Vector3(0.5, 0.3, 0.2));
    source_at(*state.d, source, above, state.t, cell, q, slopes[0]);
    source_at(*state.d, source, below, state.t, cell, q, slopes[1]);
    for (std::size_t k = 0; k < slopes[0].size(); ++k) sum += std::abs(slopes[0][k] - slopes[1][k]);
  }
  return sum;
}

/// By bisection, from the middle of each cell to its corners off the walls. Only the fields vary on
/// the way, since a jump in x does no harm.
bool crosses_jump(const Solution& state, const Source& source, const Vector& x, double size) {
  const Discretisation& d = *state.d;
  std::vector<bool> is_on_wall(d.mesh.vertex_count());
  for (const BoundaryEdge& edge :
       edges_where(d.problem, d.boundary.periodic(), [](const BoundaryCondition&) { return true; }))
    is_on_wall[edge.ends[0]] = is_on_wall[edge.ends[1]] = true;
  std::vector<double> slopes;
  for (int k = 0; k < 3 * d.mesh.cell_count(); ++k) {
    if (is_on_wall[d.mesh.triangles[k / 3][k % 3]]) continue;
    const Element element(d.mesh, k / 3);
    const Vector3 middle = Vector3::Constant(1.0 / 3);
    const auto f = [&](double share) {
      QuadraturePoint q = element.at(middle + share * (Vector3::Unit(k % 3) - middle));
      q.x = element.position(middle);
      return Vector2(share, source_at(d, source, x, state.t, k / 3, q, slopes));
    };
    std::array ends{f(0), f(1)};
    const auto gap = [](const Vector2& a, const Vector2& b) { return std::abs(a.y() - b.y()); };
    const double least = 0.02 * gap(ends[0], ends[1]) +
                         1e-9 * (std::abs(ends[0].y()) +
                                 size * Vector::Map(slopes.data(), std::ssize(slopes)).norm());
    while (gap(ends[0], ends[1]) > least) {
      if (ends[1].x() - ends[0].x() < 1e-8) return true;
      const Vector2 between = f((ends[0].x() + ends[1].x()) / 2);
      ends[gap(ends[0], between) > gap(between, ends[1]) ? 1 : 0] = between;
    }
  }
  return false;
}

}  // namespace

std::string source_without_derivative(const Solution& state) try {
  const Discretisation& d = *state.d;
  const Vector x = unknowns_of(d, state.z);
  const double size = x.lpNorm<Eigen::Infinity>() + slow_rate(state) * std::sqrt(area(d.mesh));
  const Vector nudge = 1e-9 * size * fixed_noise(x.size(), 0);
  for (const Source* source : d.added->nonlinear) {
    // Across a kink the slopes differ by as much however near to it they are taken.
    if (change_of_slopes(state, *source, x + nudge, x - nudge) >
            0.7 * change_of_slopes(state, *source, x + 30 * nudge, x - 30 * nudge) ||
        crosses_jump(state, *source, x, size))
      return source->name;
  }
  return "";
} catch (const NoValue&) {  // it has only one side
  return "";
}

}  // namespace elsa
