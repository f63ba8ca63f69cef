// The two nonlinear solvers behind one system. It stops on an estimate of the distance to the
// limit, for u and b each, and with Nonlinear::automatic it chooses between them in every step.
// It also keeps the flux that conductors trap, and adds the terms against false modes.
#pragma once

#include "mhd/step/distance.hpp"
#include "mhd/step/trapped_flux.hpp"

namespace elsa {

class AutomaticSystem final : public MhdSystem {
 public:
  /// Why the latest sweep was of its kind.
  enum class Reason : std::uint8_t {
    asked_for,
    weak_lag,        ///< χ < ½, so the partitioned iteration is the cheaper
    strong_lag,      ///< Newton's method, which is cheaper from χ = ½ on
    added_term,      ///< Newton's method, for a term, a wall or heat that only it can take
    slow_iteration,  ///< Newton's method took over from sweeps that crawled
    newton_failed,   ///< the partitioned iteration took over
    no_room,         ///< partitioned, since Newton's method would not fit in memory
  };

  AutomaticSystem(const Discretisation& d, const Method& method);

  void prepare(const Implicit& equation) override;
  State sweep(const State& lagged) override;
  void finish(State& z, double reduction) override;

  /// The distances of u, b and any T from the limit, each over its own size.
  std::vector<double> changes(const State& z, const State& lagged) override;

  /// These two are empty until a solver has been chosen.
  [[nodiscard]] State pressures() const override;
  [[nodiscard]] std::vector<SolvedSystem> solved() const override;

  [[nodiscard]] SolverCounts counts() const override;

  [[nodiscard]] bool uses_newton() const { return newton_ && in_use_ == newton_.get(); }
  [[nodiscard]] Reason reason() const { return reason_; }

 private:
  void use(Nonlinear solver, Reason reason, const Implicit& equation);
  [[nodiscard]] bool crawls() const;
  State sweep_by_choice(const State& lagged);
  State newton_or_fallback(const State& lagged);
  void hold_flux(const State& push);
  void renew_stabilisation(const State& z);

  Lag lag_;
  TrappedFlux trapped_;
  Pieces stabilisation_;
  std::unique_ptr<MhdSystem> partitioned_;
  std::unique_ptr<MhdSystem> newton_;
  MhdSystem* in_use_ = nullptr;
  Reason reason_ = Reason::asked_for;

  double chi_ = 0;
  double rounding_ = 0;
  State fallback_;  ///< where the partitioned iteration would go on from
  DistanceToLimit distance_;
};

}  // namespace elsa
