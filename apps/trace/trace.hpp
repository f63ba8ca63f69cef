// --trace: the algorithm tells what it does, with the equation numbers of notes/method.md.
#pragma once

#include "mhd/simulation.hpp"

namespace elsa {

class Trace final : public Observer {
 public:
  explicit Trace(const Simulation& simulation)
      : system_(simulation.system()),
        method_(simulation.method()),
        history_(simulation.history()) {}

  void on_guess(const Implicit& equation, const State& guess) override;
  void on_iterate(int k, const State& z, const std::vector<double>& changes) override;
  void on_decision(const History& history, const Step& step, const Decision& decision) override;

 private:
  [[nodiscard]] std::string norms(const State& z) const;

  const System& system_;
  const Method& method_;
  const History& history_;
  State last_;                 ///< iterate
  bool single_sweep_ = false;  ///< the step is one of BDF2-AB2
};

}  // namespace elsa
