#include "fem/solve/compact_lu.hpp"

#include <algorithm>
#include <limits>

namespace elsa::internal {
namespace {

/// v brought to size 1, well inside the range of a float. The scale takes up its size.
Eigen::VectorXf shrink(const Vector& v, double& scale) {
  const double size = std::max(v.lpNorm<Eigen::Infinity>(), std::numeric_limits<double>::min());
  scale *= size;
  return (v * (1 / size)).cast<float>();
}

}  // namespace

CompactLu::CompactLu(SparseLu&& lu) {
  TriangularRows factor;  // each in turn: fresh memory is slow, and slower for two threads at once
  {
    const SparseLu taken = std::move(lu);  // freed early, which lowers the peak of memory
    pivots_ = taken.pivots();
    taken.copy_lower_times_diagonal(factor);
    lower_ = Panels(factor);
    taken.copy_upper_transposed(factor);
  }
  upper_ = Panels(factor);
}

Vector CompactLu::solve(const Vector& weighted) const {
  double scale = 1;
  const Eigen::VectorXf b = shrink(weighted, scale);
  Eigen::VectorXf y(b.size());
  for (int k = 0; k < y.size(); ++k) y[k] = b[pivots_.rows[k]];
  lower_.solve(y);
  y = shrink(y.cast<double>().cwiseQuotient(pivots_.diagonal), scale);
  upper_.solve_transposed(y);

  Vector x(y.size());
  for (int k = 0; k < x.size(); ++k) x[pivots_.columns[k]] = y[k];
  x.array() *= scale * pivots_.column_scale.array();
  return x;
}

}  // namespace elsa::internal
