#include "timestep/anderson.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <stdexcept>

namespace elsa {
namespace {

Vector stacked(const State& z) {
  Vector all;
  for (const Vector& group : z) {
    all.conservativeResize(all.size() + group.size());
    all.tail(group.size()) = group;
  }
  return all;
}

State unstacked(const Vector& all, State shape) {
  Eigen::Index start = 0;
  for (Vector& group : shape) {
    group = all.segment(start, group.size());
    start += group.size();
  }
  return shape;
}

/// With results gₖ and changes fₖ = gₖ − xₖ: xₖ₊₁ = gₖ − ΔG γ, where γ minimises |fₖ − ΔF γ|.
class Anderson {
 public:
  explicit Anderson(int depth) : depth_(depth) {}

  State operator()(int k, const State& lagged, const State& z) {
    const Vector g = stacked(z);
    const Vector f = g - stacked(lagged);
    if (k == 1) {  // a new step
      delta_f_.resize(f.size(), depth_);
      delta_g_.resize(f.size(), depth_);
      products_.resize(depth_, depth_);
      remembered_ = 0;
    } else {
      remember(f - last_f_, g - last_g_);
    }
    last_f_ = f;
    last_g_ = g;

    const int m = std::min(remembered_, depth_);
    if (m == 0) return z;
    // The normal equations. The decomposition drops directions that have become dependent.
    const Vector gamma = products_.topLeftCorner(m, m).completeOrthogonalDecomposition().solve(
        delta_f_.leftCols(m).transpose() * f);
    return unstacked(g - delta_g_.leftCols(m) * gamma, z);
  }

 private:
  /// Overwrites the oldest column. Columns of length 1 keep the small system well scaled.
  void remember(const Vector& delta_f, const Vector& delta_g) {
    const double length = delta_f.norm();
    if (length == 0) return;
    const int column = remembered_++ % depth_;
    delta_f_.col(column) = delta_f / length;
    delta_g_.col(column) = delta_g / length;
    for (int j = 0; j < std::min(remembered_, depth_); ++j) {
      products_(j, column) = products_(column, j) = delta_f_.col(j).dot(delta_f_.col(column));
    }
  }

  int depth_;
  int remembered_ = 0;
  Vector last_f_;
  Vector last_g_;
  Eigen::MatrixXd delta_f_;
  Eigen::MatrixXd delta_g_;
  Eigen::MatrixXd products_;  ///< ΔFᵀ ΔF
};

}  // namespace

NextIterate anderson_acceleration(int depth) {
  if (depth < 1) throw std::invalid_argument("Anderson acceleration needs a depth of at least 1");
  return Anderson(depth);
}

}  // namespace elsa
