// A field h without current, such as the one that circles a conducting rod, never decays: (b, h)
// changes only by the sources. The discrete h has a little current, and at a large νₘ would be gone
// in no time. So b's equation gains the load μ (h, w), with the multiplier μ that keeps (b, h)
// right.
#pragma once

#include "mhd/boundary/harmonic.hpp"
#include "mhd/terms.hpp"
#include "timestep/system.hpp"

namespace elsa {

class TrappedFlux {
 public:
  explicit TrappedFlux(const Discretisation& d);

  [[nodiscard]] bool exists() const { return h_.fields.cols() > 0; }

  /// Takes a step's equation and load, and returns the load of a first guess at μ.
  State begin(const Implicit& equation, const State& load);

  /// Gives an iterate its right flux. Returns what must join the load, for the next one to have it.
  State correct(State& z) const;

 private:
  [[nodiscard]] Vector b_of(const Vector& x) const;  ///< in the plane

  /// A multiple of each column, as the part in the plane of b, in z±.
  [[nodiscard]] State as_field(const Eigen::MatrixXd& columns, const Vector& multiples) const;

  const Discretisation& d_;
  const HarmonicFields& h_;
  Eigen::MatrixXd weighted_;  ///< M h
  Terms users_;               ///< the added terms, which may be real sources
  double t_ = 0;
  double alpha_ = 0;
  Vector wanted_;  ///< (b, h)
};

}  // namespace elsa
