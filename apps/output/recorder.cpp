#include "apps/output/recorder.hpp"

#include <fmt/format.h>

#include "apps/common/program.hpp"
#include "apps/common/warnings.hpp"
#include "apps/output/snapshot.hpp"

namespace elsa {
namespace {

constexpr double seconds_between_saves = 30;

}  // namespace

Recorder::Recorder(const Case& c, const Simulation& simulation, Columns& columns,
                   const SteadyWatch& steady, const WallForces& forces, const RunFolder& folder,
                   RunState& state)
    : case_(c),
      simulation_(simulation),
      d_(simulation.discretisation()),
      folder_(folder),
      state_(state),
      columns_(columns),
      steady_(steady),
      forces_(forces),
      locator_(d_.mesh),
      tables_(folder.path(), state.file_lengths),
      frames_(c, folder.path(), locator_, tables_, state),
      mesh_file_(c.mesh_file.empty() ? "" : read_file(c.mesh_file)),
      last_save_(seconds_since_start()) {}

void Recorder::begin() {
  // The first row may yet find bad input. Then a checkpoint with no frames goes first, so that a
  // kill at any later moment leaves a folder that says "begin again".
  const Moment start(d_, state_.history.now());
  const Record first_row = columns_.row(start, {});
  for (const Line& line : case_.output.lines) line_rows(start, locator_, line, case_.exact);
  save();
  for (const Path& result : folder_.results()) {
    if (result.filename() != case_copy && result.filename() != mesh_copy) remove_all(result);
  }
  copy_case();
  write_rows(first_row, start);
  frames_.write(start);
  save();
  whole_ = state_;
}

void Recorder::go_on() {
  const long levels = state_.history.steps + 1;
  std::map<std::string, long> rows{{"history.csv", levels},
                                   {"probes.csv", levels * std::ssize(case_.output.probes)}};
  for (const Line& line : case_.output.lines)
    rows["line-" + line.name + ".csv"] = std::ssize(state_.output_times) * std::ssize(line.points);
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

void Recorder::on_step(const History& history, const Step& step, const Decision& decision) {
  const MhdSystem& system = simulation_.system();
  const StepFacts facts{history.steps,
                        step.tau,
                        step.stage.iterations,
                        decision.error_estimate,
                        update_balance(state_.balance, d_, system, step),
                        forces_.measure()};
  const Moment moment(d_, history.now(), total_pressure(d_, system.pressures()));
  write_rows(columns_.row(moment, facts), moment);
  frames_.write_passed(moment, history.now().t >= case_.time.end || steady_.wants_stop());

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
