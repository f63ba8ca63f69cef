// Says what the method has chosen, and warns where it cannot be trusted.
#pragma once

#include <set>

#include "apps/base/doubts.hpp"
#include "apps/base/names.hpp"
#include "mhd/simulation.hpp"
#include "mhd/step/automatic.hpp"

namespace elsa {

class MethodWatch final : public Observer {
 public:
  /// Spells a setting in the program's own way.
  using Spelling = std::function<std::string(const std::string& setting, const std::string& value)>;

  /// `scheme` is the word by which the user chose it.
  MethodWatch(const Simulation& simulation, SchemeWord scheme, Spelling setting, Doubts& doubts);

  /// What to try after a StepFailure.
  [[nodiscard]] std::string advice() const;

  void on_guess(const Implicit& equation, const State& guess) override;
  void on_iterate(int k, const State& z, const std::vector<double>& changes) override;
  void on_decision(const History& history, const Step& step, const Decision& decision) override;
  void on_step(const History& history, const Step& step, const Decision& decision) override;

 private:
  void report_choice();
  void check_rule(const Step& step);
  void tell_choice(const std::string& text) { doubts_.add({Doubt::Kind::choice, text, text}); }

  const Method& method_;
  const Problem& problem_;
  const AutomaticSystem* automatic_;  ///< none under the paper's rule (6)
  SchemeWord scheme_;
  Spelling setting_;
  Doubts& doubts_;
  Lag lag_;
  double chi_ = 0;
  double t_ = 0;
  std::vector<double> changes_;  ///< in this step
  std::set<AutomaticSystem::Reason> told_;
  bool told_of_damping_ = false;
  long unconverged_ = 0;  ///< steps that were rejected for it
};

}  // namespace elsa
