// The Matrix Market text format, which Octave, MATLAB, Julia and SciPy can read.
#pragma once

#include <iosfwd>

#include "fem/algebra.hpp"

namespace elsa {

void write_matrix_market(std::ostream& out, const SparseMatrix& matrix);
void write_matrix_market(std::ostream& out, const Eigen::MatrixXd& matrix);

}  // namespace elsa
