// Measures the fields on a mesh that has layers, for the cells that it had before them.
#pragma once

#include "fem/mesh/adapt.hpp"
#include "mhd/adapt/singular_points.hpp"
#include "mhd/solution.hpp"

namespace elsa {

class Surveyor {
 public:
  /// `parents` has the cell that each was cut from. Keeps a reference to d.
  Surveyor(const Discretisation& d, const std::vector<int>& parents,
           const SingularPoints& singular);

  /// One for each of those parents.
  [[nodiscard]] const std::vector<Wish>& places() const { return places_; }

  /// In each place, a column each for u, b and T. A place takes on some of its neighbours' errors,
  /// since a layer may lie a little elsewhere on the next mesh.
  [[nodiscard]] Eigen::MatrixX3d errors(const State& z) const;

  /// In each place, how many times too coarse it is to show a tearing mode that might grow faster
  /// than this.
  [[nodiscard]] Vector hidden_layers(const Solution& state, double least_growth) const;

  /// The largest |u| and |b|, and the range of T. Here and above, what lies near a singular point
  /// counts less.
  [[nodiscard]] Vector3 sizes(const State& z) const;

  /// At most a few thousand points at which the error is likely to be largest, one in a cell.
  [[nodiscard]] std::vector<std::pair<int, QuadraturePoint>> samples() const;

 private:
  [[nodiscard]] std::vector<bool> cells_of_layers() const;

  const Discretisation& d_;
  std::vector<int> parents_;
  std::vector<Wish> places_;
  Estimator estimator_;
  Vector node_weights_;
};

}  // namespace elsa
