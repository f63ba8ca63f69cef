#include "mhd/stability/arnoldi.hpp"

#include <algorithm>
#include <stdexcept>

// conda-forge has no package of Spectra, and all but the modes can do without.
#if __has_include(<Spectra/GenEigsSolver.h>)
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wuse-after-free"  // g++ 12 is wrong about Spectra's vectors
#endif
#include <Spectra/GenEigsSolver.h>

namespace elsa {
namespace {

struct SpectraOperator {
  using Scalar = double;
  const std::function<Vector(const Vector&)>& map;
  Eigen::Index size;

  [[nodiscard]] Eigen::Index rows() const { return size; }
  void perform_op(const double* in, double* out) const {
    Vector::Map(out, size) = map(Vector::Map(in, size));
  }
};

}  // namespace

Eigenpairs largest_eigenvalues(const std::function<Vector(const Vector&)>& map, Eigen::Index size,
                               Eigen::Index count) {
  constexpr int most_restarts = 40;
  count = std::min(count, size - 2);
  SpectraOperator op{map, size};
  Spectra::GenEigsSolver<SpectraOperator> solver(op, count, std::min(size, 3 * count + 20));
  solver.init();
  solver.compute(Spectra::SortRule::LargestMagn, most_restarts, 1e-9);
  return {solver.eigenvalues(), solver.eigenvectors(),
          solver.info() == Spectra::CompInfo::Successful};
}

}  // namespace elsa

#else

elsa::Eigenpairs elsa::largest_eigenvalues(const std::function<Vector(const Vector&)>&,
                                           Eigen::Index, Eigen::Index) {
  throw std::invalid_argument(
      "modes need the headers of Spectra, and this Elsa was built without. See notes/building.md");
}

#endif
