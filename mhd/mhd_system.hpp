// What the partitioned and the monolithic method share: the data of one step.
#pragma once

#include "mhd/discretisation.hpp"
#include "timestep/system.hpp"

namespace elsa {

/// The boundary values of a half step.
enum class BoundaryTiming : std::uint8_t {
  averaged,  ///< the mean of zₙ and the data at tₙ₊₁, so that (7) lands on the data
  sampled,   ///< the data at tₙ + τ/2, which leaves an alternating error on the boundary
};

struct SystemOptions {
  SolverKind solver = SolverKind::reuse;
  BoundaryTiming boundary = BoundaryTiming::averaged;
  double linear_reduction = 1.0 / 300;  ///< of the linear error in each sweep, with `reuse`
  double tolerance = 0;  ///< of the iteration: Newton's steps are not solved to far below it
};

struct SolvedSystem {
  const LinearSystem* system = nullptr;
  const Vector* solution = nullptr;
};

class MhdSystem : public System {
 public:
  void prepare(const Implicit& equation) override;
  [[nodiscard]] double norm(const Vector& z) const override;
  [[nodiscard]] double data_scale() const override { return forcing_norm_ / alpha_; }

  /// p⁺ and p⁻ of the last sweep. In a closed domain their first value is pinned to zero.
  [[nodiscard]] virtual State pressures() const = 0;

  /// The linear systems of the last sweep, and their solutions.
  [[nodiscard]] virtual std::vector<SolvedSystem> solved() const = 0;

  [[nodiscard]] virtual SolverCounts counts() const;
  [[nodiscard]] const State& load() const { return load_; }              ///< (f±, v)
  [[nodiscard]] const State& boundary_values() const { return given_; }  ///< of the stage

 protected:
  MhdSystem(const Discretisation& d, const SystemOptions& options) : d_(d), options_(options) {}

  /// α (z, v) + c(w ∓ B₀; z, v) + ν⁺(∇z, ∇v)
  [[nodiscard]] SparseMatrix momentum_matrix(int s, const Vector& w) const;

  [[nodiscard]] double alpha() const { return alpha_; }

  /// α (base, v) + (f±, v)
  [[nodiscard]] const Vector& known_terms(int s) const { return known_terms_[s]; }

  /// Without viscosity an exact solve conserves ‖z±‖ to round-off, which is worth the extra work.
  [[nodiscard]] double final_reduction(double asked) const {
    return d_.problem.physics.nu_plus() == 0 ? 0 : asked;
  }

  /// In place of `prepare`, for a system that forwards to another.
  void take_step_data(const MhdSystem& prepared) {
    alpha_ = prepared.alpha_;
    load_ = prepared.load_;
    given_ = prepared.given_;
  }

  const Discretisation& d_;
  const SystemOptions options_;

 private:
  double alpha_ = 1;
  double forcing_norm_ = 0;
  State load_;
  State known_terms_;
  State given_;
};

/// The total pressure (p⁺ + p⁻)/2, with zero mean if the domain is closed.
Vector total_pressure(const Discretisation& d, const State& pressures);

}  // namespace elsa
