#include "apps/pages/column_plots.hpp"

#include <algorithm>
#include <cmath>
#include <map>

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
  std::map<std::string, double> sizes;  // of each component, and by its letter of each field
  const std::vector<std::string> all{"ux", "uy", "uz", "bx", "by", "bz"};
  for (const std::string& name : all) {
    if (!rows.empty() && rows[0].has(name)) sizes[name] = largest_size(column(rows, name));
    sizes[name.substr(0, 1)] = std::max(sizes[name.substr(0, 1)], sizes[name]);
  }
  std::vector<std::string> visible;
  std::ranges::copy_if(all, std::back_inserter(visible), [&](const std::string& name) {
    return sizes[name] >
           1e-3 * sizes[name.substr(0, 1)] + 1e-10 * (sizes["u"] + sizes["b"]) + noise;
  });
  if (!rows.empty() && rows[0].has("temperature")) visible.emplace_back("temperature");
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
