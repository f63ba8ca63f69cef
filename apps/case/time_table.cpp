#include "apps/base/program.hpp"
#include "apps/case/tables.hpp"
#include "mhd/step/guarded_steps.hpp"
#include "timestep/step.hpp"

namespace elsa {
namespace {

constexpr double most_steps = 1e9;

AdaptiveOptions read_adaptive(const Entry& table, Scope& scope, const Case& c) {
  table.allow({"tolerance", "min_step", "max_step", "safety"});
  AdaptiveOptions options = for_interval({.first_step = c.time.step}, c.time.start, c.time.end);
  // The first pass's steps may be off by about the accuracy, or more if they alone are refined.
  if (c.accuracy.governs_steps && c.time.steady == 0)
    options.tolerance =
        std::min(0.01, std::pow((c.accuracy.governs_mesh ? 0.6 : 2.4) * c.accuracy.target, 1.5));
  scope.read_positive(table, "tolerance", options.tolerance);
  scope.read_positive(table, "min_step", options.min_step);
  scope.read_positive(table, "max_step", options.max_step);
  scope.read_positive(table, "safety", options.safety);
  table.blame([&] {
    check_method_for_adaptive_steps(c.method);
    return AdaptiveSteps(options);
  });
  if (!c.document.at("time").has("step")) {
    options.first_step = std::clamp(options.first_step, options.min_step, options.max_step);
  } else if (c.time.step < options.min_step || c.time.step > options.max_step) {
    table.refuse("time.step is the first step, and must lie between min_step and max_step");
  }
  return options;
}

void read_interval(const Entry& table, Scope& scope, int halvings, Case& c) {
  TimePlan& time = c.time;
  if (const Entry* start = table.find("start")) time.start = scope.number(*start);
  time.end = scope.number(table.at("end"));
  if (time.end <= time.start)
    table.at("end").refuse(fmt::format("must be after the start, {:g}", time.start));

  const Entry& step = table.has("step") ? table.at("step") : table;
  time.step = std::ldexp(table.has("step") ? scope.positive(step) : (time.end - time.start) / 20,
                         -halvings);
  const double steps = (time.end - time.start) / time.step;
  if ((steps > most_steps && !table.has("adaptive")) || time.step < 1e-12 * std::abs(time.start)) {
    step.refuse(fmt::format("the step is too short; the limit is {:g} steps", most_steps));
  }
  const bool divides = std::abs(steps - std::round(steps)) <= step_slack(time.start, time.step) / 2;
  if (c.method.scheme == SchemeKind::bdf2 && (!divides || steps < 0.5)) {
    step.refuse(fmt::format("bdf2 needs a step that divides the interval, such as \"{}/{}\"",
                            time.end - time.start, std::ceil(steps)));
  }
}

void read_method(Case& c) {
  Method& method = c.method;
  method.solver = default_solver();
  const Entry* table = c.document.find("method");
  if (table != nullptr) {
    table->allow({"elements", "nonlinear", "acceleration", "solver"});
    table->read_choice("elements", c.problem.elements);
    table->read_choice("nonlinear", method.nonlinear);
    table->read_choice("acceleration", method.acceleration);
    table->read_choice("solver", method.solver);
    if (!c.marches() &&
        (method.nonlinear == Nonlinear::partitioned || method.acceleration != Acceleration::none))
      table->refuse(
          "[steady] and [modes] use Newton's matrix, and go with neither partitioned nor anderson");
  }
  if (!c.marches()) method.nonlinear = Nonlinear::newton;
  (table != nullptr ? *table : c.document).blame([&] {
    take_scheme(c.time.scheme, method);
    method = completed(method);
  });
}

/// A stored run may have had a scheme that this program lacks.
void read_scheme(const Entry& entry, Scope& scope, Case& c) {
  std::vector<std::string> words = words_for(c.time.scheme);
  const std::size_t built_in = words.size();
  for (const auto& [name, make] : AddedScheme::all()) words.push_back(name);
  if (c.is_stored) words.push_back(entry.as_text());
  if (const std::size_t k = entry.as_one_of(words); k < built_in) {
    c.time.scheme = names(c.time.scheme)[k].second;
    return;
  }
  c.time.own_name = entry.text;
  if (c.document.at("time").has("adaptive"))
    entry.refuse("adaptive steps go with the midpoint rule only");
  if (c.is_stored) return;
  c.time.own = AddedScheme::all().at(entry.text)([&](const std::string& name) {
    return scope.number({Entry::Kind::text, entry.name, entry.path, entry.place, 0, name});
  });
}

void read_time(const Entry& time, Scope& scope, int halvings, Case& c) {
  Method& method = c.method;
  time.allow({"start", "end", "step", "scheme", "tolerance", "max_iterations", "damped_start",
              "steady", "adaptive", "delta"});
  if (const Entry* scheme = time.find("scheme")) read_scheme(*scheme, scope, c);
  method.scheme = c.time.scheme.scheme;
  if (const Entry* delta = time.find("delta")) {
    method.delta = scope.number(*delta);
    delta->blame([&] { return dln_scheme(method.delta); });
    if (method.scheme != SchemeKind::dln)
      c.doubts.note("delta", "time.delta has no effect, since the scheme is not dln");
  }
  scope.read_positive(time, "tolerance", method.tolerance);
  scope.read_positive(time, "steady", c.time.steady);
  if (const Entry* sweeps = time.find("max_iterations"))
    method.max_iterations = scope.integer(*sweeps, 1, 1'000'000);
  if (const Entry* damped = time.find("damped_start"))
    method.damped_start = c.time.damped_start = scope.integer(*damped, 0, 1'000'000);
  method.damp_ringing = !time.has("damped_start") && c.time.own_name.empty();
  read_interval(time, scope, halvings, c);
  if (const Entry* adaptive = time.find("adaptive")) {
    method.adaptive = read_adaptive(*adaptive, scope, c);
  } else if (!time.has("step") && c.accuracy.governs_steps && c.time.own_name.empty() &&
             method.scheme == SchemeKind::midpoint) {
    method.adaptive = read_adaptive({.path = time.path, .place = time.place}, scope, c);
  } else {
    method.step = c.time.step;
  }
  c.fingerprint["time.start"] = fmt::format("{}", c.time.start);
}

ModePlan read_modes(const Entry& table, Scope& scope) {
  table.allow({"count", "near"});
  ModePlan plan;
  if (const Entry* count = table.find("count")) plan.count = scope.integer(*count, 1, 100);
  if (const Entry* near = table.find("near")) {
    const Vector2 point = scope.point(*near);
    plan.near.emplace(point.x(), std::abs(point.y()));
  }
  return plan;
}

}  // namespace

void read_time_and_method(Scope& scope, int halvings, Case& c) {
  if (const Entry* modes = c.document.find("modes")) c.modes = read_modes(*modes, scope);
  const bool is_old = c.is_stored && c.walls.are_of_format_1;  // it looked near 0, about [initial]
  if (c.modes && !c.modes->near && is_old) c.modes->near = 0;
  if (const Entry* steady = c.document.find("steady")) {
    steady->allow({"tolerance", "stable"});
    scope.read_positive(*steady, "tolerance", c.steady_tolerance.emplace(1e-10));
    c.must_be_stable = steady->has("stable") ? steady->is_on("stable") : !c.modes;
  } else if (c.modes && !is_old && !c.document.has("initial") && !c.document.has("exact")) {
    c.steady_tolerance = 1e-10;
  }
  const Entry* time = c.document.find("time");
  if (time == nullptr && c.marches()) {
    c.document.refuse(
        "\"time\" is missing, and so are \"steady\" and \"modes\", which can take its place. "
        "`elsa example cavity` prints a whole case");
  }
  if (time != nullptr && !c.marches()) {
    time->refuse(
        "a case either marches in [time], or has [steady] or [modes]. Remove one, as --unset time "
        "does");
  }
  if (time != nullptr) read_time(*time, scope, halvings, c);
  read_method(c);
  c.fingerprint["method.elements"] = name_of(c.problem.elements);
}

}  // namespace elsa
