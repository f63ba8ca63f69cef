#include "mhd/solution.hpp"

#include <stdexcept>

#include "fem/mesh/locate.hpp"
#include "fem/norms.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

Vector transferred(const SparseMatrix& transfer, const Vector& field, int components) {
  const Eigen::Index stored = field.size() / transfer.cols();
  if (stored > components && !field.tail(transfer.cols()).isZero(0))
    throw std::invalid_argument(
        "its fields have three components, and those of this case have two. Add u = [0, 0, 0] "
        "beside it");
  Vector values = Vector::Zero(components * transfer.rows());
  for (Eigen::Index c = 0; c < std::min<Eigen::Index>(stored, components); ++c)
    values.segment(c * transfer.rows(), transfer.rows()) =
        transfer * field.segment(c * transfer.cols(), transfer.cols());
  return values;
}

const Hole& nearest_hole(const Discretisation& d, const Vector2& x) {
  return *std::ranges::min_element(d.boundary.holes(), {}, [&](const Hole& hole) {
    double distance = HUGE_VAL;
    for (const BoundaryEdge& edge : hole.edges)
      distance = std::min(distance, (d.mesh.vertices[edge.ends[0]] - x).norm());
    return distance;
  });
}

}  // namespace

SolvedEquation solved_at(double t, const std::array<SolvedEquation, 2>& known) {
  if (known[0].z.empty() || known[0].t >= known[1].t) return known[1];
  const double share = (t - known[0].t) / (known[1].t - known[0].t);
  const auto mixed = [&](State SolvedEquation::* part) {
    return combine(1 - share, known[0].*part, share, known[1].*part);
  };
  return {known[1].tau,
          mixed(&SolvedEquation::z),
          mixed(&SolvedEquation::rate),
          mixed(&SolvedEquation::pressures),
          mixed(&SolvedEquation::load),
          t};
}

bool fits(const Discretisation& d, const SolvedEquation& solved) {
  const auto is_pressure = [&](const Vector& p) { return p.size() == d.pressure_space.size(); };
  return fits(d, solved.z) && fits(d, solved.rate) && fits(d, solved.load) &&
         solved.pressures.size() == 2 && std::ranges::all_of(solved.pressures, is_pressure);
}

Vector total_pressure(const Discretisation& d, const SolvedEquation& solved) {
  Vector p = (solved.pressures[plus] + solved.pressures[minus]) / 2 +
             pressure_left_out(d, solved.z, solved.t);
  return p.array() + (d.boundary.is_open() ? level_of_pressure(d, solved.z)
                                           : -mean(d.mesh, d.pressure_space, p));
}

Transfer::Transfer(const Discretisation& from, const Discretisation& to)
    : from_(from), to_(to), matrix_(transfer_matrix(from.mesh, to.mesh)) {}

State Transfer::operator()(const State& z) const {
  State moved{transferred(matrix_, z[plus], to_.problem.components),
              transferred(matrix_, z[minus], to_.problem.components)};
  for (const Hole& hole :
       to_.boundary.holes()) {  // behind a thin wall, b₃ is not that of the fluid
    if (from_.boundary.holes().size() != to_.boundary.holes().size()) break;
    const Hole& same = nearest_hole(from_, to_.mesh.vertices[hole.vertex]);
    for (const int s : {plus, minus})
      moved[s][2 * to_.space.size() + hole.vertex] = z[s][2 * from_.space.size() + same.vertex];
  }
  if (from_.problem.heat && to_.problem.heat) moved.emplace_back(matrix_ * z[temperature_group]);
  return moved;
}

}  // namespace elsa
