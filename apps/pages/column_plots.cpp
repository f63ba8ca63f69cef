#include "apps/pages/column_plots.hpp"

#include <algorithm>
#include <cmath>

namespace elsa {

Curve broken_curve(const std::string& label, const Table& table, const std::string& x,
                   const std::string& y) {
  Curve curve{label};
  for (const Record& row : table) {
    if (row.has(y)) curve.add(row.maybe(x).value_or(NAN), row.maybe(y).value_or(NAN));
  }
  return curve;
}

std::vector<std::string> visible_components(const Table& rows, double noise) {
  std::vector<std::string> visible;
  if (rows.empty()) return visible;
  const auto size = [&](const std::string& name) {
    return rows[0].has(name) ? largest_size(column(rows, name)) : 0;
  };
  const double u = std::max({size("ux"), size("uy"), size("uz")});
  const double b = std::max({size("bx"), size("by"), size("bz")});
  for (const char* name : {"ux", "uy", "uz", "bx", "by", "bz"}) {
    if (size(name) > 1e-3 * (name[0] == 'u' ? u : b) + 1e-10 * (u + b) + noise)
      visible.emplace_back(name);
  }
  if (rows[0].has("temperature")) visible.emplace_back("temperature");
  return visible;
}

std::string coordinate_along(const Table& line) {
  if (line.front().number("y") == line.back().number("y")) return "x";
  return line.front().number("x") == line.back().number("x") ? "y" : "distance";
}

bool spans_factor(const std::vector<double>& values, double factor) {
  if (values.empty()) return false;
  const auto [low, high] = std::ranges::minmax(values);
  return low > 0 && high >= factor * low;
}

}  // namespace elsa
