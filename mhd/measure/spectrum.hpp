// The energies in shells of wavenumber, on a periodic rectangle.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

/// Shell s holds the waves whose |k| is nearest to s times this: 2π over the longest period.
double shell_width(const Problem& problem);

/// Whether the mesh fills a rectangle that is periodic in at least so many directions.
bool is_periodic_rectangle(const Problem& problem, int directions);

/// How many the mesh has waves for.
int shell_count(const Problem& problem);

class EnergySpectrum {
 public:
  /// Throws std::invalid_argument unless the domain is a rectangle that is periodic in x, y or
  /// both. By default it has the shells of its mesh.
  explicit EnergySpectrum(const Discretisation& d, int shells = 0);

  [[nodiscard]] int shell_count() const { return shell_count_; }
  [[nodiscard]] double wavenumber(int shell) const { return shell * width_; }

  /// The energy of a field, such as u, in each shell. They add up to ½‖field‖².
  [[nodiscard]] Vector of(const Vector& field) const;

 private:
  SparseMatrix sampling_;                  ///< from nodal values to those on the grid
  std::array<Vector, 2> weights_;          ///< of its lines, in each direction
  std::array<Vector, 2> numbers_;          ///< the k of the waves, if that is periodic
  std::array<Eigen::MatrixXcd, 2> waves_;  ///< from the values on a line to their amplitudes
  double width_ = 0;
  int shell_count_ = 0;
};

}  // namespace elsa
