#include "mhd/adapt/regrid.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include "mhd/stability/undetermined.hpp"
#include "mhd/terms/equations.hpp"

namespace elsa {
namespace {

/// The quantities (s, x), for the shapes s that nothing acts on.
class Conserved {
 public:
  explicit Conserved(const Discretisation& d) : d_(d) {
    const std::vector<Undetermined> all = undetermined_quantities(d);
    shapes_ = weighted_ = Eigen::MatrixXd(unknown_count(d), all.size());
    for (int k = 0; k < count(); ++k) {
      shapes_.col(k) = all[k].shape;
      weighted_.col(k) = apply_pieces(d, mass_pieces(d, 1), all[k].shape);
    }
    gram_.compute(shapes_.transpose() * weighted_);
  }

  [[nodiscard]] Eigen::Index count() const { return shapes_.cols(); }
  [[nodiscard]] State shape(int k) const { return elsasser_fields(d_, shapes_.col(k)); }
  [[nodiscard]] Vector of(const State& z) const {
    return weighted_.transpose() * unknowns_of(d_, z);
  }

  /// The multiples of the shapes that come nearest to z.
  [[nodiscard]] Vector shares_of(const State& z) const { return gram_.solve(of(z)); }

  [[nodiscard]] State with_values(const State& z, const Vector& values) const {
    return combine(1, z, 1, elsasser_fields(d_, shapes_ * gram_.solve(values - of(z))));
  }

 private:
  const Discretisation& d_;
  Eigen::MatrixXd shapes_;
  Eigen::MatrixXd weighted_;  ///< M s
  Eigen::LDLT<Eigen::MatrixXd> gram_;
};

}  // namespace

History regrid(History history, const Discretisation& from, const Discretisation& to) {
  const Transfer transfer(from, to);
  const Conserved before(from);
  const Conserved after(to);
  std::vector<Vector> values;
  for (Level& level : history.levels) {
    values.push_back(before.of(level.z));
    level.z = transfer(level.z);
  }
  project(to, history.levels);
  if (after.count() == 0 || before.count() != after.count()) return history;

  Eigen::MatrixXd old_shapes(after.count(), after.count());  // in terms of the new ones
  for (int k = 0; k < after.count(); ++k)
    old_shapes.row(k) = after.shares_of(transfer(before.shape(k)));
  for (std::size_t k = 0; k < values.size(); ++k)
    history.levels[k].z = after.with_values(history.levels[k].z, old_shapes.lu().solve(values[k]));
  return history;
}

State with_conserved_of(const Discretisation& d, const State& z, const State& other) {
  const Conserved conserved(d);
  return conserved.count() == 0 ? z : conserved.with_values(z, conserved.of(other));
}

}  // namespace elsa
