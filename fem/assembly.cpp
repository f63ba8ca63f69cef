#include "fem/assembly.hpp"

#include <stdexcept>

namespace elsa {

Pattern::Pattern(const Space& test, const Space& trial) : zero(test.size(), trial.size()) {
  const int cells = static_cast<int>(test.unknowns.size()) / test.per_cell;
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(test.unknowns.size() * trial.per_cell);
  for (int cell = 0; cell < cells; ++cell) {
    for (int i = 0; i < test.per_cell; ++i) {
      for (int j = 0; j < trial.per_cell; ++j) {
        entries.emplace_back(test.unknown(cell, i), trial.unknown(cell, j), 0.0);
      }
    }
  }
  zero.setFromTriplets(entries.begin(), entries.end());
  slots.reserve(entries.size());
  for (const Eigen::Triplet<double>& entry : entries) {
    slots.push_back(static_cast<int>(&zero.coeffRef(entry.row(), entry.col()) - zero.valuePtr()));
  }
}

void add(SparseMatrix& matrix, double factor, const SparseMatrix& other) {
  if (matrix.nonZeros() != other.nonZeros()) throw std::logic_error("add: the patterns differ");
  matrix.coeffs() += factor * other.coeffs();
}

Vector apply_to_components(const SparseMatrix& matrix, const Vector& field) {
  const Eigen::Index nodes = matrix.rows();
  Vector result(field.size());
  for (Eigen::Index start = 0; start < field.size(); start += nodes) {
    result.segment(start, nodes).noalias() = matrix * field.segment(start, nodes);
  }
  return result;
}

}  // namespace elsa
