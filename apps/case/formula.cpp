#include "apps/case/formula.hpp"

#include <fmt/format.h>

#include <cfloat>

#include "apps/base/text.hpp"

namespace elsa {
namespace {

/// Rounding may put a point just past the edge of a root's domain, as in sqrt(1 - x^2 - y^2) on a
/// circle. Then the value is the one at that edge.
double value_at_edge(const Tape& tape, std::span<const double> values) {
  constexpr int most_ulps = 16;
  const auto moved = [&](std::size_t variable, int ulps) {
    std::vector<double> near(values.begin(), values.end());
    near[variable] *= 1 + ulps * DBL_EPSILON / 2;
    return tape.run<double>(near);
  };
  for (int ulps = 1; ulps <= most_ulps; ++ulps) {
    for (std::size_t variable = 0; variable < values.size(); ++variable) {
      for (const int sign : {1, -1}) {
        const double value = moved(variable, sign * ulps);
        if (std::isfinite(value) && std::isnan(moved(variable, -sign * most_ulps))) return value;
      }
    }
  }
  return NAN;
}

}  // namespace

double Formula::unchecked(std::span<const double> values) const {
  const auto result = tape_.run<double>(values);
  return std::isnan(result) ? value_at_edge(tape_, values) : result;
}

double Formula::operator()(std::span<const double> values) const {
  const double result = unchecked(values);
  if (std::isfinite(result)) return result;
  refuse(fmt::format("{} is not finite{}", in_quotes(entry_.text), describe(values)));
}

std::string Formula::describe(std::span<const double> values) const {
  std::string where;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (used_[i])
      where += fmt::format("{} {} = {:g}", where.empty() ? " at" : ",", variables_[i], values[i]);
  }
  return where;
}

/// At u = 0, u √(u²) has the slope 0, though the root has none. Just beside that place it shows.
double Formula::with_slopes(std::span<const double> values, std::span<double> slopes) const {
  const NansAllowed allowed;
  const double value = unchecked(values);
  if (std::isfinite(value) && tape_.slopes(values, slopes)) return value;
  std::vector<double> beside(values.begin(), values.end());
  for (double& w : std::span(beside).subspan(3)) w += 1e-100;
  const auto is_moderate = [](double slope) { return std::abs(slope) < 1e15; };
  if (std::isfinite(value) && tape_.slopes(beside, slopes) &&
      std::ranges::all_of(slopes, is_moderate))
    return value;
  throw NoValue(fmt::format(
      "{}: {}: {} {}{}. A computed field can overshoot its bounds a little, so guard it, as by abs "
      "or max",
      entry_.place, entry_.path, in_quotes(entry_.text),
      std::isfinite(value) ? "has no derivative, which Newton's method needs," : "is not finite",
      describe(values)));
}

Jet Formula::jet(const Point& at, std::uint64_t& branches) const {
  Jet result = tape_.run<Jet>(at, &branches);
  if (std::isnan(result.value)) result.value = value_at_edge(tape_, at);
  return result;
}

Jet Formula::jet(const Point& at) const {
  const NansAllowed allowed;
  std::uint64_t branches = 0;
  const Jet f = jet(at, branches);
  if (std::isfinite(f.value + f.dt + f.dx + f.dy + f.laplacian)) return f;
  refuse(fmt::format(
      "a manufactured forcing needs its derivatives, which are not finite at x = {:g}, y = {:g}, "
      "t = {:g}",
      at[0], at[1], at[2]));
}

void Formula::refuse_name(const std::string& name, std::vector<std::string> known) const {
  known.insert(known.end(), other_names_.begin(), other_names_.end());
  const std::string first_derivative = name.substr(0, name.size() - 1);
  if ((name.ends_with('x') || name.ends_with('y')) &&
      (first_derivative.ends_with("_x") || first_derivative.ends_with("_y")) &&
      std::ranges::count(known, first_derivative) > 0)
    refuse(in_quotes(name) + " is a second derivative, and formulas know only first ones");
  refuse(fmt::format("{} is not known here. {}", in_quotes(name), suggestion(name, known)));
}

}  // namespace elsa
