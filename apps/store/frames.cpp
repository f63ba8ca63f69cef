#include "apps/store/frames.hpp"

#include <algorithm>
#include <cmath>

#include "apps/output/snapshot.hpp"
#include "apps/store/folder.hpp"
#include "fem/io/vtu.hpp"
#include "timestep/rounding.hpp"

namespace elsa {

Frames::Frames(const Case& c, const Discretisation& d, Path folder, const ProbeLocator& locator,
               GrowingTables& tables, RunState& state)
    : case_(c), folder_(std::move(folder)), locator_(locator), tables_(tables), state_(state) {
  if (c.output.spectrum) spectrum_.emplace(d);
}

std::map<std::string, long> Frames::row_counts() const {
  const long frames = std::ssize(state_.output_times);
  std::map<std::string, long> rows;
  for (const Line& line : case_.output.lines)
    rows["line-" + line.name + ".csv"] = frames * std::ssize(line.points);
  if (spectrum_) rows[spectrum_file] = frames * spectrum_->shell_count();
  return rows;
}

void Frames::write_passed(const Moment& now, bool is_last) {
  const History& history = state_.history;
  const double every = case_.output.every;
  const double gap = std::min(every, now.level.t - history.levels[1].t);
  const double slack = step_slack(now.level.t, gap) * gap;
  const double done = std::max(state_.output_times.back(), history.levels[1].t);
  for (auto k = static_cast<long>((done + slack - case_.time.start) / every) + 1;; ++k) {
    const double t = case_.time.start + static_cast<double>(k) * every;
    if (t > now.level.t + slack) break;
    if (t > now.level.t - slack) {
      write(now);
    } else {
      write(Moment(now.d, {t, extrapolate(history, t)}, now.pressure, now.psi_finder));
    }
  }
  if (is_last && state_.output_times.back() < now.level.t) write(now);
}

void Frames::write(const Moment& moment) {
  const std::size_t frame = state_.output_times.size();
  write_file(folder_ / frame_file(frame), to_vtu(moment));
  for (const Line& line : case_.output.lines) {
    tables_.append("line-" + line.name + ".csv", line_rows(moment, locator_, line, case_));
  }
  if (spectrum_) tables_.append(spectrum_file, spectrum_->rows(moment));
  state_.output_times.push_back(moment.level.t);
}

void Frames::write_series() const {
  std::vector<TimedFile> series;
  series.reserve(state_.output_times.size());
  for (const double t : state_.output_times) series.push_back({t, frame_file(series.size())});
  write_file(folder_ / "fields.pvd", to_pvd(series));
}

}  // namespace elsa
