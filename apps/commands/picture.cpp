// `elsa picture`: a slide or a film of a run that exists.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/base/memory.hpp"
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

/// By its name, or else of a formula.
View find_view(const Case& c, const std::string& field) {
  const std::map<std::string, std::string> other_names{
      {"u", "speed"}, {"pressure", "p"}, {"z+", "z_plus"}, {"z-", "z_minus"}};
  std::vector<std::string> known;
  for (const View& view : views_of(c.problem)) {
    known.push_back(view.name);
    if (view.name == (other_names.contains(field) ? other_names.at(field) : field)) return view;
  }
  for (const Quantity& quantity : quantities()) {
    if (quantity.applies_to(c.problem) && std::ranges::count(known, quantity.name) == 0)
      known.push_back(quantity.name);
  }
  if (is_valid_name(field) && field != "uz" && field != "bz" && field.size() > 1 &&
      std::ranges::count(quantities(), field, &Quantity::name) == 0)
    throw std::invalid_argument(fmt::format("--field: there is no field {}. {}", in_quotes(field),
                                            suggestion(field, known)));
  const Entry entry{.kind = Entry::Kind::text, .place = "--field", .text = field};
  const QuantityFormula formula(Scope(c.document).open_formula(entry), c.problem);
  return {{"", [formula](const Moment& m) { return formula.of(m, true); }, field}};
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

/// One for the frames from first to last.
ColourRange range_of(const View& view, const StoredRun& run, const PictureRequest& request,
                     std::size_t first, std::size_t last) {
  if (!request.range.empty()) return {request.range[0], request.range[1]};
  std::vector<Spread> spreads;
  double noise = 0;
  for (std::size_t k = first; k <= last; ++k) {
    const Moment moment(run.solution(k));
    if (const CellFunction field = view.of(moment))
      spreads.push_back(spreads_of(moment.d.mesh, {field})[0]);
    noise = std::max(noise, view.noise(moment));
  }
  if (spreads.empty())
    throw std::invalid_argument(request.field + " has no value at the start of a run");
  return fit_range(spreads, noise);
}

void check_box(const std::vector<double>& box, const Mesh& mesh) {
  const auto [low, high] = bounding_box(mesh.vertices);
  if (box.empty() ||
      (box[0] < high.x() && box[1] < high.y() && box[2] > low.x() && box[3] > low.y()))
    return;
  throw std::invalid_argument(fmt::format(
      "--box lies outside the mesh, which reaches from {} to {}", to_string(low), to_string(high)));
}

/// An MP4's encoder holds dozens of frames.
void check_size(const Drawing& drawing, const Path& out) {
  if (std::max(drawing.width, drawing.height) > 8192)
    throw std::invalid_argument(
        fmt::format("the picture would have {} by {} pixels, and the limit is 8192 each way. Give "
                    "both --width and --height",
                    drawing.width, drawing.height));
  double bytes_a_pixel = is_film(out) ? 60 : 20;
  if (ending_of(out) == ".mp4") bytes_a_pixel = 350;
  check_memory(bytes_a_pixel * drawing.width * drawing.height, "Choose a smaller --width");
}

}  // namespace

void picture_command(const Path& folder, const PictureRequest& request, const Path& out) {
  check_request(request, out);
  const StoredRun run(folder);
  run.check_case_is_unedited();
  check_box(request.box, run.as_run().problem.mesh);
  View view = find_view(run.as_run(), request.field);
  const std::vector<double> times = run.times();
  if (times.empty()) throw std::invalid_argument("that run stopped before it had a result");
  const Entry lines{.kind = Entry::Kind::text, .place = "--lines", .text = request.lines};
  if (!request.lines.empty())
    view.lines = names(Lines{})[lines.as_one_of(words_for(Lines{}))].second;

  const std::size_t last =
      request.time.empty() ? times.size() - 1 : nearest_frame(times, request.time[0]);
  const ColourRange range = range_of(view, run, request, is_film(out) ? 0 : last, last);
  const double span = times.back() - times.front();
  const auto picture_at = [&](const Moment& moment) {
    Picture picture =
        picture_of(moment, view, run.as_run().marches() ? std::optional(span) : std::nullopt);
    picture.range = range;
    picture.width = request.width;
    picture.height = request.height;
    picture.has_edges = request.has_mesh;
    if (const std::vector<double>& box = request.box; !box.empty())
      picture.box = {{box[0], box[1]}, {box[2], box[3]}};
    return picture;
  };

  const Moment end(run.solution(last));
  check_size(lay_out(picture_at(end), end.d.mesh), out);
  make_folder(absolute(out).parent_path());
  if (is_film(out)) {
    write_movie(out, static_cast<int>(times.size()), [&](int frame) {
      const Moment moment(run.solution(frame));
      return render(lay_out(picture_at(moment), moment.d.mesh));
    });
  } else {
    save(lay_out(picture_at(end), end.d.mesh), out);
  }
  fmt::print("open {}\n", out.string());
}

}  // namespace elsa
