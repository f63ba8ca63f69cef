// What all kinds of run share. start.cpp begins one, and march.cpp or still.cpp takes its steps.
#include "apps/run/run.hpp"

namespace elsa {

bool Run::step(const Observers& observers) {
  if (is_finished()) return false;
  row_.reset();
  facts_.reset();
  if (!passes_) {
    advance(observers);
  } else if (passes_->has_next()) {
    passes_->begin_next();
    begin();
  } else if (simulation_ && passes_->wants_regrid(solution().t)) {
    change_mesh();
  } else {
    try {
      advance(observers);
    } catch (const std::runtime_error&) {
      passes_->fail();
      if (passes_->has_next()) return true;
      throw;
    }
    if (simulation_) passes_->observe(*simulation_, row().value(), *columns_, has_ended_pass());
    if (!simulation_ && has_ended_pass()) passes_->observe(still_, modes_, *columns_);
    if (has_ended_pass()) conclude_pass();
  }
  if (!simulation_ && is_finished()) facts_ = facts_of_still();
  return true;
}

void Run::advance(const Observers& observers) {
  if (simulation_) {
    march(observers);
  } else if (search_) {
    approach_steady_state();
  } else {
    search_for_modes(case_->modes.value_or(ModePlan()));
  }
}

/// A finer mesh would not make a flow steady that has not had the time.
void Run::conclude_pass() {
  if (!unsteadiness().empty()) return;
  passes_->conclude(doubts());
  if (!passes_->has_next()) passes_->report(doubts_);
}

bool Run::has_ended_pass() const {
  if (simulation_) return simulation_->time() >= case_->time.end || has_settled();
  return !search_ && (!case_->modes || !modes_.empty());
}

bool Run::is_finished() const { return has_ended_pass() && !(passes_ && passes_->has_next()); }

std::string Run::shortfall() const {
  const std::string reason = unsteadiness();
  return reason.empty() && passes_ ? passes_->shortfall() : reason;
}

const std::optional<Record>& Run::row() const {
  if (!facts_ || row_) return row_;
  StepFacts facts = *facts_;
  facts.is_judged = has_ended_pass();
  row_ = columns_->row(Moment(solution()), facts);
  return row_;
}

RunState Run::state() const {
  History history = simulation_ ? simulation_->history() : start_at(0, still_.z);
  if (!simulation_ && !search_) history.steps = history.iterations = std::ssize(newton_steps_);
  return {std::move(history),
          balance_,
          steadiness_,
          {doubts().begin(), doubts().end()},
          simulation_ ? simulation_->last_solved() : SolvedEquation(),
          passes_ ? passes_->state() : PassState()};
}

}  // namespace elsa
