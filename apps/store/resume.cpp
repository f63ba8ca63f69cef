#include "apps/store/resume.hpp"

#include <fmt/format.h>

#include <cmath>

#include "apps/base/text.hpp"
#include "timestep/rounding.hpp"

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
  if (std::abs(c.time.end - t) <= 1e-6 * last_step + 1e-14 * std::abs(t)) c.time.end = t;
  if (t > c.time.end)
    throw std::invalid_argument(fmt::format("it is at t = {:g}, after time.end", t));
}

/// A checkpoint of the first release has them only in the copy of the case beside it.
RunState::Settings earlier_settings(const Checkpoint& saved, const RunFolder& folder,
                                    const Case& c) {
  if (saved.state.settings) return *saved.state.settings;
  const Path copy = folder.path() / case_copy;
  const Case earlier = exists(copy) ? read_case(copy, {}) : c;
  return {earlier.placing, earlier.method.damped_start, earlier.method.damped_start, false};
}

}  // namespace

std::optional<Checkpoint> read_checkpoint(const RunFolder& folder) {
  if (!exists(folder.checkpoint())) return std::nullopt;
  Checkpoint saved = decode_checkpoint(read_file(folder.checkpoint()));
  if (saved.state.output_times.empty()) return std::nullopt;
  return saved;
}

RunState::Settings continue_case(const Checkpoint& saved, const RunFolder& folder, Case& c) {
  const History& history = saved.state.history;
  fit_end(history, c);
  check_levels_suit_scheme(history, c);

  const RunState::Settings earlier = earlier_settings(saved, folder, c);
  for (const auto& [name, number] : c.placing) {
    if (!earlier.placing.contains(name) || earlier.placing.at(name) == number) continue;
    throw std::invalid_argument("the boundary has changed: the part " + in_quotes(name) +
                                " is not where it was when the checkpoint was written");
  }
  const long asked = c.method.damped_start;
  if (asked == earlier.damped_start) {
    c.method.damped_start = earlier.damped_until;
  } else if (asked > 0) {  // a new value counts from here
    c.method.damped_start = history.steps + asked;
  }
  c.method.damp_ringing &= earlier.may_damp_ringing;
  return {c.placing, asked, c.method.damped_start, earlier.may_damp_ringing};
}

void blame_checkpoint(const RunFolder& folder, const std::function<void()>& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(
        fmt::format("cannot resume from {}: {}. Use --overwrite or another --out to begin again",
                    folder.checkpoint().string(), error.what()));
  }
}

}  // namespace elsa
