#include "apps/store/writer.hpp"

#include <fmt/format.h>

#include "apps/base/program.hpp"
#include "apps/store/verdicts.hpp"
#include "timestep/step.hpp"

namespace elsa {
namespace {

constexpr double seconds_between_saves = 30;

Table newton_table(const std::vector<SteadyStep>& steps) {
  Table table;
  for (const SteadyStep& step : steps)
    table.emplace_back()
        .add("step", step.number)
        .add("step_size", step.tau)
        .add("residual", step.residual);
  return table;
}

/// Every output time has the same shells: those of the finest mesh. 0 if there is only one.
int shells_of_pass(const Run& run) {
  if (run.passes() == nullptr) return 0;
  int shells = 0;
  Problem problem = run.as_run()->problem;
  for (const PlannedMesh& planned : run.passes()->state().plan.meshes) {
    problem.mesh = planned.layered.mesh;
    shells = std::max(shells, shell_count(problem));
  }
  return shells;
}

/// The names of those that a run begins. One that goes on has its growing tables already.
std::vector<std::string> files_of(const Case& c, bool appends, long earlier_frames) {
  std::vector<std::string> files{series_file, "index.html", case_copy};
  for (const auto& [name, is_written] : {std::pair{history_file, !appends},
                                         {probes_file, !appends && !c.output.probes.empty()},
                                         {spectrum_file, c.output.spectrum},
                                         {modes_file, c.modes.has_value()},
                                         {accuracy_file, c.accuracy.governs()},
                                         {summary_file, !c.output.summary.empty()},
                                         {newton_file, c.steady_tolerance.has_value()},
                                         {mesh_copy, !c.mesh_file.empty()}}) {
    if (is_written) files.emplace_back(name);
  }
  for (const Line& line : c.output.lines) {
    if (!appends) files.push_back(line_file(line.name));
  }
  const long last =
      c.marches() ? std::lround(std::ceil((c.time.end - c.time.start) / c.output.every - 1e-6)) : 0;
  for (long k = 0; k <= earlier_frames + last; ++k) files.push_back(frame_file(k));
  for (int k = 1; c.modes && k <= c.modes->count; ++k) files.push_back(mode_file(k));
  return files;
}

}  // namespace

std::vector<Path> protect_users_files(const Path& folder, const Case& c, bool appends) {
  const std::vector<Path> results = results_in(folder);
  const std::set<Path> known(results.begin(), results.end());
  // Frames are numbered on from those that are there, whatever their spacing was.
  std::vector<std::string> names =
      files_of(c, appends, appends ? std::ranges::count(results, ".vtu", &Path::extension) : 0);
  if (exists(folder / unfinished_folder)) {
    for (const auto& entry : std::filesystem::directory_iterator(folder / unfinished_folder)) {
      if (entry.is_regular_file() && entry.path().filename() != checkpoint_file)
        names.push_back(entry.path().filename());
    }
  }
  for (const std::string& name : names) {
    if (exists(folder / name) && !known.contains(folder / name)) refuse_foreign_file(folder / name);
  }
  return results;
}

RunWriter::RunWriter(const Run& run, const Path& folder, const std::string& start)
    : run_(run),
      case_(*run.as_run()),
      folder_(folder),
      checkpoint_(std::make_shared<Checkpoint>(Checkpoint{
          case_.fingerprint,
          {case_.problem.mesh, case_.outline, case_.walls.has_field, case_.walls.are_of_format_1},
          run.state(),
          {}})),
      stored_(folder, run, checkpoint_),
      tables_(folder),
      mesh_file_(case_.mesh_file.empty() ? "" : read_file(case_.mesh_file)),
      last_save_(seconds_since_start()) {
  follow_mesh();
  checkpoint_->start = start;
  checkpoint_->settings = {case_.placing, case_.time.damped_start, case_.time.damped_start};
}

void RunWriter::follow_mesh() {
  if (d_ == run_.solution().d) return;
  d_ = run_.solution().d;
  locator_ = std::make_unique<ProbeLocator>(d_->mesh);
  if (case_.output.spectrum) spectrum_.emplace(*d_, shells_of_pass(run_));
}

void RunWriter::go_on_from(const Checkpoint& saved) {
  checkpoint_->settings = saved.settings;
  checkpoint_->start = saved.start;
  checkpoint_->output_times = output_times_ = saved.output_times;
  const long levels = checkpoint_->state.history.steps + 1;
  const long frames = std::ssize(output_times_);
  std::map<std::string, long> rows{{history_file, levels},
                                   {probes_file, levels * std::ssize(case_.output.probes)}};
  for (const Line& line : case_.output.lines)
    rows[line_file(line.name)] = frames * std::ssize(line.points);
  if (spectrum_) rows[spectrum_file] = frames * spectrum_->shell_count();
  tables_.roll_back(rows);
  if (std::ranges::count(results_in(folder_), folder_ / summary_file) > 0)  // of the shorter run
    rename(folder_ / summary_file, folder_ / earlier_summary);
  for (long frame = frames; remove(folder_ / frame_file(frame));) ++frame;
  save();
  copy_case();
}

/// Leaves only the case, and a checkpoint that says "begin again". That goes first, so that a kill
/// at any later moment leaves a folder that can be used.
void RunWriter::clear() {
  make_folder(folder_);
  save();
  for (const Path& result : results_in(folder_)) {
    const std::array kept{case_copy, mesh_copy, "index.html", "news.js"};  // an open page needs two
    if (std::ranges::count(kept, result.filename()) == 0) remove(result);
  }
  copy_case();
  tables_.append(newton_file, newton_table(run_.newton_steps()));
}

void RunWriter::copy_case() const {
  if (!mesh_file_.empty()) write_file(folder_ / mesh_copy, mesh_file_);
  write_file(folder_ / case_copy, case_as_run(case_, mesh_copy));
}

void RunWriter::add() {
  const std::optional<Record>& row = run_.row();
  if (!row) return;
  follow_mesh();
  if (run_.pass() != checkpoint_->state.passes.number) {  // it takes the place of the last
    checkpoint_->output_times = output_times_ = {};
    tables_ = GrowingTables(folder_);
  }
  const Moment now(run_.solution());
  const bool is_first = output_times_.empty();
  if (is_first) {
    for (const Line& line : case_.output.lines)
      line_rows(now, *locator_, line, case_);  // it may yet find bad input
    clear();
  }
  tables_.append(history_file, {*row});
  tables_.append(probes_file, probe_rows(now, *locator_, case_.output.probes));
  is_first ? write_frame(now) : write_passed_frames(now);
  write_modes();
  checkpoint_->state = run_.state();
  checkpoint_->output_times = output_times_;

  // A save lists every frame, so it waits for 1% more of them, or its cost would grow as their
  // square.
  if (output_times_.size() > frames_saved_ + frames_saved_ / 100 ||
      seconds_since_start() > last_save_ + seconds_between_saves)
    save();
}

/// For each output time that the last step has passed, and for its end if it is the run's last.
void RunWriter::write_passed_frames(const Moment& now) {
  const History& history = run_.simulation()->history();
  const double end = now.solution.t;
  const double every = case_.output.every;
  const double gap = std::min(every, end - history.levels[1].t);
  const double slack = step_slack(end, gap) * gap;
  const double done = std::max(output_times_.back(), history.levels[1].t);
  for (auto k = static_cast<long>((done + slack - case_.time.start) / every) + 1;; ++k) {
    const double t = case_.time.start + static_cast<double>(k) * every;
    if (t > end + slack) break;
    write_frame(t > end - slack ? now : Moment(run_.simulation()->solution_at(t)));
  }
  if (run_.is_finished() && output_times_.back() < end) write_frame(now);
}

void RunWriter::write_frame(const Moment& moment) {
  write_file(folder_ / frame_file(output_times_.size()), to_vtu(d_->space, nodal_fields(moment)));
  for (const Line& line : case_.output.lines)
    tables_.append(line_file(line.name), line_rows(moment, *locator_, line, case_));
  if (spectrum_) tables_.append(spectrum_file, spectrum_rows(moment, *spectrum_));
  output_times_.push_back(moment.solution.t);
}

void RunWriter::write_modes() const {
  for (std::size_t k = 0; const Mode& mode : run_.modes())
    write_file(folder_ / mode_file(++k), to_vtu(d_->space, nodal_fields(mode)));
  if (!run_.modes().empty()) write_file(folder_ / modes_file, to_csv(run_.rows_of("modes")));
}

void RunWriter::write_series() const {
  std::vector<TimedFile> series;
  series.reserve(checkpoint_->output_times.size());
  for (const double t : checkpoint_->output_times) series.push_back({t, frame_file(series.size())});
  write_file(folder_ / series_file, to_pvd(series));
}

void RunWriter::save() {
  checkpoint_->state.doubts.assign(run_.doubts().begin(), run_.doubts().end());
  tables_.flush();
  write_file(folder_ / checkpoint_file, encode(*checkpoint_));
  if (checkpoint_->output_times.size() > frames_saved_) write_series();
  flush_to_disk(folder_);
  frames_saved_ = checkpoint_->output_times.size();
  last_save_ = seconds_since_start();
}

void RunWriter::finish(const std::string& failure) {
  if (run_.passes() != nullptr && !output_times_.empty() && run_.is_finished()) {
    checkpoint_->state.passes = run_.passes()->state();  // a resumed run may have judged it anew
    write_file(folder_ / accuracy_file, to_csv(accuracy_table(checkpoint_->state.passes.present)));
  }
  if (run_.is_finished() && !case_.output.summary.empty()) {
    write_file(folder_ / summary_file, to_csv({summary_of(stored_)}));
    remove(folder_ / earlier_summary);
  }
  checkpoint_->status = failure.empty() ? Status::finished : Status::stopped;
  checkpoint_->reason = failure;
  save();
}

bool RunWriter::salvage(const std::string& failure) {
  const bool has_result = !checkpoint_->output_times.empty();
  if (!has_result && (case_.marches() || folder_.filename() == unfinished_folder)) return false;
  try {
    if (!has_result) clear();
    finish(failure);
  } catch (const std::exception& error) {
    note(fmt::format("the last steps could not be saved: {}", error.what()));
    return true;
  }
  if (case_.marches())
    note(fmt::format("the run is saved up to t = {:g}, from where --resume goes on",
                     checkpoint_->state.history.now().t));
  return true;
}

}  // namespace elsa
