// What all kinds of run share. start.cpp begins one, and march.cpp or still.cpp takes its steps.
#include "apps/run/run.hpp"

#include <fmt/ranges.h>

#include "apps/output/snapshot.hpp"

namespace elsa {
namespace {

std::string with_suspects(const std::string& failure, const Case& c) {
  if (failure.empty() || c.source_keys.empty()) return failure;
  return fmt::format(
      "{}. Check {} too: a term that uses the fields can make the problem ill-posed, or its "
      "solution blow up, and a jump such as sign(ux) needs smoothing, as by tanh",
      failure, fmt::join(c.source_keys, ", "));
}

}  // namespace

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
  } else if (!advance_pass(observers)) {
    return true;
  }
  if (simulation_) return true;
  facts_ = is_finished() ? std::optional(facts_of_still()) : std::nullopt;
  row_.reset();
  return true;
}

/// False if the pass has failed, and a finer one is to follow.
bool Run::advance_pass(const Observers& observers) {
  try {
    advance(observers);
  } catch (const std::runtime_error& error) {
    if (pass() > 1 && dynamic_cast<const EndlessChange*>(&error) != nullptr) throw;
    passes_->fail();
    if (passes_->has_next()) return false;
    throw;
  }
  if (simulation_) passes_->observe(*simulation_, row().value(), *columns_, has_ended_pass());
  if (!simulation_ && has_ended_pass()) passes_->observe(still_, modes_, *columns_);
  if (!simulation_ && has_ended_pass()) facts_ = facts_of_still();
  follow_summary(passes_->tracks());
  if (has_ended_pass()) passes_->add_summary(solution().t);
  if (has_ended_pass()) conclude_pass();
  return true;
}

void Run::advance(const Observers& observers) try {
  if (simulation_) {
    march(observers);
  } else if (search_) {
    approach_steady_state();
  } else {
    search_for_modes(case_->modes.value_or(ModePlan()));
  }
} catch (const NoValue&) {
  throw;
} catch (const std::runtime_error& error) {
  if (case_->source_keys.empty()) throw;
  throw std::runtime_error(with_suspects(error.what(), *case_));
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
  return reason.empty() && passes_ ? with_suspects(passes_->shortfall(), *case_) : reason;
}

const std::optional<Record>& Run::row() const {
  if (!facts_ || row_) return row_;
  StepFacts facts = *facts_;
  facts.is_judged = has_ended_pass();
  row_ = columns_->row(Moment(solution()), facts);
  return row_;
}

Table Run::rows_of(const std::string& table) const {
  const OutputPlan& output = case_->output;
  if (table == "history") return {row().value()};
  if (table == "modes" && case_->modes) return mode_rows(modes_);
  const Moment moment(solution());
  if (table == "spectrum" && output.spectrum)
    return spectrum_rows(moment, EnergySpectrum(moment.d));
  const ProbeLocator locator(moment.d.mesh);
  if (table == "probes" && !output.probes.empty())
    return probe_rows(moment, locator, output.probes);
  for (const Line& line : output.lines) {
    if (table == "line-" + line.name) return line_rows(moment, locator, line, *case_);
  }
  refuse_table(table, *case_);
}

void Run::follow_summary(std::vector<Track>& tracks) const {
  tracks.resize(case_->output.summary.size());
  std::map<std::string, Table> tables;
  for (std::size_t k = 0; k < tracks.size() && facts_; ++k) {
    const Selection& s = case_->output.summary[k];
    if (!s.follows_steps() && (s.during || !has_ended_pass())) continue;
    if (!tables.contains(s.table)) tables[s.table] = rows_of(s.table);
    follow(s, tables[s.table], *case_, tracks[k]);
  }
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
