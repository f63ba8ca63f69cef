// Arnoldi's iteration, by the library Spectra.
#pragma once

#include <functional>

#include "fem/algebra.hpp"

namespace elsa {

struct Eigenpairs {
  Eigen::VectorXcd values;
  Eigen::MatrixXcd vectors;
  bool has_all = false;  ///< otherwise only those that converged
};

/// Those of largest size, which should be about 1: Spectra's thresholds are absolute.
Eigenpairs largest_eigenvalues(const std::function<Vector(const Vector&)>& map, Eigen::Index size,
                               Eigen::Index count);

}  // namespace elsa
