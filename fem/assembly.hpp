// Assembly: a global matrix is the sum of its element matrices, each added where its unknowns are.
#pragma once

#include <vector>

#include "fem/space.hpp"

namespace elsa {

/// Where a matrix between two spaces can be non-zero. It is worked out once, with the place of
/// every entry of every element matrix, so that assembling again only adds numbers.
struct Pattern {
  Pattern(const Space& test, const Space& trial);

  /// Adds a cell's element matrix to a copy of `zero`.
  template <class Local>
  void add(int cell, const Local& local, SparseMatrix& matrix) const {
    const int* slot = &slots[cell * local.size()];
    for (int i = 0; i < local.rows(); ++i) {
      for (int j = 0; j < local.cols(); ++j) matrix.valuePtr()[*slot++] += local(i, j);
    }
  }

  SparseMatrix zero;       ///< every possible entry is stored, and is 0
  std::vector<int> slots;  ///< for each cell, test and trial function: an index into the values
};

/// The matrix of a bilinear form. form(element) returns the element matrix.
template <class Form>
SparseMatrix assemble(const Mesh& mesh, const Pattern& pattern, const Form& form) {
  SparseMatrix matrix = pattern.zero;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    pattern.add(cell, form(Element(mesh, cell)).eval(), matrix);
  }
  return matrix;
}

/// The vector of a linear form. form(element) returns the element vector.
template <class Form>
Vector assemble(const Mesh& mesh, const Space& test, const Form& form) {
  Vector vector = Vector::Zero(test.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto local = form(Element(mesh, cell)).eval();
    for (int i = 0; i < local.size(); ++i) vector[test.unknown(cell, i)] += local[i];
  }
  return vector;
}

/// The integral of integrand(cell, quadrature point) over the first or the second half of the
/// cells. Two threads can take a half each.
template <class Value, class Integrand>
Value integrate_half(const Mesh& mesh, int half, const Value& zero, const Integrand& integrand) {
  const int middle = mesh.cell_count() / 2;
  const int end = half == 0 ? middle : mesh.cell_count();
  Value sum = zero;
  for (int cell = half * middle; cell < end; ++cell) {
    for (const QuadraturePoint& q : Element(mesh, cell).points()) {
      sum += q.weight * integrand(cell, q);
    }
  }
  return sum;
}

/// The integral over the whole mesh.
template <class Integrand>
double integrate(const Mesh& mesh, const Integrand& integrand) {
  return integrate_half(mesh, 0, 0.0, integrand) + integrate_half(mesh, 1, 0.0, integrand);
}

/// matrix += factor · other, for two matrices that were assembled with one pattern.
void add(SparseMatrix& matrix, double factor, const SparseMatrix& other);

/// A scalar matrix times each component of a field.
Vector apply_to_components(const SparseMatrix& matrix, const Vector& field);

}  // namespace elsa
