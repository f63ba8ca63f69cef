// The viewer's data, made from the VTU files. apps/pages/viewer/types.js describes what is written.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <set>

#include "apps/base/text.hpp"
#include "apps/pages/run_page.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

constexpr double most_frames = 128;
constexpr double most_bytes = 2e8;

std::string script_name(std::size_t frame) { return fmt::format("frame-{:04}.js", frame); }

/// Each value is low + step × a whole number of so many bytes.
std::string packed(const Vector& values, int bytes, double step) {
  const double low = values.minCoeff();
  std::string data;
  for (const double value : values) {
    const auto whole =
        step > 0 ? static_cast<std::uint64_t>(std::llround((value - low) / step)) : 0;
    for (int k = 0; step > 0 && k < bytes; ++k) data += static_cast<char>(whole >> (8 * k));
  }
  return fmt::format("{{count: {}, low: {}, step: {}, data: \"{}\"}}", values.size(), low, step,
                     to_base64(data));
}

std::string packed_reals(const Vector& values, int bytes) {
  const double step = (values.maxCoeff() - values.minCoeff()) / (std::pow(256.0, bytes) - 1);
  return packed(values, bytes, std::isnormal(step) ? step : 0);
}

std::string packed_numbers(const std::vector<int>& numbers) {
  return packed(Eigen::VectorXi::Map(numbers.data(), std::ssize(numbers)).cast<double>(), 3, 1);
}

Vector nodal_values(const Moment& m, const View& view, const CellFunction& field) {
  if (view.fitted) return view.fitted(m);
  if (!view.component) return nodal_average(m.d.mesh, m.d.space, field);
  const Eigen::Index nodes = m.d.space.size();
  return (view.name[0] == 'u' ? m.u : m.b).segment(*view.component * nodes, nodes);
}

/// How the viewer makes a view from the arrays of a frame.
std::string recipe_of(const View& view) {
  if (!view.weights.isZero())
    return fmt::format("size: [{}, {}, {}]", view.weights[0], view.weights[1], view.weights[2]);
  return "array: " + script_text(view.name);
}

}  // namespace

Film::Film(const StoredRun& run)
    : run_(run), folder_(run.folder() / picture_folder), views_(views_of(run.as_run().problem)) {}

double Film::most_nodes() const {
  const Problem& problem = run_.as_run().problem;
  const int triangles =
      std::max(problem.mesh.cell_count(), run_.checkpoint().state.passes.plan.most_triangles());
  return (problem.elements == Elements::scott_vogelius ? 6.0 : 2.0) * triangles;
}

int Film::bytes_for_each_value() const { return most_nodes() > 10'000 ? 2 : 3; }

/// The stride is a power of two, so that a run that goes on needs no frame that it has left out.
std::vector<std::size_t> Film::choose_frames(std::size_t count) const {
  const double frame_bytes = 4.0 / 3 * bytes_for_each_value() * most_nodes() *
                             (run_.as_run().problem.components == 3 ? 14 : 8);
  const double room = std::clamp(most_bytes / frame_bytes, 3.0, most_frames);
  std::size_t stride = 1;
  while (static_cast<double>(count) > static_cast<double>(stride) * (room - 1)) stride *= 2;
  std::vector<std::size_t> chosen;
  for (std::size_t k = 0; k < count; ++k) {
    if ((k % stride == 0 || k + 1 == count) && run_.has(frame_file(k))) chosen.push_back(k);
  }
  return chosen;
}

void Film::update() {
  const std::size_t output_times = run_.times().size();
  if (const long pass = run_.checkpoint().state.passes.number; std::exchange(pass_, pass) != pass) {
    frames_.clear();
    meshes_.clear();
    stamp_ = std::to_string(std::chrono::system_clock::now().time_since_epoch().count());
  }
  std::map<std::size_t, Frame> frames;
  std::set<std::string> files;
  for (const std::size_t k : choose_frames(output_times)) {
    frames[k] = frames_.contains(k) ? frames_[k] : write_frame(k);
    files.insert(script_name(k));
  }
  if (frames.empty()) throw std::runtime_error("the run's VTU files have been removed");
  frames_ = frames;
  write_index(output_times);
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("frame-") && name.ends_with(".js") && !files.contains(name))
      remove(entry.path());
  }
}

Film::Frame Film::write_frame(std::size_t number) {
  const Moment moment(run_.solution(number));
  const Discretisation& d = moment.d;
  if (number == 0 && is_visible(moment, moment.b.head(2 * d.space.size()))) first_view_ = "current";
  if (first_view_ == "speed" && d.problem.components == 3 && !d.b0.isZero(0) &&
      !is_visible(moment, moment.u.head(2 * d.space.size())) && is_visible(moment, moment.u))
    first_view_ = "uz";  // a duct
  if (d.problem.heat) first_view_ = "temperature";
  Frame frame{moment.solution.t, write_mesh(d, moment.solution.t), {}, {}};
  std::vector<CellFunction> fields;
  std::string arrays;
  const auto add = [&](const std::string& name, const Vector& values) {
    if (values.allFinite())
      arrays +=
          fmt::format("{}: {},\n", script_text(name), packed_reals(values, bytes_for_each_value()));
  };
  for (const View& view : views_) {
    const CellFunction& field = fields.emplace_back(view.of(moment));
    frame.noises.push_back(view.noise(moment));
    if (field && recipe_of(view).starts_with("array"))
      add(view.name, nodal_values(moment, view, field));
  }
  for (const Lines lines : {Lines::streamlines, Lines::field_lines, Lines::current_lines}) {
    if (const std::optional<Vector> psi = find_lines(lines, moment)) add(name_of(lines), *psi);
  }
  if (d.problem.changing_b0) {
    add("b0x", moment.b0.head(d.space.size()));
    add("b0y", moment.b0.tail(d.space.size()));
  }
  frame.spreads = spreads_of(d.mesh, fields);
  write_data_script(folder_ / script_name(number), fmt::format("{{\n{}}}", arrays));
  return frame;
}

std::string Film::write_mesh(const Discretisation& d, double t) {
  const std::size_t index = run_.checkpoint().state.passes.plan.index_at(t);
  std::string file = index == 0 ? "mesh.js" : fmt::format("mesh-{}.js", index);
  if (!meshes_.insert(file).second) return file;
  const int nodes = d.space.size();
  const auto coordinate = [&](int direction) {
    return packed_reals(interpolate(d.space, [&](const Vector2& x) { return x[direction]; }), 5);
  };
  std::vector<int> boundary;
  for (const BoundaryEdge& edge : d.mesh.boundary)
    std::ranges::copy(edge_nodes(d.mesh, edge), std::back_inserter(boundary));
  write_data_script(
      folder_ / file,
      fmt::format("{{x: {},\ny: {},\nnodes: {},\nboundary: {},\nb0x: {},\nb0y: {}}}", coordinate(0),
                  coordinate(1), packed_numbers(d.space.unknowns), packed_numbers(boundary),
                  packed_reals(d.b0.head(nodes), 3), packed_reals(d.b0.tail(nodes), 3)));
  return file;
}

std::string Film::describe_view(std::size_t index) const {
  std::vector<Spread> spreads;
  std::vector<std::string> extremes;
  double noise = 0;
  for (const auto& [number, frame] : frames_) {
    const Spread& spread = spreads.emplace_back(frame.spreads[index]);
    extremes.push_back(fmt::format("[{}, {}]", spread.low, spread.high));
    noise = std::max(noise, frame.noises[index]);
  }
  const View& view = views_[index];
  const ColourRange range = fit_range(spreads, noise);
  return fmt::format(
      "{{name: {}, title: {}, {}, lines: \"{}\", range: [{:.14g}, {:.14g}], extremes: [{}]}}",
      script_text(view.name), script_text(view.picture), recipe_of(view), name_of(view.lines),
      range.low, range.high, fmt::join(extremes, ", "));
}

void Film::write_index(std::size_t output_times) const {
  const double span = frames_.rbegin()->second.time - frames_.begin()->second.time;
  std::string views;
  std::string frames;
  for (std::size_t i = 0; i < views_.size(); ++i) views += describe_view(i) + ",\n";
  for (const auto& [number, frame] : frames_)
    frames += fmt::format("{{file: \"{}\", mesh: \"{}\", time: \"{}\"}},\n", script_name(number),
                          frame.mesh, time_text(frame.time, span));
  write_data_script(
      folder_ / "film.js",
      fmt::format("{{stamp: \"{}\", firstView: \"{}\", outputTimes: {},\nsignedColours: [{}],\n"
                  "unsignedColours: [{}],\nviews: [\n{}],\nframes: [\n{}]}}",
                  stamp_, first_view_, output_times, fmt::join(colour_map(true), ", "),
                  fmt::join(colour_map(false), ", "), views, frames));
}

}  // namespace elsa
