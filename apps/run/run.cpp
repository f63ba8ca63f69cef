// What all kinds of run share. march.cpp has the steps in time, and still.cpp the rest.
#include "apps/run/run.hpp"

#include "apps/run/start.hpp"

namespace elsa {

Run::Run(Case given, const std::optional<Solution>& from, const RunState* saved)
    : case_(std::make_shared<Case>(std::move(given))), doubts_(case_->doubts) {
  const Case& c = *case_;
  suspect_entry(c).blame([&] {
    if (c.marches()) simulation_ = std::make_unique<Simulation>(c.problem, c.method);
    if (!c.marches()) still_.d = std::make_shared<Discretisation>(c.problem);
  });
  const Discretisation& d = simulation_ ? simulation_->discretisation() : *still_.d;
  check_data(c, d, doubts_);
  columns_ = std::make_unique<Columns>(c, d);

  if (!c.marches()) {
    still_.z = initial_state(c, d, from, doubts_);
    if (c.steady_tolerance) search_ = std::make_unique<SteadySearch>(still_, *c.steady_tolerance);
  } else if (saved != nullptr) {
    for (const Doubt& doubt : saved->doubts) doubts_.keep(doubt);
    balance_ = saved->balance;
    steadiness_ = saved->steadiness;
    begin_march(saved->history);
  } else {
    begin_march(start_at(c.time.start, initial_state(c, d, from, doubts_)));
    balance_ = begin_balance(d, solution().z);
    facts_.emplace();
  }
  // The first row shows any fault in the columns, before the work and before anything is written.
  const Record first = columns_->row(Moment(solution()), {}, facts_.has_value());
  if (facts_) row_ = first;
}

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
  return {std::move(history), balance_, steadiness_, {doubts().begin(), doubts().end()}};
}

}  // namespace elsa
