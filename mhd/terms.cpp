#include "mhd/terms.hpp"

#include <stdexcept>

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {

int Unknown::start(const Discretisation& d) const {
  if (group == Group::temperature) return 2 * d.system_size();
  const int within = is_pressure() ? d.field_size() : component * d.space.size();
  return (is_magnetic() ? d.system_size() : 0) + within;
}

int Unknown::size(const Discretisation& d) const {
  return is_pressure() ? d.pressure_space.size() : d.space.size();
}

SharedMatrix keep_matrix(SparseMatrix matrix) {
  auto kept = std::make_shared<SparseMatrix>();
  kept->swap(matrix);  // Eigen would copy it
  kept->makeCompressed();
  return kept;
}

SharedMatrix borrow_matrix(const SparseMatrix& matrix) { return {SharedMatrix(), &matrix}; }

Pieces jacobian_at(const Discretisation& d, const Terms& terms, const Vector& x) {
  Pieces all;
  for (const auto& jacobian : terms.quadratic) {
    for (Piece& piece : jacobian(x)) all.push_back(std::move(piece));
  }
  check_shapes(d, all);
  return all;
}

Vector apply_pieces(const Discretisation& d, const Pieces& pieces, const Vector& x) {
  Vector sum = Vector::Zero(x.size());
  run_both([&](int half) {  // the rows of u, p and T, and those of b and r
    const Stopwatch stopwatch(Activity::assembly);
    for (const auto& [equation, unknown, factor, matrix] : pieces) {
      if (equation.is_magnetic() != (half == 1)) continue;
      const auto values = x.segment(unknown.start(d), unknown.size(d));
      if (values.isZero(0)) continue;
      sum.segment(equation.start(d), equation.size(d)).noalias() +=
          *matrix * Vector(factor * values);
    }
  });
  return sum;
}

void check_shapes(const Discretisation& d, const Pieces& pieces) {
  for (const auto& [equation, unknown, factor, matrix] : pieces) {
    if (!d.problem.heat &&
        (equation == Unknown::temperature() || unknown == Unknown::temperature())) {
      throw std::invalid_argument("an added term names T, and the problem has no heat");
    }
    for (const int component : {equation.component, unknown.component}) {
      if (component >= 0 && component < d.problem.components) continue;
      throw std::invalid_argument("an added term names a component that the fields do not have");
    }
    if (!matrix || matrix->rows() != equation.size(d) || matrix->cols() != unknown.size(d)) {
      throw std::invalid_argument(
          "an added term's matrix must have a row for each node of its equation, and a column for "
          "each node of its unknown");
    }
  }
}

Vector unknowns_of(const Discretisation& d, const State& z) {
  Vector x = Vector::Zero(unknown_count(d));
  x.head(d.field_size()) = (z[plus] + z[minus]) / 2;
  x.segment(d.system_size(), d.field_size()) = (z[plus] - z[minus]) / 2;
  if (z.size() > temperature_group) x.tail(d.space.size()) = z[temperature_group];
  return x;
}

State elsasser_fields(const Discretisation& d, const Vector& x) {
  const auto u = x.head(d.field_size());
  const auto b = x.segment(d.system_size(), d.field_size());
  State z{u + b, u - b};
  if (d.problem.heat) z.emplace_back(x.tail(d.space.size()));
  return z;
}

State elsasser_pressures(const Discretisation& d, const Vector& x) {
  const auto p = x.segment(Unknown::p().start(d), d.pressure_space.size());
  const auto r = x.segment(Unknown::r().start(d), d.pressure_space.size());
  return {p + r, p - r};
}

}  // namespace elsa
