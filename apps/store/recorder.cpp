#include "apps/store/recorder.hpp"

#include <fmt/format.h>

#include "apps/base/program.hpp"
#include "apps/base/warnings.hpp"
#include "apps/output/snapshot.hpp"

namespace elsa {
namespace {

constexpr double seconds_between_saves = 30;

}  // namespace

Recorder::Recorder(const Case& c, const Discretisation& d, Columns& columns,
                   const RunFolder& folder, RunState& state)
    : case_(c),
      d_(d),
      folder_(folder),
      state_(state),
      columns_(columns),
      psi_finder_(std::make_shared<PsiFinder>(d)),
      locator_(d_.mesh),
      tables_(folder.path(), state.file_lengths),
      frames_(c, d, folder.path(), locator_, tables_, state),
      mesh_file_(c.mesh_file.empty() ? "" : read_file(c.mesh_file)),
      last_save_(seconds_since_start()) {}

/// The checkpoint goes first, so that a kill at any later moment leaves a folder that can be used.
void Recorder::clear() {
  save();
  for (const Path& result : folder_.results()) {
    if (result.filename() != case_copy && result.filename() != mesh_copy) remove_all(result);
  }
  copy_case();
}

void Recorder::begin(const Vector& pressure, const StepFacts& facts) {
  const Moment start(d_, state_.history.now(), pressure, psi_finder_);
  const Record first_row = columns_.row(start, facts);  // it may yet find bad input
  for (const Line& line : case_.output.lines) line_rows(start, locator_, line, case_);
  clear();
  write_rows(first_row, start);
  frames_.write(start);
  save();
  whole_ = state_;
}

void Recorder::go_on() {
  const long levels = state_.history.steps + 1;
  std::map<std::string, long> rows = frames_.row_counts();
  rows.insert({{"history.csv", levels}, {"probes.csv", levels * std::ssize(case_.output.probes)}});
  tables_.roll_back(rows);
  folder_.remove_frames_from(state_.output_times.size());
  copy_case();
  frames_.write_series();
  whole_ = state_;
}

void Recorder::copy_case() const {
  if (!mesh_file_.empty()) write_file(folder_.path() / mesh_copy, mesh_file_);
  write_file(folder_.path() / case_copy, case_as_run(case_, mesh_copy));
}

void Recorder::save() {
  state_.said.insert(all_said().begin(), all_said().end());
  for (const auto& [name, length] : state_.file_lengths) flush_to_disk(folder_.path() / name);
  write_file(folder_.checkpoint(), encode(make_checkpoint(case_.fingerprint, d_.mesh, state_)));
  if (state_.output_times.size() > frames_saved_) frames_.write_series();
  flush_to_disk(folder_.path());
  frames_saved_ = state_.output_times.size();
  last_save_ = seconds_since_start();
}

void Recorder::add_step(const Vector& pressure, const StepFacts& facts, bool is_last) {
  const Moment moment(d_, state_.history.now(), pressure, psi_finder_);
  write_rows(columns_.row(moment, facts), moment);
  frames_.write_passed(moment, is_last);
  whole_ = state_;

  // A save lists every frame, so it waits for 1% more of them, or its cost would grow as their
  // square.
  const double now = seconds_since_start();
  if (state_.output_times.size() > frames_saved_ + frames_saved_ / 100 ||
      now > last_save_ + seconds_between_saves)
    save();
}

void Recorder::salvage() {
  state_ = whole_;
  try {
    save();
    note(fmt::format("the run is saved up to t = {:g}, from where --resume goes on",
                     state_.history.now().t));
  } catch (const std::exception& error) {
    note(fmt::format("the last steps could not be saved: {}", error.what()));
  }
}

void Recorder::write_rows(const Record& history_row, const Moment& moment) {
  tables_.append("history.csv", {history_row});
  tables_.append("probes.csv", probe_rows(moment, locator_, case_.output.probes));
}

}  // namespace elsa
