// `elsa picture`: a slide or a film of a run that exists.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/case/formula.hpp"
#include "apps/commands/commands.hpp"
#include "apps/pages/views.hpp"
#include "apps/store/stored_run.hpp"

namespace elsa {
namespace {

bool is_film(const Path& out) { return ending_of(out) == ".gif" || ending_of(out) == ".mp4"; }

void check_request(const PictureRequest& request, const Path& out) {
  if (!is_film(out) && ending_of(out) != ".png" && ending_of(out) != ".pdf")
    throw std::invalid_argument(
        "--out needs a name that ends in .png or .pdf for one time, or in .gif or .mp4 for all");
  if (is_film(out) && !request.time.empty())
    throw std::invalid_argument("a film shows all times, so leave --time out");
  if (!request.range.empty() &&
      !(request.range[1] - request.range[0] > 1e-13 * std::abs(request.range[0]) + 1e-290))
    throw std::invalid_argument("--range needs the lower value first");
  const std::vector<double>& box = request.box;
  for (std::size_t i = 0; i + 2 < box.size(); ++i) {
    if (!(box[i + 2] - box[i] > 1e-13 * std::abs(box[i]) + 1e-290))
      throw std::invalid_argument("--box needs the lower left corner, and then the upper right");
  }
}

/// A view, or a formula.
struct Subject {
  std::string title;
  Lines lines = Lines::none;
  std::function<CellFunction(const Moment&)> of;
  std::function<double(const Moment&)> noise = [](const Moment& /*any*/) { return 0.0; };
};

Subject find_subject(const Case& c, const std::string& field) {
  const std::map<std::string, std::string> other_names{
      {"u", "speed"}, {"pressure", "p"}, {"z+", "z_plus"}, {"z-", "z_minus"}};
  std::vector<std::string> known;
  for (const View& view : views_of(c.problem)) {
    known.push_back(view.name);
    if (view.name != (other_names.contains(field) ? other_names.at(field) : field)) continue;
    return {view.title, view.lines, [view](const Moment& m) { return view.of(m); },
            [view](const Moment& m) { return view.noise(m); }};
  }
  if (is_valid_name(field) && field != "uz" && field != "bz" && field.size() > 1 &&
      std::ranges::count(quantities(), field, &Quantity::name) == 0)
    throw std::invalid_argument(fmt::format("--field: there is no field {}. {}", in_quotes(field),
                                            suggestion(field, known)));
  const Entry entry{.kind = Entry::Kind::text, .place = "--field", .text = field};
  const QuantityFormula formula(Scope(c.document).open_formula(entry), c.problem);
  return {field, Lines::none, [formula](const Moment& m) { return formula.of(m, true); }};
}

std::size_t nearest_frame(const std::vector<double>& times, double t) {
  const double span = times.back() - times.front();
  const double slack = 1e-5 * span + 1e-14 * std::abs(t);
  if (t < times.front() - slack || t > times.back() + slack) {
    throw std::invalid_argument(fmt::format("--time {} is outside the run, which has t = {} to {}",
                                            t, time_text(times.front(), span),
                                            time_text(times.back(), span)));
  }
  const auto nearest =
      std::ranges::min_element(times, {}, [&](double time) { return std::abs(time - t); });
  if (std::abs(*nearest - t) > slack)
    note(fmt::format("the nearest output time is t = {}", time_text(*nearest, span)));
  return nearest - times.begin();
}

/// Draws the frames of one run.
class Painter {
 public:
  Painter(const StoredRun& run, const PictureRequest& request)
      : run_(run),
        times_(run.times()),
        subject_(find_subject(run.as_run(), request.field)),
        request_(request) {
    if (times_.empty()) throw std::invalid_argument("that run stopped before it had a result");
    if (request.lines.empty()) return;
    const Entry entry{.kind = Entry::Kind::text, .place = "--lines", .text = request.lines};
    subject_.lines = names(Lines{})[entry.as_one_of(words_for(Lines{}))].second;
  }

  [[nodiscard]] const std::vector<double>& times() const { return times_; }

  /// One for the frames from first to last.
  [[nodiscard]] ColourRange range(std::size_t first, std::size_t last) const {
    if (!request_.range.empty()) return {request_.range[0], request_.range[1]};
    std::vector<Spread> spreads;
    double noise = 0;
    for (std::size_t k = first; k <= last; ++k) {
      const Moment moment(run_.solution(k));
      if (const CellFunction field = subject_.of(moment))
        spreads.push_back(spreads_of(moment.d.mesh, {field})[0]);
      noise = std::max(noise, subject_.noise(moment));
    }
    if (spreads.empty())
      throw std::invalid_argument(request_.field + " has no value at the start of a run");
    return fit_range(spreads, noise);
  }

  void paint(std::size_t frame, const ColourRange& range,
             const std::function<void(const Drawing&)>& use) const {
    const Moment moment(run_.solution(frame));
    Picture picture = picture_of(
        moment, subject_.title, subject_.of(moment), subject_.lines,
        run_.as_run().marches() ? std::optional(times_.back() - times_.front()) : std::nullopt);
    picture.range = range;
    picture.width = request_.width;
    picture.height = request_.height;
    if (const std::vector<double>& box = request_.box; !box.empty())
      picture.box = {{box[0], box[1]}, {box[2], box[3]}};
    use(lay_out(picture, moment.d.mesh));
  }

 private:
  const StoredRun& run_;
  std::vector<double> times_;
  Subject subject_;
  const PictureRequest& request_;
};

void check_box(const std::vector<double>& box, const Mesh& mesh) {
  const auto [low, high] = bounding_box(mesh.vertices);
  if (box.empty() ||
      (box[0] < high.x() && box[1] < high.y() && box[2] > low.x() && box[3] > low.y()))
    return;
  throw std::invalid_argument(fmt::format(
      "--box lies outside the mesh, which reaches from {} to {}", to_string(low), to_string(high)));
}

}  // namespace

void picture_command(const Path& folder, const PictureRequest& request, const Path& out) {
  check_request(request, out);
  const StoredRun run(folder);
  check_box(request.box, run.as_run().problem.mesh);
  const Painter painter(run, request);
  const std::size_t last = painter.times().size() - 1;
  const std::size_t frame =
      request.time.empty() ? last : nearest_frame(painter.times(), request.time[0]);
  const ColourRange range = painter.range(is_film(out) ? 0 : frame, frame);
  make_folder(absolute(out).parent_path());
  if (is_film(out)) {
    write_movie(out, static_cast<int>(last) + 1, [&](int k) {
      Pixels pixels;
      painter.paint(k, range, [&](const Drawing& drawing) { pixels = render(drawing); });
      return pixels;
    });
  } else {
    painter.paint(frame, range, [&](const Drawing& drawing) { save(drawing, out); });
  }
  fmt::print("open {}\n", out.string());
}

}  // namespace elsa
