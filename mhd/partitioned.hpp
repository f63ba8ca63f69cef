// The paper's method: z⁺ and z⁻ are solved for apart, each carried by the other's last iterate.
#pragma once

#include "mhd/mhd_system.hpp"

namespace elsa {

class SplitTerms;
struct Piece;

class PartitionedSystem final : public MhdSystem {
 public:
  /// The caller renews the pieces of any `stabilisation` before each step, in the same places.
  PartitionedSystem(const Discretisation& d, const Method& method,
                    const std::vector<Piece>* stabilisation = nullptr);

  /// Equation (5), for both signs at once.
  State sweep(const State& lagged) override;

  void finish(State& z, double reduction) override;
  [[nodiscard]] State pressures() const override;
  [[nodiscard]] std::vector<SolvedSystem> solved() const override;

 private:
  Vector solve_field(int s, const State& lagged);

  std::shared_ptr<const SplitTerms> added_;  ///< none in the paper
  std::vector<LinearSystem> systems_;
  State unknowns_;  ///< [z±, p±]
};

}  // namespace elsa
