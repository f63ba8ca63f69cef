#include "mhd/step/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fem/element.hpp"

namespace elsa {
namespace {

constexpr std::size_t most_samples = 400'000;
constexpr double instant = 1e-12;  // of the run's length

/// u and b. A formula that fails here stops the run only if a step needs that value.
std::array<Vector3, 2> values_at(const Field& field, const Vector2& x, double t) {
  try {
    const ElsasserValue z = field(x, t);
    return {(z[plus] + z[minus]) / 2, (z[plus] - z[minus]) / 2};
  } catch (const std::invalid_argument&) {
    return {Vector3::Zero(), Vector3::Zero()};
  }
}

std::vector<Vector2> places_of(const TimedData& data, const Mesh& mesh) {
  std::vector<Vector2> places;
  for (const BoundaryEdge& edge : mesh.boundary) {
    if (data.parts.contains(edge.part)) places.push_back(edge_position(mesh, edge, 0.5));
  }
  for (int cell = 0; data.parts.empty() && cell < mesh.cell_count(); ++cell) {
    places.push_back(Element(mesh, cell).position(Vector3::Constant(1.0 / 3)));
  }
  return places;
}

/// A few that are spread out, and for each of the times those where u and b have changed most.
std::vector<Vector2> telling_points(const Field& field, const std::vector<Vector2>& places,
                                    const std::vector<double>& times) {
  std::set<std::size_t> chosen;
  for (int k = 1; k <= 6; ++k) {
    chosen.insert(
        static_cast<std::size_t>(std::fmod(0.618034 * k, 1) * static_cast<double>(places.size())));
  }
  const std::size_t stride = 1 + places.size() / 5000;
  for (const double t : times) {
    std::array<std::pair<double, std::size_t>, 2> most{};
    for (std::size_t i = 0; i < places.size(); i += stride) {
      const auto first = values_at(field, places[i], times[0]);
      const auto now = values_at(field, places[i], t);
      for (const int f : {0, 1}) most[f] = std::max(most[f], {(now[f] - first[f]).norm(), i});
    }
    for (const auto& [change, i] : most) {
      if (change > 0) chosen.insert(i);
    }
  }
  std::vector<Vector2> points;
  points.reserve(chosen.size());
  for (const std::size_t i : chosen) points.push_back(places[i]);
  return points;
}

/// The numbers of the formulas that lie in the run, each also a moment later, and a few others.
std::vector<double> likely_times(const TimedData& data, double start, double end) {
  std::set<double> times{start, end};
  for (const double share : {0.13, 0.37, 0.59, 0.83}) times.insert(std::lerp(start, end, share));
  for (const double t : data.likely_times) {
    const double later = t + 1e-8 * (end - start);
    if (t >= start && later < end && times.size() < 40) times.insert({t, later});
  }
  return {times.begin(), times.end()};
}

std::vector<TimedData> all_data(const Problem& problem) {
  std::vector<TimedData> all;
  if (!problem.steady_forcing) all.push_back({{}, true, problem.forcing});
  if (problem.changing_b0) all.push_back({{}, false, as_field(problem.changing_b0)});
  if (problem.heat) all.push_back({{}, true, as_field(problem.heat->source)});
  for (int part = 0; part < std::ssize(problem.mesh.parts); ++part) {
    const BoundaryCondition& condition = problem.condition(part);
    all.push_back({{part}, false, condition.value});
    all.push_back({{part}, false, as_field(condition.temperature)});
    all.push_back({{part}, true, as_field(condition.pressure, 1 / std::sqrt(area(problem.mesh)))});
  }
  std::erase_if(all, [](const TimedData& data) { return !data.field; });
  return all;
}

}  // namespace

Field as_field(const TimedScalar& scalar, double scale) {
  if (!scalar) return nullptr;
  return [scalar, scale](const Vector2& x, double t) {
    return elsasser({scale * scalar(x, t), 0, 0}, Vector3::Zero());
  };
}

Field as_field(const std::function<Vector2(const Vector2&, double)>& b0) {
  return [b0](const Vector2& x, double t) {
    const Vector2 value = b0(x, t);
    return elsasser(Vector3::Zero(), {value.x(), value.y(), 0});
  };
}

Timeline::Timeline(const Problem& problem, double start, double end, double step)
    : start_(start), end_(end), slack_(same_time * (end - start)) {
  std::set<double> times;
  bool may_switch_often = false;
  for (const TimedData& data : problem.timed_data ? *problem.timed_data : all_data(problem)) {
    const std::vector<double> likely = likely_times(data, start_, end_);
    times.insert(likely.begin(), likely.end());
    may_switch_often |= data.may_switch_often;
    probes_.push_back({data.field, data.is_force,
                       telling_points(data.field, places_of(data, problem.mesh), likely)});
  }
  if (probes_.empty()) return;
  constexpr double most = 50'021;
  if (may_switch_often ||
      finds_short_pulse(times, static_cast<int>(std::clamp((end_ - start_) / step, 2003.0, most))))
    finds_short_pulse(times, static_cast<int>(most));  // it may have siblings
  mean_ = mean_of([](const Signal& signal) { return signal; });
  spread_ = mean_of([&](const Signal& signal) -> Signal { return (signal - mean_).abs(); });
}

/// Samples at these times and `count` more, and then wherever the data bend. Tells whether that has
/// shown more than lay at the first times, or whether the data leap there and back among them.
bool Timeline::finds_short_pulse(std::set<double> times, int count) {
  for (int k = 1; k < count; ++k) {  // unevenly, so that no period hides between them
    times.insert(std::lerp(start_, end_, (k + 0.4 * std::sin(1.0 * k * k)) / count));
  }
  for (const double t : times) sample(t);
  const Signal seen = range();
  double last_leap = -HUGE_VAL;
  bool leaps_back = false;
  for (auto t = times.begin(); std::next(t) != times.end(); ++t) {
    if (((samples_[*std::next(t)] - samples_[*t]).abs() > 0.1 * seen).any())
      leaps_back |= *t - std::exchange(last_leap, *t) < 4 * (end_ - start_) / count;
    refine(*t, *std::next(t), Signal::Zero(lowest_.size()));
  }
  return leaps_back || (range() > 1.02 * seen).any();
}

const Timeline::Signal& Timeline::sample(double t) {
  Signal signal = Signal::Zero(6 * std::ssize(probes_));
  for (Eigen::Index p = 0; p < std::ssize(probes_); ++p) {
    const std::vector<Vector2>& points = probes_[p].points;
    for (int i = 0; i < std::ssize(points); ++i) {
      const auto values = values_at(probes_[p].field, points[i], t);
      for (const Eigen::Index f : {0, 1})  // nothing cancels in these weights
        signal.segment<3>(6 * p + 3 * f) += values[f].array() / (i + 1.1);
    }
  }
  lowest_ = samples_.empty() ? signal : Signal(lowest_.min(signal));
  highest_ = samples_.empty() ? signal : Signal(highest_.max(signal));
  return samples_[t] = signal;
}

/// The least that counts as a range, so that rounding does not pass for a change.
Timeline::Signal Timeline::floor() const {
  const Signal sizes = highest_.abs().max(lowest_.abs());
  return 1e-7 * sizes.reshaped(6, Eigen::AutoSize).colwise().sum().replicate(6, 1).reshaped();
}

/// A smooth signal bends a quarter as much over half the time, and a jump of any height just as
/// much.
void Timeline::refine(double from, double to, const Signal& wider_bend) {
  if (samples_.size() > most_samples) return;
  const double middle = (from + to) / 2;
  if (to - from < instant * (end_ - start_) || middle <= from || middle >= to) {
    const bool jumps = ((samples_[to] - samples_[from]).abs() > 1e-6 * range()).any();
    if (jumps && (switches_.empty() || from > switches_.back() + slack_))
      switches_.push_back(from < start_ + slack_ ? start_ : from);
    return;
  }
  const Signal bend = (sample(middle) - (samples_[from] + samples_[to]) / 2).abs();
  if ((bend <= 1e-6 * range() || (bend <= 1e-3 * range() && 2 * bend < wider_bend)).all()) return;
  refine(from, middle, bend);
  refine(middle, to, bend);
}

Timeline::Signal Timeline::mean_of(const std::function<Signal(const Signal&)>& f) const {
  Signal sum = Signal::Zero(lowest_.size());
  for (auto at = samples_.begin(); std::next(at) != samples_.end(); ++at)
    sum += (std::next(at)->first - at->first) * (f(at->second) + f(std::next(at)->second)) / 2;
  return sum / (end_ - start_);
}

Timeline::Signal Timeline::interpolated(double t) const {
  const auto after = samples_.upper_bound(t);
  if (after == samples_.end()) return samples_.rbegin()->second;
  const auto before = std::prev(after);
  const double share = (t - before->first) / (after->first - before->first);
  return (1 - share) * before->second + share * after->second;
}

/// A jump is placed only to within an instant, and a run may have stopped on either side of it.
double Timeline::next_switch(double t) const {
  const auto next = std::ranges::upper_bound(switches_, t + slack_);
  return next == switches_.end() ? HUGE_VAL : *next;
}

bool Timeline::jumps(double from, double to) const {
  const auto next = std::ranges::lower_bound(switches_, from - slack_);
  return next != switches_.end() && *next <= to + slack_;
}

double Timeline::settled() const {
  if (samples_.empty()) return start_;
  const Signal& last = samples_.rbegin()->second;
  const Signal allowed = 1e-4 * range().min(last.abs().max(1e-3 * range()));
  for (auto later = samples_.rbegin(); std::next(later) != samples_.rend(); ++later) {
    if (((std::next(later)->second - last).abs() > allowed).any()) return later->first;
  }
  return start_;
}

bool Timeline::bends(double from, double to, double share) const {
  const double margin = 2e3 * instant * (end_ - start_);  // leaves out a jump at either end
  from += margin;
  to -= margin;
  if (samples_.empty() || from >= to) return false;
  const Signal first = interpolated(from);
  const Signal slope = (interpolated(to) - first) / (to - from);
  const Signal whole = range();
  const Signal least = floor().max(1e-6 * whole);
  return std::any_of(samples_.lower_bound(from), samples_.upper_bound(to), [&](const auto& sample) {
    const auto& [t, signal] = sample;
    // A tall, short pulse elsewhere must not hide a low, long one.
    const Signal size = whole.min((signal - mean_).abs() + 4 * spread_).max(least);
    return ((signal - first - (t - from) * slope).abs() > share * size).any();
  });
}

bool Timeline::is_rough(double from, double to) const {
  return jumps(from, to) || bends(from, to, 0.05);
}

void Timeline::add_cuts(double from, double to, std::set<double>& cuts) const {
  if (!bends(from, to, 1e-3)) return;
  const double middle = *cuts.insert((from + to) / 2).first;
  add_cuts(from, middle, cuts);
  add_cuts(middle, to, cuts);
}

std::set<double> Timeline::cuts(double from, double to) const {
  double pulse = HUGE_VAL;  // the shortest
  for (std::size_t k = 1; k < switches_.size(); ++k)
    pulse = std::min(pulse, switches_[k] - switches_[k - 1]);
  std::set<double> cuts;
  for (double t = from; t < to;) {
    const double next = next_switch(t) < to - slack_ ? next_switch(t) : to;
    // Boundary values change evenly over a step, so the one with their jump is short, and the next
    // grow.
    const double moment = std::min(next - t, pulse) / 128;
    for (int k = 0; jumps(t, t) && std::ldexp(moment, k) < (next - t) / 1.5; k += 2)
      cuts.insert(t + std::ldexp(moment, k));
    if (next == to && jumps(to, to)) cuts.insert(to - moment);
    add_cuts(t, next, cuts);
    t = *cuts.insert(next).first;
  }
  return cuts;
}

double Timeline::largest_effect() const {
  double effect = 0;
  for (int k = 0; k < lowest_.size(); ++k) {
    effect = std::max(effect,
                      (highest_[k] - lowest_[k]) * (probes_[k / 6].is_force ? end_ - start_ : 1));
  }
  return effect;
}

Step step_in_parts(const Timeline& timeline, const Scheme& scheme, const History& history,
                   double t_next, Iteration& iteration) {
  const double now = history.now().t;
  const bool is_rough = timeline.is_rough(now, t_next);
  if (!is_rough && (history.levels.size() == 1 || !timeline.is_rough(history.levels[1].t, now)))
    return scheme(history, t_next, iteration);
  Step step{.stage = {}, .end = history.now()};
  int iterations = 0;
  for (const double t : is_rough ? timeline.cuts(now, t_next) : std::set{t_next}) {
    step = scheme({.levels = {step.end}, .steps = history.steps}, t, iteration);
    iterations += step.stage.iterations;
    if (!step.stage.converged) break;
  }
  if (is_rough) step.stage.theta = (step.stage.t - now) / (t_next - now);
  step.stage.iterations = iterations;
  step.tau = t_next - now;
  return step;
}

}  // namespace elsa
