// The limit of the partitioned iteration, found directly: u and b in one system, by Newton's
// method. It is twice the size, and does not slow down when ν and νₘ are far apart.
#pragma once

#include "mhd/mhd_system.hpp"
#include "mhd/terms.hpp"

namespace elsa {

class MonolithicSystem final : public MhdSystem {
 public:
  /// The caller renews the pieces of any `stabilisation` before each step. Only those in places
  /// that J has may come and go. If the field couples u and b weakly, they are factorised apart.
  MonolithicSystem(const Discretisation& d, const Method& method,
                   const Pieces* stabilisation = nullptr, bool couples_weakly = false);

  void prepare(const Implicit& equation) override;

  /// One Newton step.
  State sweep(const State& lagged) override;

  void finish(State& z, double reduction) override;
  [[nodiscard]] State pressures() const override;  ///< p ± r
  [[nodiscard]] std::vector<SolvedSystem> solved() const override {
    return {{&system_, &unknowns_}};
  }

 private:
  [[nodiscard]] LinearSystem make_system(bool couples_weakly) const;
  [[nodiscard]] Vector known() const;  ///< α M base + f
  void linearise();
  State solve(double reduction);

  const Terms& terms_;
  const Pieces* stabilisation_;
  Vector unknowns_;  ///< x = [u, p, b, r], and any T
  Vector accepted_;  ///< those of the last step that converged
  Pieces linear_;    ///< L, at the time of the step
  LinearSystem system_;
};

}  // namespace elsa
