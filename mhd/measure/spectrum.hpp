// The energies in shells of wavenumber, on a periodic rectangle.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

/// Shell s holds the waves whose |k| is nearest to s times this: 2π over the longest period.
double shell_width(const Problem& problem);

/// Whether the mesh fills a rectangle that is periodic in at least so many directions.
bool is_periodic_rectangle(const Problem& problem, int directions);

class EnergySpectrum {
 public:
  /// Throws std::invalid_argument unless the domain is a rectangle that is periodic in x, y or
  /// both.
  explicit EnergySpectrum(const Discretisation& d);

  [[nodiscard]] int shell_count() const { return shell_count_; }
  [[nodiscard]] double wavenumber(int shell) const { return shell * width_; }

  /// The energy of a field, such as u, in each shell. They add up to ½‖field‖².
  [[nodiscard]] Vector of(const Vector& field) const;

 private:
  [[nodiscard]] int shell_of(int i, int j) const;

  std::vector<int> periodic_;
  Vector2 lengths_;
  std::array<int, 2> counts_{};  ///< of the samples in each direction
  SparseMatrix sampling_;        ///< from nodal values to those at the samples
  double width_ = 0;
  int shell_count_ = 0;
};

}  // namespace elsa
