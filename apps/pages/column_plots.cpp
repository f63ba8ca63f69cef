#include "apps/pages/column_plots.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace elsa {

ColumnName name_of_column(const std::string& column) {
  static const std::map<std::string, ColumnName> known{
      {"step", {"Steps taken", "steps", true}},
      {"time", {"Time reached", "t", true}},
      {"step_size", {"Step", "τ", true}},
      {"iterations", {"Iterations", "iterations in a step", true}},
      {"triangles", {"Triangles", "triangles", true}},
      {"lte", {"Estimate of the local error", "T", true}},
      {"balance_residual", {"What the energy balance leaves over", "residual of (14)", true}},
      {"div_u", {"Divergence of u", "‖div u‖", true}},
      {"div_b", {"Divergence of b", "‖div b‖", true}},
      {"residual", {"What the steady equations leave over", "residual", true}},
      {"growth", {"Growth rate of the leading mode", "growth"}},
      {"frequency", {"Frequency of the leading mode", "frequency"}},
      {"temperature", {"Temperature", "T"}},
      {"error_temperature", {"Error in T", "‖T − exact T‖"}},
      {"error_u", {"Error in u", "‖u − exact u‖"}},
      {"error_b", {"Error in b", "‖b − exact b‖"}},
      {"kinetic", {"Kinetic energy", "½‖u‖²"}},
      {"magnetic", {"Magnetic energy", "½‖B₀ + b‖²"}},
      {"magnetic_induced", {"Energy of the induced field", "½‖b‖²"}},
      {"energy", {"Total energy", "½‖u‖² + ½‖B‖²"}},
      {"cross_helicity", {"Cross-helicity", "½∫u·B"}},
      {"elsasser_plus", {"Energy of z⁺", "½‖z⁺‖²"}},
      {"elsasser_minus", {"Energy of z⁻", "½‖z⁻‖²"}},
      {"max_vorticity", {"Largest vorticity", "max |ω|"}},
      {"max_current", {"Largest current", "max |j|"}},
      {"flow_rate", {"Flow rate along z", "∫u₃"}},
      {"magnetic_helicity", {"Magnetic helicity", "∫ψ b₃"}},
      {"psi_squared", {"Squared flux function", "∫ψ²"}},
      {"p", {"Total pressure", "p"}},
      {"p_fluid", {"The fluid's own pressure", "p − B₀·b − ½|b|²"}},
      {"ux", {"Velocity", "u₁"}},
      {"uy", {"Velocity", "u₂"}},
      {"uz", {"Velocity", "u₃"}},
      {"bx", {"Induced field", "b₁"}},
      {"by", {"Induced field", "b₂"}},
      {"jx", {"Current", "j₁"}},
      {"jy", {"Current", "j₂"}},
      {"potential", {"Electric potential", "φ"}},
      {"bz", {"Induced field", "b₃"}}};
  return known.contains(column) ? known.at(column) : ColumnName{column, column};
}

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
