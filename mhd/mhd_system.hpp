// What the partitioned and the monolithic method share: the data of one step.
#pragma once

#include "mhd/discretisation.hpp"
#include "mhd/method.hpp"
#include "timestep/step.hpp"
#include "timestep/system.hpp"

namespace elsa {

struct SolvedSystem {
  const LinearSystem* system = nullptr;
  const Vector* solution = nullptr;
};

class MhdSystem : public System {
 public:
  void prepare(const Implicit& equation) override;
  [[nodiscard]] double norm(const Vector& z) const override;
  [[nodiscard]] double data_scale() const override { return forcing_norm_ / alpha(); }

  /// p⁺ and p⁻ of the last sweep. In a closed domain their first value is pinned to zero.
  [[nodiscard]] virtual State pressures() const = 0;

  /// The linear systems of the last sweep, and their solutions.
  [[nodiscard]] virtual std::vector<SolvedSystem> solved() const = 0;

  /// For the rest of the step, the sweeps have this beside the load.
  void push(const State& load) { known_terms_ = combine(1, known_terms_, 1, load); }

  [[nodiscard]] virtual SolverCounts counts() const;
  [[nodiscard]] const Implicit& equation() const { return equation_; }
  [[nodiscard]] const State& load() const { return load_; }              ///< (f±, v)
  [[nodiscard]] const State& boundary_values() const { return given_; }  ///< of the stage

  const History* past = nullptr;  ///< from which the steps are taken, if it is known

 protected:
  MhdSystem(const Discretisation& d, Method method) : d_(d), method_(std::move(method)) {}

  /// α (z, v) + c(w ∓ B₀; z, v) + ν⁺(∇z, ∇v)
  [[nodiscard]] SparseMatrix momentum_matrix(int s, const Vector& w) const;

  [[nodiscard]] double alpha() const { return equation_.alpha; }

  /// α (base, v) + (f±, v)
  [[nodiscard]] const Vector& known_terms(int s) const { return known_terms_[s]; }

  /// Without viscosity an exact solve conserves ‖z±‖ to round-off, which is worth the extra work.
  [[nodiscard]] double final_reduction(double asked) const {
    return d_.problem.physics.nu_plus() == 0 ? 0 : asked;
  }

  /// In place of `prepare`, for a system that forwards to another.
  void take_step_data(const MhdSystem& prepared) {
    equation_ = prepared.equation_;
    load_ = prepared.load_;
    given_ = prepared.given_;
  }

  const Discretisation& d_;
  const Method method_;
  State load_;

 private:
  Implicit equation_;
  double forcing_norm_ = 0;
  State known_terms_;
  State given_;
};

}  // namespace elsa
