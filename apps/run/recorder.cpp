#include "apps/run/recorder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <csignal>

#include "apps/case/document.hpp"
#include "apps/common/program.hpp"
#include "apps/draw/field_pictures.hpp"
#include "apps/draw/gnuplot.hpp"
#include "apps/run/run_page.hpp"
#include "apps/run/snapshot.hpp"
#include "apps/run/start.hpp"
#include "fem/io/vtu.hpp"
#include "fem/threads.hpp"

namespace elsa {
namespace {

constexpr double seconds_between_saves = 30;
constexpr double seconds_between_pages = 60;
constexpr double most_pictured_frames = 40;

volatile std::sig_atomic_t interrupted = 0;

}  // namespace

void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { interrupted = 1; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

Recorder::Recorder(const Case& c, const Simulation& simulation, const RunFolder& folder,
                   RunState& state)
    : case_(c),
      simulation_(simulation),
      d_(simulation.discretisation()),
      folder_(folder),
      state_(state),
      history_table_(c, d_),
      locator_(d_.mesh),
      field_lines_(d_),
      mesh_file_(c.mesh_file.empty() ? "" : read_file(c.mesh_file)),
      last_save_(seconds_since_start()),
      last_page_(last_save_) {}

void Recorder::begin() {
  // The first row may yet find bad input. Then a checkpoint with no frames goes first, so that a
  // kill at any later moment leaves a folder that says "begin again".
  const Record first_row = history_table_.row(state_.history, {});
  for (const Line& line : case_.output.lines) {
    static_cast<void>(
        Snapshot(d_, locator_, state_.history.now(), Vector()).line_rows(line, case_.exact));
  }
  save();
  for (const Path& result : folder_.results()) {
    if (result.filename() != case_copy && result.filename() != mesh_copy) remove_all(result);
  }
  copy_case();
  write_rows(first_row, Vector());
  write_frame(state_.history.now(), Vector());
  save();
}

void Recorder::go_on() {
  folder_.roll_back(state_.file_lengths, state_.output_times.size());
  copy_case();
  write_series();
}

void Recorder::copy_case() const {
  Entry document = case_.document;
  if (!mesh_file_.empty()) {
    write_file(folder_.path() / mesh_copy, mesh_file_);
    apply_setting(document, std::string("mesh.file=") + mesh_copy);
  }
  apply_setting(document, "method.solver=" + name_of(case_.method.solver));
  write_file(folder_.path() / case_copy,
             fmt::format("# As run by Elsa {}.\n{}", version(), to_toml(document)));
}

void Recorder::save() {
  for (const auto& [name, length] : state_.file_lengths) flush_to_disk(folder_.path() / name);
  write_file(folder_.checkpoint(), encode(make_checkpoint(case_.fingerprint, d_.mesh, state_)));
  flush_to_disk(folder_.path());
  frames_saved_ = state_.output_times.size();
  last_save_ = seconds_since_start();
}

void Recorder::on_step(const History& history, const Step& step, const Decision& decision) {
  const MhdSystem& system = simulation_.system();
  state_.rate_of_change = rate_of_change(history, system);
  const StepFacts facts{step.tau, step.stage.iterations, decision.error_estimate,
                        update_balance(state_.balance, d_, system, step)};
  const Vector pressure = total_pressure(d_, system.pressures());
  write_rows(history_table_.row(history, facts), pressure);
  write_frames(pressure);

  const double now = seconds_since_start();
  if (state_.output_times.size() > frames_saved_ || now > last_save_ + seconds_between_saves)
    save();
  if (now > last_page_ + seconds_between_pages) {
    write_run_page(case_, folder_.path(), state_);
    last_page_ = seconds_since_start();
  }
}

bool Recorder::is_steady() const {
  return state_.rate_of_change >= 0 && state_.rate_of_change < case_.time.steady;
}
bool Recorder::wants_stop() const { return interrupted != 0 || is_steady(); }

void Recorder::append(const std::string& file, const Table& rows) {
  if (rows.empty()) return;
  long& length = state_.file_lengths[file];
  std::string text = length == 0 ? rows[0].header() : "";
  for (const Record& row : rows) text += row.row();
  if (length == 0) {
    write_file(folder_.path() / file, text);
  } else {
    append_to_file(folder_.path() / file, text);
  }
  length += std::ssize(text);
}

void Recorder::write_rows(const Record& history_row, const Vector& pressure) {
  append("history.csv", {history_row});
  append("probes.csv",
         Snapshot(d_, locator_, state_.history.now(), pressure).probe_rows(case_.output.probes));
}

/// For each output time that the last step has passed, and at the end of the run.
void Recorder::write_frames(const Vector& pressure) {
  const Level& now = state_.history.now();
  const double every = case_.output.every;
  const double slack = 1e-6 * std::min(every, now.t - state_.history.levels[1].t);
  const double done = std::max(state_.output_times.back(), state_.history.levels[1].t);
  for (auto k = static_cast<long>((done + slack - case_.time.start) / every) + 1;; ++k) {
    const double t = case_.time.start + static_cast<double>(k) * every;
    if (t > now.t + slack) break;
    write_frame(t > now.t - slack ? now : Level{t, extrapolate(state_.history, t)}, pressure);
  }
  const bool is_last = now.t >= case_.time.end || is_steady();
  if (is_last && state_.output_times.back() < now.t) write_frame(now, pressure);
}

void Recorder::write_frame(const Level& level, const Vector& pressure) {
  const std::size_t frame = state_.output_times.size();
  const Snapshot snapshot(d_, locator_, level, pressure);
  write_file(folder_.path() / frame_file(frame), snapshot.vtu());
  for (const Line& line : case_.output.lines)
    append("line-" + line.name + ".csv", snapshot.line_rows(line, case_.exact));
  state_.output_times.push_back(level.t);
  write_series();

  // A run to a steady state does not know how long it will be, and thins its pictures as it goes.
  const double last_time = case_.time.steady > 0 ? level.t : case_.time.end;
  const double frames = (last_time - case_.time.start) / case_.output.every;
  const auto stride =
      static_cast<std::size_t>(std::max(1.0, std::ceil(frames / most_pictured_frames - 1e-6)));
  if (!has_gnuplot() || (frame % stride != 0 && level.t < case_.time.end && !is_steady())) return;
  make_folder(folder_.path() / picture_folder);
  const std::vector<Picture> pictures =
      field_pictures(d_, field_lines_, level, frame_picture(frame));
  run_both([&](int first) {
    for (std::size_t i = first; i < pictures.size(); i += 2) {
      draw(pictures[i], d_.mesh, folder_.path());
      remove_sources(pictures[i], folder_.path());
    }
  });
}

void Recorder::write_series() const {
  std::vector<TimedFile> series;
  series.reserve(state_.output_times.size());
  for (const double t : state_.output_times) series.push_back({t, frame_file(series.size())});
  write_file(folder_.path() / "fields.pvd", to_pvd(series));
}

}  // namespace elsa
