// `elsa run`: begins a case or resumes it, and writes its results.
#include <fmt/format.h>

#include "apps/base/memory.hpp"
#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/commands/commands.hpp"
#include "apps/pages/mode_page.hpp"
#include "apps/pages/run_page.hpp"
#include "apps/run/march.hpp"
#include "apps/run/resolution.hpp"
#include "apps/run/start.hpp"
#include "apps/run/still.hpp"
#include "apps/run/walls.hpp"
#include "apps/store/modes.hpp"
#include "apps/store/recorder.hpp"
#include "apps/store/resume.hpp"
#include "apps/trace/dump.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {
namespace {

void protect_earlier_results(const RunFolder& folder, const Request& request, const Case& c) {
  const bool has_checkpoint = exists(folder.checkpoint());
  const std::vector<Path> results = folder.results();
  for (const auto& [name, is_written] : {std::pair{spectrum_file, c.output.spectrum},
                                         {modes_file, c.modes.has_value()},
                                         {newton_file, c.steady_tolerance.has_value()}}) {
    const Path file = folder.path() / name;
    if (is_written && exists(file) && std::ranges::count(results, file) == 0)
      throw std::invalid_argument(file.string() +
                                  " is not Elsa's, and would be replaced. Choose another --out");
  }
  if (request.overwrite || (request.resume && has_checkpoint) ||
      (results.empty() && !has_checkpoint))
    return;
  throw std::invalid_argument(
      fmt::format("{} exists already{}--overwrite to replace the results, or choose another --out",
                  (results.empty() ? folder.checkpoint() : results[0]).string(),
                  has_checkpoint ? ". Add --resume to go on with that run, "
                                 : ", with no checkpoint beside it. Add "));
}

/// The checkpoint to go on from, if there is one. The case is fitted to it.
std::optional<Checkpoint> find_checkpoint(const RunFolder& folder, Case& c) {
  std::optional<Checkpoint> saved;
  blame_checkpoint(folder, [&] {
    saved = read_checkpoint(folder);
    if (saved) saved->state.settings = continue_case(*saved, folder, c);
  });
  return saved;
}

/// Sets the state and the results to where the run will go on from.
void find_start(const Case& c, const Discretisation& d, const RunFolder& folder,
                const std::optional<Checkpoint>& saved, RunState& state, Recorder& recorder) {
  if (saved) {
    blame_checkpoint(folder, [&] {
      check_same_problem(*saved, c.fingerprint, d);
      state = saved->state;
      recorder.go_on();
    });
    fmt::print("resumed at step {}, t = {:g}\n", state.history.steps, state.history.now().t);
    return;
  }
  state.balance = begin_balance(d, state.history.now().z);
  state.settings = {c.placing, c.method.damped_start, c.method.damped_start};
  recorder.begin();
}

void print_opening(const Case& c, const Discretisation& d) {
  fmt::print(
      "{}\n{} triangles, {} unknowns a field{}; {}, {}{} thread(s)\n", c.title, d.mesh.cell_count(),
      d.system_size(), d.problem.components == 3 ? ", 2.5D" : "", name_of(c.problem.elements),
      c.marches() ? fmt::format("{}, solver {}, ", describe(c.method), name_of(c.method.solver))
                  : "",
      thread_count());
  std::fflush(stdout);
}

void print_steps(const Case& c, const History& history) {
  fmt::print(
      "{} steps to t = {}, {} rejected, {:.2f} iterations a step, {:.1f} s, {:.0f} MB\n",
      history.steps, time_text(history.now().t, c.time.end - c.time.start), history.rejected,
      static_cast<double>(history.iterations) / static_cast<double>(std::max(history.steps, 1L)),
      seconds_since_start(), peak_memory() / 1e6);
  if (history.forced > 0)
    note(fmt::format("{} steps missed the error tolerance at the shortest step", history.forced));
}

void print_closing(const Case& c, const Discretisation& d, const History& history,
                   const std::vector<Judgement>& verdicts, const Path& folder) {
  const Energies e = energies(d, history.now().z);
  fmt::print("kinetic energy {:.8g}, magnetic energy {:.8g}, cross-helicity {:.8g}\n", e.kinetic,
             e.magnetic, e.cross_helicity);
  const Record last = last_rows(folder / "history.csv").at(0);
  for (const std::string& name : own_columns(c)) {
    const std::optional<double> value = last.has(name) ? last.maybe(name) : std::nullopt;
    if (value && name != "growth" && name != "frequency") fmt::print("{} = {:.5g}\n", name, *value);
  }
  for (const Judgement& verdict : verdicts) {
    fmt::print("{:<7} {}\n", verdict.word(), printable(verdict.sentence()));
    if (verdict.kind == Judgement::Kind::missed && !verdict.source.empty())
      fmt::print("        ({})\n", printable(verdict.source));
  }
  fmt::print("open {}\n", (folder / "index.html").string());
}

std::string why_not_steady(const Case& c, const RunState& state, double settled) {
  const Steadiness& steadiness = state.steadiness;
  std::string reason = fmt::format("|dz/dt| / |z| is {:.2e}, and time.steady is {:g}",
                                   steadiness.rate, c.time.steady);
  if (steadiness.rate < c.time.steady) {
    reason = steadiness.distance < steady_distance
                 ? fmt::format("the data change until t = {:g}", settled)
                 : fmt::format(
                       "the fields change slowly, but diffusion is slower still, so they "
                       "may yet move by {:.2g} times their size",
                       steadiness.distance);
  }
  return fmt::format(
      "not steady at the end time: {}. Go on with --resume --set time.end={:g}. If the flow rings, "
      "add --set time.damped_start={} or take the scheme backward-euler",
      reason, 2 * c.time.end - c.time.start, state.settings ? state.settings->damped_start + 5 : 5);
}

void run_marching(const Request& request, Case& c) {
  const Timeline timeline(c);
  const Path path = request.folder("-out");
  std::optional<RunFolder> locked;  // a new folder is made only when the input has been found sound
  const std::optional<Checkpoint> saved =
      request.resume && exists(path) ? find_checkpoint(locked.emplace(path), c) : std::nullopt;
  const std::unique_ptr<Simulation> simulation = make_simulation(c);
  const Discretisation& d = simulation->discretisation();
  check_data(c, d);
  Columns columns(c, d);

  RunState state;
  if (!saved) state.history = initial_history(c, d);
  const RunFolder& folder = locked ? *locked : locked.emplace(path);
  protect_earlier_results(folder, request, c);
  SteadyWatch steady(*simulation, c.time.steady, timeline.settled(), state.steadiness);
  ResolutionWatch resolution(*simulation, c.time.start, c.time.end);
  WallWatch walls(*simulation, c.time.start, c.time.end);
  WallForces forces(c, d);
  Recorder recorder(c, d, columns, folder, state);
  EachStep record([&](const History& history, const Step& step, const Decision& decision) {
    const MhdSystem& system = simulation->system();
    recorder.add_step(total_pressure(d, system.pressures()),
                      {history.steps, step.tau, step.stage.iterations, decision.error_estimate,
                       update_balance(state.balance, d, system, step), forces.measure(system)},
                      history.now().t >= c.time.end || steady.wants_stop());
  });
  RunPage page(c, d, folder.path(), state, !request.no_pictures);
  Observers observers{&steady, &resolution, &walls, &forces, &record, &page};
  std::optional<Dump> dump;
  if (!request.dump_folder.empty())
    observers.push_back(&dump.emplace(*simulation, request.dump_folder));
  print_opening(c, d);
  catch_interrupts();
  find_start(c, d, folder, saved, state, recorder);
  steady.judge(state.history);

  const auto tell = [&](const std::string& text) {
    fmt::print("{}\n", text);
    state.said["remark " + text] = text;
  };
  try {
    march(c, timeline, *simulation, state.history, observers, {request.trace, tell});
  } catch (const StepFailure& failure) {
    recorder.save();
    page.break_off(failure.what());
    throw StepFailure(failure, "Add --resume to go on from the last good step");
  } catch (const std::exception& error) {
    recorder.salvage();
    page.break_off(error.what());
    throw;
  }
  const double t = state.history.now().t;
  const bool is_finished = steady.wants_stop() || t >= c.time.end;
  if (is_finished) {
    resolution.judge_last(state.history);
    walls.judge_last(state.history);
  }
  recorder.save();

  std::string failure;
  if (c.time.steady > 0 && !steady.wants_stop())
    failure = why_not_steady(c, state, steady.settled());
  if (!is_finished) failure = fmt::format("interrupted at t = {:g}. Add --resume to go on", t);
  const std::vector<Judgement> verdicts =
      failure.empty() ? judge(c, folder.path()) : std::vector<Judgement>();
  failure.empty() ? page.finish(verdicts) : page.break_off(failure);

  if (steady.wants_stop()) fmt::print("steady: |dz/dt| / |z| = {:.2e}\n", state.steadiness.rate);
  print_steps(c, state.history);
  print_closing(c, d, state.history, verdicts, folder.path());
  if (!failure.empty()) throw std::runtime_error(failure);
  if (request.check) check_verdicts(verdicts);
}

/// Finds the steady state, and returns its pressure.
Vector settle(const Case& c, double tolerance, const Discretisation& d, History& history,
              StepFacts& facts, Table& steps) {
  const SteadyState found = solve_for_steady_state(tolerance, d, history.now().z, steps);
  history = start_at(0, found.z);
  history.steps = history.iterations = found.steps;
  facts = {.number = found.steps,
           .iterations = found.steps,
           .walls = WallForces(c, d).measure_steady(found.z, found.pressures),
           .residual = found.residual};
  fmt::print("steady after {} Newton steps, with the residual {:.1e}\n", found.steps,
             found.residual);
  return total_pressure(d, found.pressures);
}

/// Nothing is written until all is found, so an interrupt loses no earlier result. With --resume,
/// the same problem is solved again.
void run_still(const Request& request, const Case& c) {
  const std::unique_ptr<Discretisation> d = make_discretisation(c);
  check_data(c, *d);
  Columns columns(c, *d);
  RunState state;
  state.history = initial_history(c, *d);
  const RunFolder folder(request.folder("-out"));
  protect_earlier_results(folder, request, c);
  blame_checkpoint(folder, [&] {
    const std::optional<Checkpoint> saved = request.resume ? read_checkpoint(folder) : std::nullopt;
    if (saved) check_same_problem(*saved, c.fingerprint, *d);
  });
  Recorder recorder(c, *d, columns, folder, state);
  RunPage page(c, *d, folder.path(), state, !request.no_pictures);
  print_opening(c, *d);

  StepFacts facts;
  Vector pressure;
  Table steps;
  ModeSearch search;
  const auto write_steps = [&] {
    if (!steps.empty()) write_file(folder.path() / newton_file, to_csv(steps));
  };
  try {
    if (c.steady_tolerance)
      pressure = settle(c, *c.steady_tolerance, *d, state.history, facts, steps);
    if (c.modes) search = search_for_modes(*c.modes, *d, state.history.now().z);
  } catch (const std::runtime_error& error) {
    recorder.clear();
    write_steps();
    page.break_off(error.what());
    throw;
  }
  if (c.modes) facts.leading_rate = search.modes[0].rate;
  recorder.begin(pressure, facts);
  write_steps();
  if (c.modes) {
    write_modes(*d, search.modes, folder.path());
    page.show_modes(search);
    fmt::print("\n{}\n{}\n", to_markdown(mode_table(search)), describe_search(*c.modes, search));
  }
  const std::vector<Judgement> verdicts = judge(c, folder.path());
  page.finish(verdicts);
  fmt::print("{:.1f} s, {:.0f} MB\n", seconds_since_start(), peak_memory() / 1e6);
  print_closing(c, *d, state.history, verdicts, folder.path());
  if (request.check) check_verdicts(verdicts);
}

}  // namespace

void run_command(const Request& request) {
  if (request.resume && request.overwrite)
    throw std::invalid_argument("give --resume or --overwrite, not both");
  Case c = read_case(request.file, request.settings);
  if (!c.marches() && !request.dump_folder.empty())
    throw std::invalid_argument("--dump writes a step in time, and this case takes none");
  c.marches() ? run_marching(request, c) : run_still(request, c);
}

}  // namespace elsa
