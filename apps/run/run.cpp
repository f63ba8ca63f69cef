// What all kinds of run share. start.cpp begins one, and march.cpp or still.cpp takes its steps.
#include "apps/run/run.hpp"

namespace elsa {

bool Run::step(const Observers& observers) {
  if (is_finished()) return false;
  row_.reset();
  facts_.reset();
  if (simulation_) {
    march(observers);
  } else if (search_) {
    approach_steady_state();
  } else {
    search_for_modes(case_->modes.value_or(ModePlan()));
  }
  if (!simulation_ && is_finished()) facts_ = facts_of_still();
  return true;
}

bool Run::is_finished() const {
  if (simulation_) return simulation_->time() >= case_->time.end || has_settled();
  return !search_ && (!case_->modes || !modes_.empty());
}

const std::optional<Record>& Run::row() const {
  if (facts_ && !row_) row_ = columns_->row(Moment(solution()), *facts_);
  return row_;
}

RunState Run::state() const {
  History history = simulation_ ? simulation_->history() : start_at(0, still_.z);
  if (!simulation_ && !search_) history.steps = history.iterations = std::ssize(newton_steps_);
  return {std::move(history),
          balance_,
          steadiness_,
          {doubts().begin(), doubts().end()},
          simulation_ ? simulation_->last_solved() : SolvedEquation()};
}

}  // namespace elsa
