// A run's folder, read without its case being meshed or solved again. Each part is read when it is
// first asked for. Whatever is missing or damaged throws std::invalid_argument.
#pragma once

#include "apps/store/checkpoint.hpp"
#include "apps/store/folder.hpp"

namespace elsa {

class StoredRun {
 public:
  explicit StoredRun(Path folder) : folder_(std::move(folder)) {}

  /// That of a run in progress, whose writer lends what it has in memory.
  StoredRun(Path folder, const Run& run, std::shared_ptr<const Checkpoint> checkpoint)
      : folder_(std::move(folder)),
        checkpoint_(std::move(checkpoint)),
        case_(run.as_run()),
        d_(run.passes() != nullptr ? nullptr : run.solution().d) {}

  [[nodiscard]] const Path& folder() const { return folder_; }
  [[nodiscard]] bool has(const std::string& file) const { return exists(folder_ / file); }

  [[nodiscard]] const Checkpoint& checkpoint() const;
  [[nodiscard]] Status status() const { return checkpoint().status; }
  [[nodiscard]] std::optional<std::string> why_unfinished() const;
  [[nodiscard]] std::vector<std::string> warnings() const;

  [[nodiscard]] std::string case_text() const;
  [[nodiscard]] const Case& as_run() const;
  void check_case_is_unedited() const;  ///< or throws std::invalid_argument

  /// Of the fields at a time, since the mesh may change.
  [[nodiscard]] std::shared_ptr<const Discretisation> discretisation(double t) const;

  /// The error of a result, if an accuracy has governed the run. `probe` may be a mode's number.
  [[nodiscard]] std::optional<double> error_of(const std::string& table, const std::string& column,
                                               long probe = 0) const;

  /// A result for people: with its error bar, or else in this format.
  [[nodiscard]] std::string shown(const std::string& column, double value, const char* format,
                                  long mode = 0) const;

  /// The output times, and the solution at each. A pressure that jumps between cells comes back as
  /// its means.
  [[nodiscard]] std::vector<double> times() const;
  [[nodiscard]] Solution solution(std::size_t frame) const;

  /// The state that it has got to, without a pressure.
  [[nodiscard]] Solution last() const;

  /// The real part of a mode, counted from 1.
  [[nodiscard]] Solution mode(std::size_t number) const {
    return read_fields(mode_file(number), 0, true);
  }

  /// All of a table; those of its rows that have the last time; and a few thousand for a plot.
  [[nodiscard]] Table table(const std::string& file) const { return read_csv(folder_ / file); }
  [[nodiscard]] Table ending(const std::string& file) const { return last_rows(folder_ / file); }
  [[nodiscard]] Table thinned_history() const { return thinned_rows(folder_ / history_file); }

  /// That of the history, and then the summary.
  [[nodiscard]] Record last_row() const;

 private:
  [[nodiscard]] Path needed(const std::string& file) const;
  [[nodiscard]] Solution read_fields(const std::string& file, double t, bool has_pressure) const;

  Path folder_;
  mutable std::shared_ptr<const Checkpoint> checkpoint_;
  mutable std::shared_ptr<const Case> case_;
  mutable std::shared_ptr<const Discretisation> d_;
  mutable std::pair<long, std::size_t> mesh_of_d_;  ///< its pass, and its place in that one's plan
};

/// The last solution of the run that the case's initial.from names, if it names one.
std::optional<Solution> solution_to_start_from(const Case& c);

/// A few numbers, which tell whether that is still the same.
std::string mark_of(const std::optional<Solution>& start);

/// Nothing if the run in the folder has to begin again.
std::optional<Checkpoint> checkpoint_to_resume(const Path& folder);

/// Fits the case to the run that it continues: its end, and the steps that it damps. The checkpoint
/// gets its new settings. Throws std::invalid_argument, naming what has changed, if it cannot.
void continue_case(const Path& folder, Checkpoint& saved, Case& c);

/// Runs an action of resuming, and adds to its complaint what else can be done.
void blame_checkpoint(const Path& folder, const std::function<void()>& action);

}  // namespace elsa
