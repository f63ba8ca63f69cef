#include "apps/output/frames.hpp"

#include <algorithm>
#include <cmath>
#include <future>

#include "apps/common/warnings.hpp"
#include "apps/output/folder.hpp"
#include "apps/output/pictures.hpp"
#include "apps/output/snapshot.hpp"
#include "fem/io/vtu.hpp"
#include "fem/threads.hpp"
#include "timestep/internal/rounding.hpp"

namespace elsa {

void Frames::write_passed(const Moment& now, bool is_last) {
  const History& history = state_.history;
  const double every = case_.output.every;
  const double gap = std::min(every, now.level.t - history.levels[1].t);
  const double slack = internal::step_slack(now.level.t, gap) * gap;
  const double done = std::max(state_.output_times.back(), history.levels[1].t);
  for (auto k = static_cast<long>((done + slack - case_.time.start) / every) + 1;; ++k) {
    const double t = case_.time.start + static_cast<double>(k) * every;
    if (t > now.level.t + slack) break;
    if (t > now.level.t - slack) {
      write(now, is_last);
    } else {
      write(Moment(now.d, now.lines, {t, extrapolate(history, t)}, now.pressure));
    }
  }
  if (is_last && state_.output_times.back() < now.level.t) write(now, true);
}

void Frames::write(const Moment& moment, bool is_last) {
  const std::size_t frame = state_.output_times.size();
  write_file(folder_ / frame_file(frame), to_vtu(moment));
  for (const Line& line : case_.output.lines) {
    tables_.append("line-" + line.name + ".csv", line_rows(moment, locator_, line, case_.exact));
  }
  state_.output_times.push_back(moment.level.t);
  if (case_.output.pictures && (is_last || is_pictured(frame, moment.level.t)))
    draw_pictures(moment, frame);
}

/// A run to a steady state does not know how long it will be, and thins its pictures as it goes.
bool Frames::is_pictured(std::size_t frame, double t) const {
  constexpr double most_pictured = 40;
  const double last_time = case_.time.steady > 0 ? t : case_.time.end;
  const double frames = (last_time - case_.time.start) / case_.output.every;
  const double stride = std::max(1.0, std::ceil(frames / most_pictured - 1e-6));
  return frame % static_cast<std::size_t>(stride) == 0;
}

void Frames::draw_pictures(const Moment& moment, std::size_t frame) const {
  try_to_draw([&] {
    make_folder(folder_ / picture_folder);
    std::vector<std::future<void>> drawn;
    for (const Picture& picture : field_pictures(moment, frame_picture(frame))) {
      drawn.push_back(
          std::async(thread_count() > 1 ? std::launch::async : std::launch::deferred, [&, picture] {
            draw(picture, moment.d.mesh, folder_);
            remove_sources(picture, folder_);
          }));
    }
    for (std::future<void>& job : drawn) job.get();
  });
}

void Frames::write_series() const {
  std::vector<TimedFile> series;
  series.reserve(state_.output_times.size());
  for (const double t : state_.output_times) series.push_back({t, frame_file(series.size())});
  write_file(folder_ / "fields.pvd", to_pvd(series));
}

}  // namespace elsa
