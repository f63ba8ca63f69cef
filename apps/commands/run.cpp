// `elsa run`: begins a case or resumes it, and writes its results.
#include <fmt/format.h>

#include "apps/commands/commands.hpp"
#include "apps/common/memory.hpp"
#include "apps/common/program.hpp"
#include "apps/draw/gnuplot.hpp"
#include "apps/output/page.hpp"
#include "apps/output/recorder.hpp"
#include "apps/run/march.hpp"
#include "apps/run/start.hpp"
#include "apps/watch/dump.hpp"
#include "fem/threads.hpp"
#include "mhd/measures.hpp"

namespace elsa {
namespace {

void protect_earlier_results(const RunFolder& folder, const Request& request) {
  const bool has_checkpoint = exists(folder.checkpoint());
  const std::vector<Path> results = folder.results();
  if (request.overwrite || (request.resume && has_checkpoint) ||
      (results.empty() && !has_checkpoint))
    return;
  throw std::invalid_argument(
      fmt::format("{} exists already{}--overwrite to replace the results, or choose another --out",
                  (results.empty() ? folder.checkpoint() : results[0]).string(),
                  has_checkpoint ? ". Add --resume to go on with that run, "
                                 : ", with no checkpoint beside it. Add "));
}

/// The scheme and the step may change when a run is resumed, but BDF2-AB2 needs equal steps.
void check_levels_suit_scheme(const History& history, const Case& c) {
  if (c.method.scheme != SchemeKind::bdf2 || history.levels.size() == 1) return;
  const double last_step = history.now().t - history.levels[1].t;
  const double steps_left = (c.time.end - history.now().t) / c.time.step;
  if (std::abs(last_step / c.time.step - 1) > 1e-7 ||
      std::abs(steps_left - std::round(steps_left)) > 1e-6) {
    throw std::invalid_argument(
        fmt::format("bdf2 needs equal steps, and the last one was {:g}", last_step));
  }
}

/// Sets the state and the results to where the run will go on from.
void find_start(const Case& c, const Discretisation& d, const RunFolder& folder,
                const Request& request, RunState& state, Recorder& recorder) {
  try {
    if (request.resume && exists(folder.checkpoint())) {
      const Checkpoint saved = decode_checkpoint(read_file(folder.checkpoint()));
      if (!saved.state.output_times.empty()) {
        check_same_problem(saved, c.fingerprint, d);
        const double t = saved.state.history.now().t;
        if (t > c.time.end)
          throw std::invalid_argument(fmt::format("it is at t = {:g}, after time.end", t));
        state = saved.state;
        check_levels_suit_scheme(state.history, c);
        recorder.go_on();
        fmt::print("resumed at step {}, t = {:g}\n", state.history.steps, t);
        return;
      }
    }
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(
        fmt::format("cannot resume from {}: {}. Use --overwrite or another --out to begin again",
                    folder.checkpoint().string(), error.what()));
  }
  state.history = initial_history(c, d);
  state.balance = begin_balance(d, state.history.now().z);
  recorder.begin();
}

void print_opening(const Case& c, const Discretisation& d, const Request& request) {
  for (const std::string& text : c.notes) note(text);
  if (!c.output.pictures && !request.no_pictures)
    note("there will be no pictures, because gnuplot is not installed");
  fmt::print("{}\n{} triangles, {} unknowns a field{}; {}, {}, solver {}, {} thread(s)\n", c.title,
             d.mesh.cell_count(), d.system_size(), d.problem.components == 3 ? ", 2.5D" : "",
             name_of(c.problem.elements), describe(c.method), name_of(c.method.solver),
             thread_count());
  std::fflush(stdout);
}

void print_closing(const Discretisation& d, const History& history, const Path& folder) {
  const Energies e = energies(d, history.now().z);
  fmt::print(
      "{} steps to t = {:g}, {} rejected, {:.2f} iterations a step, {:.1f} s, {:.0f} MB\n",
      history.steps, history.now().t, history.rejected,
      static_cast<double>(history.iterations) / static_cast<double>(std::max(history.steps, 1L)),
      seconds_since_start(), peak_memory() / 1e6);
  fmt::print("kinetic energy {:.8g}, magnetic energy {:.8g}, cross-helicity {:.8g}\n", e.kinetic,
             e.magnetic, e.cross_helicity);
  if (history.forced > 0)
    note(fmt::format("{} steps missed the error tolerance at the shortest step", history.forced));
  fmt::print("open {}\n", (folder / "index.html").string());
}

}  // namespace

void run_command(const Request& request) {
  if (request.resume && request.overwrite)
    throw std::invalid_argument("give --resume or --overwrite, not both");
  Case c = read_case(request.file, request.settings);
  c.output.pictures = !request.no_pictures && has_gnuplot();
  const std::unique_ptr<Simulation> simulation = make_simulation(c);
  const Discretisation& d = simulation->discretisation();
  check_data(c, d);
  Columns columns(c, d);

  const RunFolder folder(request.folder("-out"));
  protect_earlier_results(folder, request);
  RunState state;
  Recorder recorder(c, *simulation, columns, folder, state);
  Observers observers{&recorder};
  std::optional<Dump> dump;
  if (!request.dump_folder.empty())
    observers.push_back(&dump.emplace(*simulation, request.dump_folder));
  print_opening(c, d, request);
  catch_interrupts();
  find_start(c, d, folder, request, state, recorder);

  const auto wrap_up = [&] {
    recorder.save();
    write_run_page(c, folder.path(), state);
  };
  try {
    march(c, *simulation, state.history, observers, request.trace);
  } catch (const StepFailure& failure) {
    wrap_up();
    throw StepFailure(failure, "Add --resume to go on from the last good step");
  }
  wrap_up();

  const double t = state.history.now().t;
  if (recorder.is_steady()) fmt::print("steady: |dz/dt| / |z| = {:.2e}\n", state.rate_of_change);
  print_closing(d, state.history, folder.path());
  if (recorder.is_steady()) return;
  if (t < c.time.end)
    throw std::runtime_error(fmt::format("interrupted at t = {:g}. Add --resume to go on", t));
  if (c.time.steady > 0) {
    throw std::runtime_error(
        fmt::format("not steady at the end time: |dz/dt| / |z| is {:.2e}, and time.steady is {:g}. "
                    "Go on with --resume --set time.end={:g}. If the flow rings, try "
                    "time.damped_start or the scheme backward-euler",
                    state.rate_of_change, c.time.steady, 2 * c.time.end - c.time.start));
  }
}

}  // namespace elsa
