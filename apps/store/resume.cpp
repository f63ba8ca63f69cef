// Going on from a checkpoint.
#include <fmt/format.h>

#include <cmath>

#include "apps/base/text.hpp"
#include "apps/store/stored_run.hpp"
#include "mhd/step/timeline.hpp"
#include "timestep/step.hpp"

namespace elsa {
namespace {

/// The scheme and the step may change when a run is resumed, but BDF2-AB2 needs equal steps.
void check_levels_suit_scheme(const History& history, const Case& c) {
  if (c.method.scheme != SchemeKind::bdf2 || history.levels.size() == 1) return;
  const double last_step = history.now().t - history.levels[1].t;
  const double steps_left = (c.time.end - history.now().t) / c.time.step;
  const double slack = step_slack(history.now().t, c.time.step);
  if (std::abs(last_step / c.time.step - 1) > slack / 2 ||
      std::abs(steps_left - std::round(steps_left)) > slack) {
    throw std::invalid_argument(
        fmt::format("bdf2 needs equal steps, and the last one was {:g}", last_step));
  }
}

/// An end that rounding has moved is the old one. A step that short would have no right pressure.
void fit_end(const History& history, Case& c) {
  const double t = history.now().t;
  const double last_step = history.levels.size() > 1 ? t - history.levels[1].t : 0;
  const double instant = c.method.step == 0 ? Timeline::same_time * (c.time.end - c.time.start) : 0;
  if (std::abs(c.time.end - t) <= 1e-6 * last_step + 1e-14 * std::abs(t) + instant) c.time.end = t;
  if (t > c.time.end)
    throw std::invalid_argument(fmt::format("it is at t = {:g}, after time.end", t));
}

void fit_damping(const History& history, Checkpoint::Settings& earlier, Case& c) {
  const long asked = c.time.damped_start;
  if (asked != earlier.damped_start)
    earlier.damped_until = asked > 0 ? history.steps + asked : 0;  // a new value counts from here
  earlier.damped_start = asked;
  c.method.damped_start = earlier.damped_until;
  c.method.damp_ringing &= earlier.may_damp_ringing;
  c.method.has_safeguards = !c.walls.are_of_format_1;  // such a run goes on with its own equations
}

std::string steps_of(const Case& c) {
  return fmt::format(
      "{} with {}", c.scheme_name(),
      c.method.step > 0 ? fmt::format("the step {:g}", c.method.step) : "adaptive steps");
}

/// The folder will tell of the new steps alone. Passes begin again if those change.
void note_other_steps(const StoredRun& stored, double t, Case& c) {
  if (c.accuracy.governs() || t == c.time.start) return;
  std::string earlier;
  try {
    earlier = steps_of(stored.as_run());
  } catch (const std::invalid_argument&) {  // its copy of the case has gone, and only that knew
    return;
  }
  if (earlier == steps_of(c)) return;
  if (t == c.time.end)
    throw std::invalid_argument(fmt::format(
        "it has come to its end by {}, so no step is left for {}", earlier, steps_of(c)));
  c.doubts.warn(
      fmt::format("steps until {}", t),
      fmt::format("up to t = {:g} this run went by {}, and only from there on by {}. For one "
                  "kind throughout, add --overwrite in place of --resume",
                  t, earlier, steps_of(c)));
}

/// Another machine's sin and tanh may move a vertex by a few bits.
bool is_same_mesh(const Mesh& a, const Mesh& b) {
  const auto has_same_part = [&](const BoundaryEdge& of_a, const BoundaryEdge& of_b) {
    return a.parts[of_a.part].number == b.parts[of_b.part].number;
  };
  const Rectangle box = bounding_box(a.vertices);
  const double slack = 1e-13 * box.low.cwiseAbs().cwiseMax(box.high.cwiseAbs()).maxCoeff();
  const auto is_near = [&](const Vector2& p, const Vector2& q) {
    return (p - q).lpNorm<Eigen::Infinity>() <= slack;
  };
  return a.triangles == b.triangles && std::ranges::equal(a.boundary, b.boundary, has_same_part) &&
         std::ranges::equal(a.vertices, b.vertices, is_near) &&
         std::ranges::equal(a.bulges, b.bulges, is_near);
}

void check_same_problem(const Checkpoint& saved, const std::map<std::string, int>& placing,
                        const Case& c) {
  for (const auto& [name, number] : c.placing) {
    if (!placing.contains(name) || placing.at(name) == number) continue;
    throw std::invalid_argument("the boundary has changed: the part " + in_quotes(name) +
                                " is not where it was when the checkpoint was written");
  }
  Fingerprint differing;
  std::ranges::set_symmetric_difference(saved.fingerprint, c.fingerprint,
                                        std::inserter(differing, differing.end()));
  if (differing.empty() && is_same_mesh(saved.kept.mesh, c.problem.mesh)) return;
  throw std::invalid_argument((differing.empty() ? "the mesh" : differing.begin()->first) +
                              " is not what it was when the checkpoint was written");
}

}  // namespace

std::optional<Checkpoint> checkpoint_to_resume(const Path& folder) {
  const StoredRun stored(folder);
  if (!stored.has(checkpoint_file) || stored.times().empty()) return std::nullopt;
  Checkpoint saved = stored.checkpoint();
  if (saved.status != Status::unknown || !stored.has(case_copy)) return saved;
  // Format 1 has its outline, and may have its settings, only in the copy of the case.
  if (saved.settings && stored.case_text().find("outline") == std::string::npos) return saved;
  const Case& earlier = stored.as_run();
  saved.kept.outline = earlier.outline;
  if (!saved.settings)
    saved.settings = {earlier.placing, earlier.time.damped_start, earlier.time.damped_start, false};
  return saved;
}

void continue_case(const Path& folder, Checkpoint& saved, Case& c) {
  const History& history = saved.state.history;
  Checkpoint::Settings settings = saved.settings.value_or(
      Checkpoint::Settings{{}, c.time.damped_start, c.time.damped_start, false});
  if (c.marches()) {
    fit_end(history, c);
    check_levels_suit_scheme(history, c);
    fit_damping(history, settings, c);
  }
  check_same_problem(saved, std::exchange(settings.placing, c.placing), c);
  saved.settings = settings;
  if (c.marches()) note_other_steps(StoredRun(folder), history.now().t, c);
}

void blame_checkpoint(const Path& folder, const std::function<void()>& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(
        fmt::format("cannot resume from {}: {}. Use --overwrite or another --out to begin again",
                    (folder / checkpoint_file).string(), error.what()));
  }
}

}  // namespace elsa
