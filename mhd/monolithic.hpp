// The limit of the partitioned iteration, found directly: z⁺ and z⁻ in one system, by Newton's
// method. It is twice the size, and does not slow down when ν and νₘ are far apart.
#pragma once

#include "mhd/mhd_system.hpp"

namespace elsa {

class MonolithicSystem final : public MhdSystem {
 public:
  explicit MonolithicSystem(const Discretisation& d, const SystemOptions& options = {});

  /// One Newton step.
  State sweep(const State& lagged) override;

  void finish(State& z, double reduction) override;
  [[nodiscard]] State pressures() const override;
  [[nodiscard]] std::vector<SolvedSystem> solved() const override {
    return {{&system_, &unknowns_}};
  }

 private:
  /// The matrices in the rows of one field.
  struct Rows {
    SparseMatrix momentum;
    std::vector<SparseMatrix> coupling;  ///< [2c + e]: how component e of z∓ carries c of z±
  };

  [[nodiscard]] std::vector<Block> blocks(const std::array<Rows, 2>& rows) const;
  [[nodiscard]] LinearSystem make_system() const;
  [[nodiscard]] int offset(int s) const { return s * d_.system_size(); }
  [[nodiscard]] State fields() const;

  LinearSystem system_;
  Vector unknowns_;  ///< [z⁺, p⁺, z⁻, p⁻]
};

}  // namespace elsa
