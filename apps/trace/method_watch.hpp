// Says what the method has chosen, and warns where it cannot be trusted.
#pragma once

#include <set>

#include "apps/base/program.hpp"
#include "mhd/step/automatic.hpp"

namespace elsa {

class MethodWatch final : public Observer {
 public:
  /// `tell` takes the remarks that are no warnings.
  MethodWatch(const Simulation& simulation, const Method& method, Spelling setting,
              std::function<void(const std::string&)> tell);

  void on_guess(const Implicit& equation, const State& guess) override;
  void on_iterate(int k, const State& z, const std::vector<double>& changes) override;
  void on_decision(const History& history, const Step& step, const Decision& decision) override;
  void on_step(const History& history, const Step& step, const Decision& decision) override;

 private:
  void report_choice(double t);
  void check_rule(const Step& step) const;

  const Method& method_;
  const Problem& problem_;
  const Physics& physics_;
  const AutomaticSystem* automatic_;  ///< none under the paper's rule (6)
  Spelling setting_;
  std::function<void(const std::string&)> tell_;
  double lambda_;
  double coupling_rate_;
  double kappa_ = 0;
  double t_ = 0;
  std::vector<double> changes_;  ///< in this step
  std::set<AutomaticSystem::Reason> told_;
  bool told_of_damping_ = false;
  long unconverged_ = 0;  ///< steps that were rejected for it
};

}  // namespace elsa
