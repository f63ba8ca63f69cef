// A case in progress: it marches, or finds a steady state or modes. It touches no file and prints
// nothing, so any number of runs can go on side by side.
//
//     Run run(read_case("cavity.toml"));
//     while (run.step()) use(run.solution());
#pragma once

#include <memory>
#include <optional>

#include "apps/output/columns.hpp"
#include "apps/run/cautions.hpp"
#include "apps/run/passes.hpp"
#include "apps/run/stability_check.hpp"
#include "apps/trace/method_watch.hpp"
#include "mhd/measure/balance.hpp"
#include "mhd/measure/steadiness.hpp"
#include "mhd/stability/steady.hpp"

namespace elsa {

/// All that a run needs, beside its case, in order to go on.
struct RunState {
  History history;
  EnergyBalance balance;
  Steadiness steadiness;
  std::vector<Doubt> doubts;
  SolvedEquation solved = {};  ///< the last one
  PassState passes = {};
};

class Run {
 public:
  /// `from` is the last solution of the run that initial.from names. With `saved`, a march goes on
  /// from where it was. Throws std::invalid_argument if the case cannot be run.
  explicit Run(Case given, const std::optional<Solution>& from = std::nullopt,
               const RunState* saved = nullptr);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  /// A step in time, a Newton step toward the steady state, or the search for the modes. Where an
  /// accuracy governs, it may also be a change of the mesh, or the start of the next pass. Returns
  /// false, and does nothing, if there is no more to do.
  bool step(const Observers& observers = {});

  [[nodiscard]] bool is_finished() const;

  /// Why a finished run is not what was asked for. Empty if it is.
  [[nodiscard]] std::string shortfall() const;

  [[nodiscard]] const Solution& solution() const {
    return simulation_ ? simulation_->solution() : still_;
  }

  /// The row of history.csv for the solution. There is none until a case that does not march has
  /// finished, nor for the state that a run goes on from.
  [[nodiscard]] const std::optional<Record>& row() const;

  /// From that row. Throws std::runtime_error if it has no such column.
  [[nodiscard]] std::optional<double> value(const std::string& column) const {
    const std::optional<Record>& cells = row();
    return cells ? cells->maybe(column) : std::nullopt;
  }

  /// What a table, such as "probes", has for the solution. Throws std::runtime_error if the case
  /// has no such table.
  [[nodiscard]] Table rows_of(const std::string& table) const;

  /// If there is a row: adds its values to the track of each number of output.summary.
  void follow_summary(std::vector<Track>& tracks) const;

  [[nodiscard]] std::span<const Doubt> doubts() const { return doubts_.all(); }
  [[nodiscard]] RunState state() const;
  [[nodiscard]] const std::shared_ptr<const Case>& as_run() const { return case_; }
  [[nodiscard]] const std::vector<SteadyStep>& newton_steps() const { return newton_steps_; }
  [[nodiscard]] const std::vector<Mode>& modes() const { return modes_; }

  /// Null unless the case marches.
  [[nodiscard]] const Simulation* simulation() const { return simulation_.get(); }

  /// Null unless an accuracy governs it.
  [[nodiscard]] const Passes* passes() const { return passes_.get(); }
  [[nodiscard]] long pass() const { return passes_ ? passes_->state().number : 0; }

 private:
  const Discretisation& discretise();
  void begin(const RunState* saved = nullptr);
  void check_summary(const Record& first) const;
  void advance(const Observers& observers);
  bool advance_pass(const Observers& observers);
  void change_mesh();
  void conclude_pass();
  [[nodiscard]] bool has_ended_pass() const;
  [[nodiscard]] std::string unsteadiness() const;
  void begin_march(History history, SolvedEquation solved = {});
  void march(Observers observers);
  void check_settled_state();
  void approach_steady_state();
  bool leaves_unstable_state();
  [[noreturn]] void fail_as_unstable() const;
  void search_for_modes(const ModePlan& plan);
  [[nodiscard]] bool has_settled() const;
  [[nodiscard]] StepFacts facts_of_still() const;

  std::shared_ptr<const Case> case_;
  std::optional<Solution> from_;
  std::unique_ptr<Passes> passes_;
  Doubts doubts_;  ///< of the present pass. Nobody hears them until it proves to be the last
  std::unique_ptr<Columns> columns_;
  std::optional<StepFacts> facts_;     ///< of the row, if there is one
  mutable std::optional<Record> row_;  ///< measured when it is first asked for

  std::unique_ptr<Simulation> simulation_;
  std::unique_ptr<MethodWatch> method_watch_;
  std::unique_ptr<Cautions> cautions_;
  EnergyBalance balance_;
  Steadiness steadiness_;
  double data_settle_ = 0;  ///< the time from which the forcing and the boundary values stand still

  Solution still_;  ///< of a case that does not march
  std::unique_ptr<SteadySearch> search_;
  std::vector<SteadyStep> newton_steps_;
  std::vector<Mode> modes_;
  StabilityCheck stability_;
  std::vector<std::complex<double>> unstable_;  ///< the fastest growth of each state not kept
};

std::string describe_growth(std::complex<double> rate);

}  // namespace elsa
