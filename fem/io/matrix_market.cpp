#include "fem/io/matrix_market.hpp"

#include <ostream>

#include "fem/io/text.hpp"

namespace elsa {

void write_matrix_market(std::ostream& out, const SparseMatrix& matrix) {
  write_numbers_exactly(out);
  out << "%%MatrixMarket matrix coordinate real general\n";
  out << matrix.rows() << ' ' << matrix.cols() << ' ' << matrix.nonZeros() << '\n';
  for (int i = 0; i < matrix.rows(); ++i) {
    for (SparseMatrix::InnerIterator entry(matrix, i); entry; ++entry) {
      out << i + 1 << ' ' << entry.index() + 1 << ' ' << entry.value() << '\n';
    }
  }
}

void write_matrix_market(std::ostream& out, const Eigen::MatrixXd& matrix) {
  write_numbers_exactly(out);
  out << "%%MatrixMarket matrix array real general\n";
  out << matrix.rows() << ' ' << matrix.cols() << '\n';
  for (const double value : matrix.reshaped()) out << value << '\n';  // column after column
}

}  // namespace elsa
