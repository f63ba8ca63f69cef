#include "apps/output/selection.hpp"

#include <numbers>

#include "apps/base/text.hpp"
#include "apps/output/columns.hpp"

namespace elsa {
namespace {

/// None for a cell that has a right to be empty: at the start, in a hole, or of the solver.
std::optional<double> value_in(const Record& row, const Selection& s, bool is_start) {
  bool may_lack = is_start || (row.has("ux") && !row.maybe("ux"));
  const auto cell = [&](const std::string& name) {
    if (!row.has(name))
      throw std::runtime_error(
          fmt::format("there is no column {}. {}", in_quotes(name), suggestion(name, row.names())));
    may_lack |= (name == "lte" || name == "balance_residual") && s.take != Take::last;
    return row.maybe(name);
  };
  const std::optional<double> value =
      row.has(s.column) || !s.formula ? cell(s.column) : value_of_columns(*s.formula, cell);
  return value || may_lack ? value : NAN;
}

/// The slope of the least-squares line through (t, log |value|).
double growth_rate(Track track) {
  std::erase_if(track, [](const Reading& r) { return r.value == 0; });
  if (track.empty() || track.front().t == track.back().t)
    throw std::runtime_error("a growth rate needs values other than 0 at two times");
  double mean_time = 0;
  for (const Reading& r : track) mean_time += r.t / static_cast<double>(track.size());
  double covariance = 0;
  double variance = 0;
  for (const auto& [t, value] : track) {
    if (value / track[0].value < 0)
      throw std::runtime_error(
          fmt::format("it changes sign by t = {:g}, so take the growth of an energy", t));
    covariance += (t - mean_time) * std::log(value / track[0].value);
    variance += (t - mean_time) * (t - mean_time);
  }
  return covariance / variance;
}

/// On the straight line between two rows, so that a window does not depend on where the steps fall.
void add_readings_at(std::array<double, 2> times, double slack, const Selection& s, Track& track) {
  for (const double t : times) {
    const auto after = std::ranges::lower_bound(track, t, {}, &Reading::t);
    if (after == track.begin() || after == track.end() || !s.follows_steps()) continue;
    const auto [a, b] = std::pair(after[-1], *after);
    const bool is_one_series = after + 1 == track.end() || after[1].t > b.t;
    if (is_one_series && t > a.t + slack && t < b.t - slack)
      track.insert(after, {t, std::lerp(a.value, b.value, (t - a.t) / (b.t - a.t))});
  }
}

/// By the trapezoidal rule.
double mean_in_time(const Track& track) {
  double sum = 0;
  for (std::size_t k = 1; k < track.size(); ++k)
    sum += (track[k].t - track[k - 1].t) * (track[k].value + track[k - 1].value) / 2;
  return sum / (track.back().t - track.front().t);
}

/// Along a line, whose two ends count half.
double mean_at_one_time(const Track& track, bool is_line) {
  const double ends = is_line && track.size() > 1 ? 0.5 : 0;
  double sum = -ends * (track.front().value + track.back().value);
  for (const Reading& reading : track) sum += reading.value;
  return sum / (static_cast<double>(track.size()) - 2 * ends);
}

/// That of the parabola through a largest value and its neighbours.
double time_of_peak(const Track& track, std::size_t k) {
  if (k == 0 || k + 1 == track.size()) return track[k].t;
  const auto& [a, b, c] = std::tie(track[k - 1], track[k], track[k + 1]);
  const double rise = (b.value - a.value) / (b.t - a.t);
  const double fall = (b.value - c.value) / (c.t - b.t);
  return std::lerp((a.t + b.t) / 2, (b.t + c.t) / 2, rise / (rise + fall));
}

/// Whether they go up and down in turn, as the peaks of a wave with an overtone do.
bool alternates(const std::vector<double>& heights, double least) {
  for (std::size_t k = 2; k < heights.size(); ++k) {
    if ((heights[k] - heights[k - 1]) * (heights[k - 2] - heights[k - 1]) > least * least)
      return true;
  }
  return false;
}

/// 2π over the period. The peaks tell it even if the wave grows. If overtones make some peaks
/// lower, the rises to the highest do.
std::optional<double> frequency_of_peaks(const Track& track, double low, double high) {
  const double level = std::lerp(low, high, 0.95);
  std::array<std::vector<double>, 2> events;
  std::vector<double> heights;
  for (std::size_t k = 1; k < track.size() && high - low > 1e-9 * std::abs(level); ++k) {
    const auto& [a, b] = std::tie(track[k - 1], track[k]);
    if (k + 1 < track.size() && a.value < b.value && b.value >= track[k + 1].value) {
      events[0].push_back(time_of_peak(track, k));
      heights.push_back(b.value);
    }
    if (a.value < level && b.value >= level)
      events[1].push_back(std::lerp(a.t, b.t, (level - a.value) / (b.value - a.value)));
  }
  if (alternates(heights, 0.05 * (high - low))) events[0].clear();
  for (const std::vector<double>& times : events) {
    if (times.size() < 3) continue;
    const double period = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
    const auto is_uneven = [&](double a, double b) {
      return std::abs(b - a - period) > 0.03 * period;
    };
    if (std::ranges::adjacent_find(times, is_uneven) == times.end())
      return 2 * std::numbers::pi / period;
  }
  return std::nullopt;
}

double frequency_of(Track track, double low, double high) {
  if (const std::optional<double> found = frequency_of_peaks(track, low, high)) return *found;
  for (Reading& reading : track) reading.value = -reading.value;
  if (const std::optional<double> found = frequency_of_peaks(track, -high, -low)) return *found;
  throw std::runtime_error("it has neither three evenly spaced peaks nor three such troughs");
}

}  // namespace

void follow(const Selection& s, const Table& rows, const Case& c, Track& track) {
  const long count = std::ssize(rows);
  if (std::max(s.probe, s.minus_probe) > count)
    throw std::runtime_error(fmt::format("the case has only {} probe(s)", count));
  if (s.table == "probes" && s.probe == 0 && count > 1 &&
      (s.take == Take::last || s.take >= Take::growth))
    throw std::runtime_error("there are several probes; say which, as in probe = 1");
  const double t = rows.at(0).has("time") ? rows[0].number("time") : NAN;
  const bool is_start = c.marches() && t == c.time.start;
  for (const Record& row :
       s.probe > 0 ? std::span(rows).subspan(s.probe - 1, 1) : std::span(rows)) {
    const std::optional<double> value = value_in(row, s, is_start);
    const std::optional<double> less =
        s.minus_probe > 0 ? value_in(rows[s.minus_probe - 1], s, is_start) : 0.0;
    if (value && less) track.push_back({std::isnan(t) ? c.time.end : t, *value - *less});
  }
}

double reduce(const Selection& s, Track track, const TimePlan& time, double end) {
  const auto [from, to] = s.during.value_or(std::array{-HUGE_VAL, HUGE_VAL});
  const double slack = 1e-9 * (end - time.start) + 1e-14 * std::abs(end);  // times are rounded
  if (s.during && (from < time.start - slack || to > end + slack))
    throw std::runtime_error(fmt::format("the run covers only t = {:g} to {:g}", time.start, end));
  const auto is_outside = [&](const Reading& r) { return r.t < from - slack || r.t > to + slack; };
  // An expectation's window around a single row picks that row.
  const long inside = std::ssize(track) - std::ranges::count_if(track, is_outside);
  if (!s.name.empty() || s.take == Take::mean || inside > 1)
    add_readings_at({from, to}, slack, s, track);
  std::erase_if(track, is_outside);
  if (track.empty()) throw std::runtime_error("no row of these times has a value");
  for (const Reading& r : std::span(track).last(s.take == Take::last ? 1 : track.size())) {
    if (!std::isfinite(r.value))
      throw std::runtime_error(fmt::format("it is empty or not finite at t = {:g}", r.t));
  }
  const auto high = std::ranges::max_element(track, {}, &Reading::value);
  const double low = std::ranges::min(track, {}, &Reading::value).value;
  switch (s.take) {
    case Take::last:
      return track.back().value;
    case Take::min:
      return low;
    case Take::max:
      return high->value;
    case Take::growth:
      return growth_rate(track);
    case Take::mean:
      return track.front().t < track.back().t
                 ? mean_in_time(track)
                 : mean_at_one_time(track, s.table.starts_with("line-"));
    case Take::time_of_max:
      return time_of_peak(track, high - track.begin());
    case Take::frequency:
      return frequency_of(track, low, high->value);
    case Take::spread:
      break;
  }
  if (track.size() < 2) throw std::runtime_error("a spread needs two rows");
  return high->value - low;
}

void refuse_table(const std::string& table, const Case& c) {
  std::vector<std::string> known{"history"};
  if (!c.output.probes.empty()) known.emplace_back("probes");
  if (c.modes) known.emplace_back("modes");
  if (c.output.spectrum) known.emplace_back("spectrum");
  for (const Line& line : c.output.lines) known.push_back("line-" + line.name);
  throw std::runtime_error(
      fmt::format("there is no table {}. {}", in_quotes(table), suggestion(table, known)));
}

}  // namespace elsa
