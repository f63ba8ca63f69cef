// `elsa converge`: runs a case on finer and finer meshes or steps, and measures the order.
#include "apps/commands/converge.hpp"

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/store/stored_run.hpp"
#include "apps/trace/spectators.hpp"
#include "fem/mesh/locate.hpp"
#include "fem/norms.hpp"

namespace elsa {
namespace {

/// √(2 · area) of the cell that a random point lies in, on average: the side of a square cell.
double mesh_size(const Mesh& mesh) {
  double sum = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const double cell_area = Element(mesh, cell).area();
    sum += cell_area * std::sqrt(2 * cell_area);
  }
  return sum / area(mesh);
}

/// That the coarse levels of a march are too coarse is what the table is there to show.
void tell_unless_expected(const Doubt& doubt) {
  if (doubt.kind != Doubt::Kind::choice && doubt.topic != "resolution") tell(doubt);
}

Case read_level(const Request& request, int level) {
  Case c = read_case(request.file, {.settings = request.settings,
                                    .listener = tell_unless_expected,
                                    .space_halvings = request.refined == Refined::time ? 0 : level,
                                    .time_halvings = request.refined == Refined::space ? 0 : level,
                                    .is_fixed = true});
  c.method.step = c.time.step;
  return c;
}

/// The largest so far. But if a steady state is looked for, only that is exact.
void measure_errors(const Case& c, const Solution& now, Solved& result) {
  if (!c.exact) return;
  const Errors of_values = errors(*now.d, now.z, c.exact, now.t);
  Vector6 all;
  all << of_values.u, of_values.b,
      c.exact_temperature ? temperature_error(now, c.exact_temperature) : NAN,
      errors_in_details(now, [&](const Vector2& x) { return exact_details(c, x, now.t); });
  const bool keeps_largest = c.marches() && c.time.steady == 0;
  for (int k = 0; k < 6; ++k)
    result.errors[k] = keeps_largest ? std::fmax(result.errors[k], all[k]) : all[k];
}

/// Those of the last row and the summary that were asked for.
Record columns_of(const Run& run, const std::vector<Track>& tracks,
                  std::vector<std::string> names) {
  const Case& c = *run.as_run();
  Record row = run.row().value();
  for (std::size_t k = 0; const Selection& s : c.output.summary) {
    try {
      row.add(s.name, reduce(s, tracks[k++], c.time, run.solution().t));
    } catch (const std::runtime_error& reason) {
      row.add(s.name, "");
      note(fmt::format("the summary has no {}: {}", in_quotes(s.name), reason.what()));
    }
  }
  if (names.empty())
    std::ranges::copy_if(own_columns(c), std::back_inserter(names), [](const std::string& name) {
      return name_of_column(name).title == name;
    });
  for (const std::string& name : names) {
    if (!row.has(name))
      throw std::invalid_argument(fmt::format("--column: there is no {}. {}", in_quotes(name),
                                              suggestion(name, row.names())));
  }
  return Record().add_from(row, names);
}

Solved solve(const Case& c, const Request& request) {
  Solved result{std::min(c.time.step, c.time.end - c.time.start), mesh_size(c.problem.mesh)};
  Run run(c, solution_to_start_from(c));
  const Spectators spectators(run.simulation(), c.time.end, request.trace, "");
  std::vector<Track> tracks;
  run.follow_summary(tracks);
  while (!is_interrupted() && run.step(spectators.all)) {
    tell_newton_step(run);
    measure_errors(c, run.solution(), result);
    run.follow_summary(tracks);
  }
  if (!run.is_finished()) throw std::runtime_error("interrupted");
  if (!run.shortfall().empty())
    throw std::runtime_error("a level is not steady at the end time; try a later time.end");
  result.end = run.solution();
  result.columns = columns_of(run, tracks, request.columns);
  if (c.modes) result.leading_rate = run.modes()[0].rate;
  return result;
}

/// Integrates on the finer mesh. Beside an arc the two domains differ by slivers.
void measure_against(const Solved& fine, Solved& coarse) {
  const Locator locator(coarse.end.d->mesh);
  const auto locate = [&](const Vector2& x) {
    if (const std::optional<Location> at = locator.find(x, 0.5)) return *at;
    throw std::runtime_error(
        "the coarsest mesh is too far from the finest to compare them; choose a smaller size");
  };
  const State& z = coarse.end.z;
  const Field field = [&](const Vector2& x, double /*t*/) {
    const auto [cell, q] = locate(x);
    return ElsasserValue{value_at(*coarse.end.d, z[plus], cell, q),
                         value_at(*coarse.end.d, z[minus], cell, q)};
  };
  const TimedScalar temperature = [&](const Vector2& x, double /*t*/) {
    const auto [cell, q] = locate(x);
    return value_at(coarse.end.d->space, z[temperature_group], cell, q);
  };
  const auto details = [&](const Vector2& x) {
    const auto [cell, q] = locate(x);
    return details_at(coarse.end, cell, q);
  };
  const Errors of_values = errors(*fine.end.d, fine.end.z, field, fine.end.t);
  coarse.errors << of_values.u, of_values.b,
      fine.end.d->problem.heat ? temperature_error(fine.end, temperature) : NAN,
      errors_in_details(fine.end, details);
}

}  // namespace

void converge_command(Request request) {
  const Case finest = read_level(request, request.levels - 1);  // first, to refuse it at once
  if (!finest.marches() && std::exchange(request.refined, Refined::space) == Refined::time)
    throw std::invalid_argument(
        "this case takes no steps in time, so it can be refined only in space");
  if (finest.marches() && finest.document.at("time").has("adaptive"))
    note("converge takes constant steps, starting from time.step");

  catch_interrupts();
  std::vector<Solved> results;
  for (int level = 0; level < request.levels; ++level) {
    fmt::print(stderr, "level {} of {}\n", level + 1, request.levels);
    try {
      results.push_back(
          solve(level + 1 < request.levels ? read_level(request, level) : finest, request));
      if (level > 0 && !finest.exact) measure_against(results[level], results[level - 1]);
    } catch (const std::exception&) {
      if (std::ssize(results) > level) results.pop_back();
      if (level > 0)
        note(fmt::format("level {} did not finish, so only those before it count", level + 1));
      report_convergence(results, finest, request);
      throw;
    }
  }
  report_convergence(results, finest, request);
}

}  // namespace elsa
