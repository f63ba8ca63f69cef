// index.html of a run. It leads with the physics, and is renewed as the run goes.
#pragma once

#include "apps/pages/film.hpp"
#include "apps/pages/page.hpp"
#include "apps/store/checkpoint.hpp"
#include "apps/store/verdicts.hpp"
#include "mhd/stability/modes.hpp"

namespace elsa {

class RunPage final : public Observer {
 public:
  /// It reads the run's files, so it must see each step after they have been written.
  RunPage(const Case& c, const Discretisation& d, Path folder, const RunState& state,
          bool has_pictures);

  void on_step(const History& history, const Step& step, const Decision& decision) override;

  void show_modes(ModeSearch search) { modes_ = std::move(search); }

  /// These two never throw.
  void finish(const std::vector<Judgement>& verdicts);
  void break_off(const std::string& reason);

 private:
  void write(const std::function<void(Page&)>& add_outcome, bool is_running);
  void add_flow(Page& page);
  [[nodiscard]] State first_state() const;
  void add_solver(Page& page, const std::map<std::string, std::string>& said) const;

  const Case& case_;
  const Discretisation& d_;
  Path folder_;
  const RunState& state_;
  bool has_pictures_;
  Film film_;
  ModeSearch modes_;
  bool is_announced_ = false;
  double next_time_;  ///< in seconds
};

Outcomes outcomes_of(const std::vector<Judgement>& verdicts);

/// Those among all that a run has said.
std::vector<std::string> warnings_in(const std::map<std::string, std::string>& said);

/// Such as "80 steps of … to t = 20, on 2048 triangles …".
std::string describe_run(const Case& c, const History& history);

}  // namespace elsa
