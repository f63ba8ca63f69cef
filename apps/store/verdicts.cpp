#include "apps/store/verdicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/base/csv.hpp"
#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/output/columns.hpp"

namespace elsa {
namespace {

struct Sample {
  double t = 0;
  double value = 0;
};

Path find_table(const Case& c, const Expectation& e, const Path& folder) {
  if (exists(folder / (e.table + ".csv"))) return folder / (e.table + ".csv");
  std::vector<std::string> known{"history"};
  if (!c.output.probes.empty()) known.emplace_back("probes");
  if (c.modes) known.emplace_back("modes");
  if (c.output.spectrum) known.emplace_back("spectrum");
  for (const Line& line : c.output.lines) known.push_back("line-" + line.name);
  throw std::runtime_error(
      fmt::format("there is no table {}. {}", in_quotes(e.table), suggestion(e.table, known)));
}

/// Nothing if one of the cells is empty.
std::optional<double> value_in(const Record& row, const Expectation& e) {
  const auto cell = [&](const std::string& name) {
    if (row.has(name)) return row.maybe(name);
    throw std::runtime_error(
        fmt::format("there is no column {}. {}", in_quotes(name), suggestion(name, row.names())));
  };
  return row.has(e.column) || !e.formula ? cell(e.column) : value_of_columns(*e.formula, cell);
}

/// The times of a run have been rounded.
bool is_during(double t, const Expectation& e, const TimePlan& time) {
  const double slack = 1e-9 * (time.end - time.start) + 1e-14 * std::abs(t);
  return !e.during || (t >= (*e.during)[0] - slack && t <= (*e.during)[1] + slack);
}

void check_probes(const Case& c, const Expectation& e) {
  const long count = std::ssize(c.output.probes);
  if (std::max(e.probe, e.minus_probe) > count)
    throw std::runtime_error(fmt::format("the case has only {} probe(s)", count));
  if (e.table == "probes" && e.probe == 0 && count > 1 &&
      (e.take == Take::last || e.take == Take::growth))
    throw std::runtime_error("there are several probes; say which, as in probe = 1");
}

std::vector<Sample> samples_for(const Case& c, const Expectation& e, const Path& folder) {
  const Path file = find_table(c, e, folder);
  check_probes(c, e);
  std::vector<Sample> samples;
  Table group;  // the rows of all the probes at one time
  const auto use = [&](const Record& row) {
    const double t = row.has("time") ? row.number("time") : 0;
    if (!is_during(t, e, c.time)) return;
    group.push_back(row);
    if (e.probe > 0 && group.size() < c.output.probes.size()) return;
    const std::optional<double> value = value_in(group[std::max(e.probe, 1) - 1], e);
    const std::optional<double> less =
        e.minus_probe > 0 ? value_in(group[e.minus_probe - 1], e) : 0.0;
    if (value && less) samples.push_back({t, *value - *less});
    group.clear();
  };
  if ((e.table.starts_with("line-") || e.table == "spectrum") && !e.during) {
    std::ranges::for_each(last_rows(file), use);
  } else {
    for_each_row(file, use);
  }
  if (samples.empty()) throw std::runtime_error("no row of these times has a value");
  return samples;
}

/// The slope of the least-squares line through (t, log |value|).
double growth_rate(std::vector<Sample> samples) {
  std::erase_if(samples, [](const Sample& s) { return s.value == 0; });
  if (samples.empty() || samples.front().t == samples.back().t)
    throw std::runtime_error("a growth rate needs values other than 0 at two times");
  double mean_time = 0;
  for (const Sample& s : samples) mean_time += s.t / static_cast<double>(samples.size());
  double covariance = 0;
  double variance = 0;
  for (const Sample& s : samples) {
    covariance += (s.t - mean_time) * std::log(std::abs(s.value / samples[0].value));
    variance += (s.t - mean_time) * (s.t - mean_time);
  }
  return covariance / variance;
}

double reduce(const std::vector<Sample>& samples, Take take) {
  for (const Sample& s : take == Take::last ? std::vector{samples.back()} : samples) {
    if (!std::isfinite(s.value))
      throw std::runtime_error(fmt::format("it is not finite at t = {:g}", s.t));
  }
  if (take == Take::last) return samples.back().value;
  if (take == Take::growth) return growth_rate(samples);
  const auto [low, high] = std::ranges::minmax(samples, {}, &Sample::value);
  if (take == Take::spread) return high.value - low.value;
  return take == Take::min ? low.value : high.value;
}

std::string subject_of(const Expectation& e, bool marches) {
  std::string text =
      e.take == Take::last ? e.column : fmt::format("{} of {}", name_of(e.take), e.column);
  if (e.probe > 0) text += fmt::format(" at probe {}", e.probe);
  if (e.minus_probe > 0) text += fmt::format(" less that at probe {}", e.minus_probe);
  if (e.table != "history" && e.probe == 0) text += " in " + e.table;
  if (!e.during) return e.take == Take::last && marches ? text + " at the end" : text;
  const auto [from, to] = *e.during;
  return text + (from == to ? fmt::format(" at t = {:.12g}", from)
                            : fmt::format(" from t = {:.12g} to {:.12g}", from, to));
}

Judgement judge(const Case& c, const Expectation& e, const Path& folder) {
  Judgement verdict{Judgement::Kind::skipped, subject_of(e, c.marches()), e.skipped_because, "",
                    e.source};
  if (!e.skipped_because.empty()) return verdict;
  verdict.kind = Judgement::Kind::missed;
  verdict.expected = e.value ? fmt::format("{:.8g} within {:g}%", *e.value, 100 * e.bound)
                             : fmt::format("at most {:.3g} in size", e.bound);
  try {
    const double found = reduce(samples_for(c, e, folder), e.take);
    const double error = e.value ? found / *e.value - 1 : found;
    verdict.found = e.value ? fmt::format("{:.6g} ({:+.3f}%)", found, 100 * error)
                            : fmt::format("{:.3g}", found);
    if (std::abs(error) <= e.bound) verdict.kind = Judgement::Kind::ok;
  } catch (const std::runtime_error& reason) {
    verdict.found = reason.what();
  }
  return verdict;
}

}  // namespace

std::string Judgement::word() const {
  constexpr std::array words{"ok", "missed", "skipped"};
  return words.at(static_cast<int>(kind));
}

std::string Judgement::sentence() const {
  return fmt::format("{}: {}{}{}", subject, found, expected.empty() ? "" : "; expected ", expected);
}

std::vector<Judgement> judge(const StoredRun& run) {
  const Case& c = run.as_run();
  std::vector<Judgement> verdicts;
  verdicts.reserve(c.expectations.size());
  for (const Expectation& e : c.expectations) verdicts.push_back(judge(c, e, run.folder()));
  return verdicts;
}

void check_verdicts(const std::vector<Judgement>& verdicts) {
  const auto misses = std::ranges::count(verdicts, Judgement::Kind::missed, &Judgement::kind);
  const auto checked = misses + std::ranges::count(verdicts, Judgement::Kind::ok, &Judgement::kind);
  if (checked == 0) note("nothing was checked, since no [[expect]] applies");
  if (misses > 0)
    throw std::runtime_error(fmt::format("{} of {} expected values missed", misses, checked));
}

}  // namespace elsa
