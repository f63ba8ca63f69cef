#include "apps/pages/film.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "apps/base/text.hpp"
#include "apps/pages/page.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// Each value is low + step × a whole number of so many bytes.
std::string packed(const Vector& values, int bytes, double step) {
  const double low = values.minCoeff();
  std::string data;
  for (const double value : values) {
    const auto whole =
        step > 0 ? static_cast<std::uint64_t>(std::llround((value - low) / step)) : 0;
    for (int k = 0; step > 0 && k < bytes; ++k) data += static_cast<char>(whole >> (8 * k));
  }
  return fmt::format(R"({{"count": {}, "low": {}, "step": {}, "data": "{}"}})", values.size(), low,
                     step, to_base64(data));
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
    return fmt::format("\"size\": [{}, {}, {}]", view.weights[0], view.weights[1], view.weights[2]);
  return "\"array\": " + script_text(view.name);
}

}  // namespace

std::string Film::file_of(std::size_t number) { return fmt::format("frame-{:04}.js", number); }

std::string Film::add(std::size_t number, const Moment& moment, const std::string& mesh, int bytes,
                      const std::string& label) {
  const Discretisation& d = moment.d;
  if (frames.empty() && is_visible(moment, moment.b.head(2 * d.space.size())))
    first_view_ = "current";
  if (first_view_ == "speed" && d.problem.components == 3 && !d.b0.isZero(0) &&
      !is_visible(moment, moment.u.head(2 * d.space.size())) && is_visible(moment, moment.u))
    first_view_ = "uz";  // a duct
  if (d.problem.heat) first_view_ = "temperature";
  Frame frame{moment.solution.t, label, mesh, {}, {}};
  std::vector<CellFunction> fields;
  std::vector<std::string> arrays;
  const auto add = [&](const std::string& name, const Vector& values) {
    if (values.allFinite())
      arrays.push_back(script_text(name) + ": " + packed_reals(values, bytes));
  };
  for (const View& view : views_) {
    const CellFunction& field = fields.emplace_back(view.at_points(moment));
    frame.noises.push_back(view.noise(moment));
    if (field && view.weights.isZero()) add(view.name, nodal_values(moment, view, field));
  }
  for (const Lines lines : {Lines::streamlines, Lines::field_lines, Lines::current_lines}) {
    if (const std::optional<Vector> psi = find_lines(lines, moment)) add(name_of(lines), *psi);
  }
  if (d.problem.changing_b0) {
    add("b0x", moment.b0.head(d.space.size()));
    add("b0y", moment.b0.tail(d.space.size()));
  }
  frame.spreads = spreads_of(d.mesh, fields);
  frames[number] = frame;
  return fmt::format("{{\n{}}}", fmt::join(arrays, ",\n"));
}

std::string Film::mesh_data(const Discretisation& d) {
  const int nodes = d.space.size();
  const auto coordinate = [&](int direction) {
    return packed_reals(interpolate(d.space, [&](const Vector2& x) { return x[direction]; }), 5);
  };
  std::vector<int> boundary;
  for (const BoundaryEdge& edge : d.mesh.boundary)
    std::ranges::copy(edge_nodes(d.mesh, edge), std::back_inserter(boundary));
  return fmt::format(R"({{"x": {}, "y": {}, "nodes": {}, "boundary": {}, "b0x": {}, "b0y": {}}})",
                     coordinate(0), coordinate(1), packed_numbers(d.space.unknowns),
                     packed_numbers(boundary), packed_reals(d.b0.head(nodes), 3),
                     packed_reals(d.b0.tail(nodes), 3));
}

std::string Film::describe_view(std::size_t index) const {
  std::vector<Spread> spreads;
  std::vector<std::string> extremes;
  double noise = 0;
  for (const auto& [number, frame] : frames) {
    const Spread& spread = spreads.emplace_back(frame.spreads[index]);
    extremes.push_back(fmt::format("[{}, {}]", spread.low, spread.high));
    noise = std::max(noise, frame.noises[index]);
  }
  const View& view = views_[index];
  const ColourRange range = fit_range(spreads, noise);
  return fmt::format(
      R"({{"name": {}, "title": {}, {}, "lines": "{}", "range": [{:.14g}, {:.14g}], "extremes": [{}]}})",
      script_text(view.name), script_text(view.picture), recipe_of(view), name_of(view.lines),
      range.low, range.high, fmt::join(extremes, ", "));
}

std::string Film::index(const std::string& stamp, std::size_t output_times) const {
  const double span = std::abs(frames.rbegin()->second.time - frames.begin()->second.time);
  std::vector<std::string> views(views_.size());
  for (std::size_t i = 0; i < views_.size(); ++i) views[i] = describe_view(i);
  std::vector<std::string> list;
  list.reserve(frames.size());
  for (const auto& [number, frame] : frames)
    list.push_back(fmt::format(R"({{"file": "{}", "mesh": "{}", "time": "{}", "label": "{}"}})",
                               file_of(number), frame.mesh, time_text(frame.time, span),
                               frame.label));
  return fmt::format(
      R"({{"stamp": "{}", "firstView": "{}", "outputTimes": {}, "signedColours": [{}], "unsignedColours": [{}], "views": [{}], "frames": [{}]}})",
      stamp, first_view_, output_times, fmt::join(colour_map(true), ", "),
      fmt::join(colour_map(false), ", "), fmt::join(views, ",\n"), fmt::join(list, ",\n"));
}

}  // namespace elsa
