// `elsa run`: begins a case or resumes it, and writes its results.
#include <fmt/format.h>

#include "apps/base/memory.hpp"
#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/commands/commands.hpp"
#include "apps/pages/run_page.hpp"
#include "apps/store/writer.hpp"
#include "apps/trace/spectators.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

void protect_results(const Path& folder, const std::vector<Path>& results, const Request& request) {
  const bool has_checkpoint = exists(folder / checkpoint_file);
  if (request.overwrite || (request.resume && has_checkpoint) ||
      (results.empty() && !has_checkpoint))
    return;
  std::string found = has_checkpoint ? checkpoint_file : case_copy;
  if (exists(folder / history_file)) found = history_file;
  throw std::invalid_argument(
      fmt::format("{} exists already{}--overwrite to replace the results, or choose another --out",
                  (folder / found).string(),
                  has_checkpoint ? ". Add --resume to go on with that run, "
                                 : ", with no checkpoint beside it. Add "));
}

/// If it has not, a note says why.
bool has_comparable_passes(const Checkpoint& saved, const Case& c, const std::string& start) {
  const bool has_same_times = saved.state.passes.times == times_of(c);
  if (has_same_times && saved.start == start) return true;
  note(
      fmt::format("{} has changed, so the earlier passes cannot be compared with later ones, and "
                  "the run begins again",
                  has_same_times ? "the run of initial.from" : "[time]"));
  return false;
}

void tell_user(const Doubt& doubt) {
  doubt.kind == Doubt::Kind::choice ? fmt::print("{}\n", doubt.text) : tell(doubt);
}

void print_opening(const Case& c, const Discretisation& d, const std::optional<Checkpoint>& saved) {
  const char* with_steps = c.accuracy.governs_mesh ? "mesh and the steps" : "steps";
  if (c.accuracy.governs())
    fmt::print("{}\nElsa chooses the {} for the accuracy {:g}; {} thread(s)\n", c.title,
               c.accuracy.governs_steps ? with_steps : "mesh", c.accuracy.target, thread_count());
  else
    fmt::print("{}\n{} triangles, {} unknowns a field{}; {}, {}{} thread(s)\n", c.title,
               d.mesh.cell_count(), d.system_size(), d.problem.components == 3 ? ", 2.5D" : "",
               name_of(c.problem.elements),
               c.marches()
                   ? fmt::format("{}, solver {}, ", c.scheme_name(), name_of(c.method.solver))
                   : "",
               thread_count());
  if (saved)
    fmt::print("resumed at step {}, t = {:g}\n", saved->state.history.steps,
               saved->state.history.now().t);
  std::fflush(stdout);
}

void print_steps(const Case& c, const RunState& state, bool is_steady) {
  const History& history = state.history;
  if (is_steady) fmt::print("steady: |dz/dt| / |z| = {:.2e}\n", state.steadiness.rate);
  fmt::print(
      "{} steps to t = {}, {} rejected, {:.2f} iterations a step, {:.1f} s, {:.0f} MB\n",
      history.steps, time_text(history.now().t, c.time.end - c.time.start), history.rejected,
      static_cast<double>(history.iterations) / static_cast<double>(std::max(history.steps, 1L)),
      seconds_since_start(), peak_memory() / 1e6);
  if (history.forced > 0)
    note(fmt::format("{} steps missed the error tolerance at the shortest step", history.forced));
}

void print_still(const Run& run, const StoredRun& stored) {
  if (!run.newton_steps().empty())
    fmt::print("steady after {} Newton steps, with the residual {:.1e}\n",
               run.newton_steps().size(), run.newton_steps().back().residual);
  if (const std::optional<ModePlan>& plan = stored.as_run().modes) {
    fmt::print("\n{}\n{}\n", to_markdown(mode_table(stored)), describe_search(*plan, stored));
  }
  fmt::print("{:.1f} s, {:.0f} MB\n", seconds_since_start(), peak_memory() / 1e6);
}

void print_energies(const StoredRun& run) {
  const Record last = run.last_row();
  const Solution end = run.last();
  const Energies e = energies(*end.d, end.z, end.t);
  fmt::print("kinetic energy {:.8g}, magnetic energy {:.8g}, cross-helicity {:.8g}\n", e.kinetic,
             e.magnetic, e.cross_helicity);
  for (const std::string& name : own_columns(run.as_run())) {
    const std::optional<double> value = last.has(name) ? last.maybe(name) : std::nullopt;
    if (value && name != "growth" && name != "frequency") fmt::print("{} = {:.5g}\n", name, *value);
  }
}

void print_results(const StoredRun& run, const std::vector<Judgement>& verdicts) {
  const TextTable results = results_with_bars(run, 4);
  if (results.rows.empty()) print_energies(run);
  for (const std::vector<std::string>& row : results.rows) fmt::print("{} {}\n", row[0], row[1]);
  for (const Judgement& verdict : verdicts) {
    fmt::print("{:<7} {}\n", verdict.word(), printable(verdict.sentence()));
    if (verdict.kind == Judgement::Kind::missed && !verdict.source.empty())
      fmt::print("        ({})\n", printable(verdict.source));
  }
}

/// Tells how the run goes. Its spectators are renewed when their simulation is.
class Audience {
 public:
  Audience(const Run& run, const Request& request) : run_(run), request_(request) {
    take_seats(request.dump_folder);
  }

  [[nodiscard]] const Observers& observers() const { return spectators_.all; }

  void after_step() {
    const Passes* passes = run_.passes();
    if (passes == nullptr) {
      tell_newton_step(run_);
      return;
    }
    if (run_.pass() != pass_ || (request_.trace && run_.solution().d != d_.lock())) take_seats("");
    if (passes->has_next() || run_.is_finished()) say(passes->summary());
  }

  /// Takes the bar of progress away, and says what the last pass has held back.
  void leave() {
    spectators_.owned.clear();
    if (run_.passes() != nullptr)
      std::ranges::for_each(run_.doubts().subspan(run_.as_run()->doubts.all().size()), tell_user);
  }

 private:
  void take_seats(const Path& dump_folder) {
    pass_ = run_.pass();
    d_ = run_.solution().d;
    const auto label = [&run = run_] {
      return run.pass() == 0 ? ""
                             : fmt::format("pass {}, {} triangles, ", run.pass(),
                                           run.solution().d->mesh.cell_count());
    };
    spectators_ =
        Spectators(run_.simulation(), run_.as_run()->time.end, request_.trace, dump_folder, label);
  }

  const Run& run_;
  const Request& request_;
  Spectators spectators_{nullptr, 0, false, ""};
  long pass_ = 0;
  std::weak_ptr<const Discretisation> d_;
};

void tell_if_unfinished(const Path& place) {
  if (place.filename() == unfinished_folder && exists(place))
    note(fmt::format("the earlier results stay until this run has ended. It waits in {}",
                     place.string()));
}

/// Nothing of a case that does not march is written until all is found. So an interrupt may end it
/// at once, and loses no earlier result.
void go_to_end(Run& run, RunWriter& writer, RunPage& page, Audience& audience) {
  if (run.as_run()->marches()) catch_interrupts();
  try {
    writer.add();
    while (run.step(audience.observers())) {
      audience.after_step();
      writer.add();
      page.follow();
      if (is_interrupted()) break;
    }
  } catch (const std::exception& error) {
    if (writer.salvage(error.what())) page.write();
    tell_if_unfinished(writer.stored().folder());
    throw;
  }
}

void conclude(const Request& request, const Run& run, const RunFolder& folder, RunWriter& writer,
              RunPage& page) {
  const Case& c = *run.as_run();
  const std::string failure =
      run.is_finished()
          ? run.shortfall()
          : fmt::format("interrupted at t = {:g}. Add --resume to go on", run.solution().t);
  writer.finish(failure);
  const StoredRun& stored = writer.stored();
  const std::vector<Judgement> verdicts =
      failure.empty() ? judge(stored) : std::vector<Judgement>();
  page.write(verdicts);
  c.marches() ? print_steps(c, stored.checkpoint().state, c.time.steady > 0 && failure.empty())
              : print_still(run, stored);
  print_results(stored, verdicts);
  Path place = stored.folder();
  if (run.is_finished() && place.filename() == unfinished_folder) {
    if (has_failed_to_write())
      throw std::runtime_error(
          "the new page is not whole, so the earlier results stay. Make room, and go on with "
          "--resume");
    folder.take_replacement();
    place = place.parent_path();
  }
  tell_if_unfinished(place);
  fmt::print("open {}\n", (place / "index.html").string());
  if (!failure.empty()) throw std::runtime_error(failure);
  if (request.check) check_verdicts(verdicts);
}

}  // namespace

void tell_newton_step(const Run& run) {
  if (run.newton_steps().empty() || !run.modes().empty()) return;
  const SteadyStep& step = run.newton_steps().back();
  say(fmt::format("Newton step {}, τ = {:.3g}: {}", step.number, step.tau,
                  step.is_accepted ? fmt::format("residual {:.2e}", step.residual) : "too long"));
}

void run_command(const Request& request) {
  const Path path = request.folder("-out");
  if (absolute(path / "").lexically_normal().parent_path().filename() == unfinished_folder)
    throw std::invalid_argument(
        "that is where a run waits to replace another. Give --out the folder above it");
  std::optional<RunFolder> locked;  // a new folder is made only when the input has been found sound
  std::optional<Checkpoint> saved;
  if (request.resume && exists(path)) locked.emplace(path);
  Path place = latest_run_in(path);
  if (locked) blame_checkpoint(place, [&] { saved = checkpoint_to_resume(place); });
  Case c = read_case(request.file, {.settings = request.settings,
                                    .listener = tell_user,
                                    .kept = saved ? &saved->kept : nullptr});
  if (saved) blame_checkpoint(place, [&] { continue_case(place, *saved, c); });
  if (!c.marches() && !request.dump_folder.empty())
    throw std::invalid_argument("--dump writes a step in time, and this case takes none");
  if (!c.marches()) saved.reset();  // it is solved again
  const std::optional<Solution> from =
      !saved || c.accuracy.governs() ? solution_to_start_from(c) : std::nullopt;
  if (saved && c.accuracy.governs() && !has_comparable_passes(*saved, c, mark_of(from)))
    saved.reset();
  Run run(c, from, saved ? &saved->state : nullptr);

  check_pictures_are_own(path);
  const RunFolder& folder = locked ? *locked : locked.emplace(path);
  const bool appends = saved && !(run.passes() != nullptr && run.passes()->has_next());
  protect_results(path, protect_users_files(path, c, appends), request);
  if (!appends)
    place = exists(path / history_file) || exists(path / unfinished_folder)
                ? path / unfinished_folder
                : path;
  Audience audience(run, request);
  RunWriter writer(run, place, mark_of(from));
  if (appends) blame_checkpoint(place, [&] { writer.go_on_from(saved.value()); });
  RunPage page(writer.stored(), !request.no_pictures);
  if (appends && saved->status == Status::finished && !run.is_finished())
    page.write();  // the old verdicts may not hold for the longer run
  print_opening(c, *run.solution().d, saved);
  go_to_end(run, writer, page, audience);
  audience.leave();
  conclude(request, run, folder, writer, page);
}

}  // namespace elsa
