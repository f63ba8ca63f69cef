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
  Eigen::Index start = 0;
  for (; start + 2 * nodes <= field.size(); start += 2 * nodes) {  // two for one reading of it
    const double* z = field.data() + start;
    for (Eigen::Index i = 0; i < nodes; ++i) {
      Vector2 sum = Vector2::Zero();
      for (SparseMatrix::InnerIterator entry(matrix, i); entry; ++entry)
        sum += entry.value() * Vector2(z[entry.index()], z[nodes + entry.index()]);
      result[start + i] = sum[0];
      result[start + nodes + i] = sum[1];
    }
  }
  if (start < field.size()) result.tail(nodes).noalias() = matrix * field.tail(nodes);
  return result;
}

}  // namespace elsa
