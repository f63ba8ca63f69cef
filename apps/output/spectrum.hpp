// The energies in shells of wavenumber, on a periodic rectangle.
#pragma once

#include "apps/base/csv.hpp"
#include "apps/output/quantities.hpp"

namespace elsa {

/// Shell s holds the waves whose |k| is nearest to s times this: 2π over the longest period.
double shell_width(const Problem& problem);

class EnergySpectrum {
 public:
  explicit EnergySpectrum(const Discretisation& d);

  [[nodiscard]] int shell_count() const { return shell_count_; }

  /// A row for each shell. They add up to the energies of history.csv.
  [[nodiscard]] Table rows(const Moment& moment) const;

 private:
  [[nodiscard]] Vector shells_of(const Vector& field) const;
  [[nodiscard]] int shell_of(int i, int j) const;

  const Discretisation& d_;
  Vector2 lengths_;
  std::array<int, 2> counts_{};  ///< of the samples in each direction
  SparseMatrix sampling_;        ///< from nodal values to those at the samples
  double width_;
  int shell_count_ = 0;
};

}  // namespace elsa
