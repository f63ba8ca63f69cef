#include "mhd/terms.hpp"

#include <stdexcept>

#include "fem/profile.hpp"
#include "fem/threads.hpp"

namespace elsa {

int Unknown::start(const Discretisation& d) const {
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
  run_both([&](int half) {  // the rows of u and p, and those of b and r
    const Stopwatch stopwatch(Activity::assembly);
    for (const auto& [equation, unknown, factor, matrix] : pieces) {
      if (equation.is_magnetic() != (half == 1)) continue;
      sum.segment(equation.start(d), equation.size(d)).noalias() +=
          *matrix * Vector(factor * x.segment(unknown.start(d), unknown.size(d)));
    }
  });
  return sum;
}

void check_shapes(const Discretisation& d, const Pieces& pieces) {
  for (const auto& [equation, unknown, factor, matrix] : pieces) {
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
  return x;
}

State elsasser_fields(const Discretisation& d, const Vector& x) {
  const auto u = x.head(d.field_size());
  const auto b = x.segment(d.system_size(), d.field_size());
  return {u + b, u - b};
}

}  // namespace elsa
