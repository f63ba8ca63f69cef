#include "apps/output/quantities.hpp"

#include <algorithm>

#include "apps/case/case.hpp"
#include "fem/norms.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/flux_function.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

using FieldOf = Vector Moment::*;

constexpr std::size_t coordinates = 3;  // x, y and t come first among a formula's variables

Quantity component(const std::string& name, FieldOf field, int c, const std::string& picture) {
  const auto of = [field, c](const Moment& m) -> CellFunction {
    if (c == m.d.problem.components) return [](int, const QuadraturePoint&) { return 0.0; };
    return [&m, field, c](int cell, const QuadraturePoint& q) {
      return q.phi.dot(local_values(m.d.space, cell, m.*field, c));
    };
  };
  return {name, of, picture, c};
}

Quantity curl(const std::string& name, FieldOf field, const std::string& picture) {
  const auto of = [field](const Moment& m) -> CellFunction {
    return [&m, field](int cell, const QuadraturePoint& q) {
      return local_vector_field(m.d.space, cell, m.*field).curl(q);
    };
  };
  return {.name = name, .of = of, .picture = picture, .fitted = [field](const Moment& m) {
            return fitted_curl(m.d, m.*field);
          }};
}

CellFunction pressure(const Moment& m) {
  if (m.solution.pressure.size() == 0) return nullptr;
  return [&m](int cell, const QuadraturePoint& q) {
    return value_at(m.d.pressure_space, m.solution.pressure, cell, q);
  };
}

CellFunction fluid_pressure(const Moment& m) {
  if (m.solution.pressure.size() == 0) return nullptr;
  return [&m, total = pressure(m)](int cell, const QuadraturePoint& q) {
    return total(cell, q) -
           magnetic_pressure(applied_field(m.d, m.b0, cell, q), value_at(m.d, m.b, cell, q));
  };
}

CellFunction nodal_function(const Discretisation& d, Vector values) {
  return [&d, values = std::move(values)](int cell, const QuadraturePoint& q) {
    return value_at(d.space, values, cell, q);
  };
}

CellFunction flux_function_of(const Moment& m) {
  std::optional<Vector> psi = magnetic_flux_function(m.d, m.b);
  return psi ? nodal_function(m.d, std::move(*psi)) : nullptr;
}

CellFunction temperature_of(const Moment& m) {
  return nodal_function(m.d, m.solution.z.at(temperature_group));
}

Quantity current_component(const std::string& name, int c, const std::string& picture) {
  const auto of = [c](const Moment& m) -> CellFunction {
    return [&m, c](int cell, const QuadraturePoint& q) {
      return current_in_plane(m.d, m.b, cell, q)[c];
    };
  };
  const auto fitted = [c](const Moment& m) -> Vector {
    return sign(c) * fitted_derivative(m.d, m.b, 2, 1 - c);
  };
  return {.name = name, .of = of, .picture = picture, .is_of_duct = true, .fitted = fitted};
}

/// Ohm's law, from which it comes, does not know of an electromotive force in the plane.
CellFunction potential(const Moment& m) {
  const auto is_emf = [](const Source& source) {
    return source.test[0].field == 5 && source.test[0].direction >= 0;
  };
  if (std::ranges::any_of(m.d.problem.sources, is_emf)) return nullptr;
  return nodal_function(m.d, electric_potential(m.d, m.solution.z, m.solution.t));
}

Quantity derivative(const std::string& name, const Local& local) {
  const bool is_of_heat = local.field == Local::temperature;
  const auto of = [local, is_of_heat](const Moment& m) -> CellFunction {
    const Vector& u_or_b = local.field < 3 ? m.u : m.b;
    const Vector& field = is_of_heat ? m.solution.z.back() : u_or_b;
    return [&m, &field, local](int cell, const QuadraturePoint& q) {
      const int c = local.field % 3;
      return c < m.d.problem.components
                 ? q.grad_phi.col(local.direction).dot(local_values(m.d.space, cell, field, c))
                 : 0;
    };
  };
  return {.name = name, .of = of, .needs_heat = is_of_heat, .is_only_for_formulas = true};
}

std::vector<Quantity>& added_quantities() {
  static std::vector<Quantity> added;
  return added;
}

std::vector<Quantity> all_quantities() {
  std::vector<Quantity> all{component("ux", &Moment::u, 0, "Velocity u₁, along x"),
                            component("uy", &Moment::u, 1, "Velocity u₂, along y"),
                            component("bx", &Moment::b, 0, "Induced field b₁, along x"),
                            component("by", &Moment::b, 1, "Induced field b₂, along y"),
                            component("uz", &Moment::u, 2, "Velocity u₃, along z"),
                            component("bz", &Moment::b, 2, "Induced field b₃, along z"),
                            {"p", pressure, "Total pressure p"},
                            curl("vorticity", &Moment::u, "Vorticity ω"),
                            curl("current", &Moment::b, "Current j"),
                            {"p_fluid", fluid_pressure, "The fluid's own pressure"},
                            {"psi", flux_function_of},
                            {"temperature", temperature_of, "Temperature T", std::nullopt, true},
                            current_component("jx", 0, "Current j₁, along x"),
                            current_component("jy", 1, "Current j₂, along y"),
                            {.name = "potential",
                             .of = potential,
                             .picture = "Electric potential φ",
                             .is_of_duct = true}};
  for (const auto& [name, sum] : local_names()) {
    if (name.find('_') != std::string::npos) all.push_back(derivative(name, sum[0]));
  }
  std::ranges::sort(added_quantities(), {}, &Quantity::name);
  for (const Quantity& added : added_quantities()) {
    std::erase_if(all, [&](const Quantity& own) {
      return (own.is_of_duct || own.is_only_for_formulas) && own.name == added.name;
    });
    if (std::ranges::count(all, added.name, &Quantity::name) > 0) {
      throw std::logic_error("two quantities are called " + added.name);
    }
    all.push_back(added);
  }
  return all;
}

}  // namespace

Moment::Moment(Solution at)
    : solution(std::move(at)),
      d(*solution.d),
      u(velocity(solution.z)),
      b(induced_field(solution.z)),
      b0(applied_field(d, solution.t)) {}

CellFunction Quantity::at_points(const Moment& moment) const {
  return fitted ? nodal_function(moment.d, fitted(moment)) : of(moment);
}

const std::vector<Quantity>& quantities() {
  static const std::vector<Quantity> all = all_quantities();
  return all;
}

QuantityFormula::QuantityFormula(Formula formula, const Problem& problem)
    : formula_(std::move(formula)) {
  const std::vector<std::string>& variables = formula_.variables();
  std::vector<std::string> known(variables.begin(), variables.begin() + coordinates);
  for (const Quantity& quantity : quantities()) known.push_back(quantity.name);

  for (std::size_t i = coordinates; i < variables.size(); ++i) {
    const auto found = std::ranges::find(quantities(), variables[i], &Quantity::name);
    if (found == quantities().end()) formula_.refuse_name(variables[i], known);
    if (found->needs_heat && !problem.heat) formula_.refuse("the case has no table [temperature]");
    used_.push_back(&*found);
  }
}

CellFunction QuantityFormula::of(const Moment& moment, bool may_be_infinite) const {
  std::vector<CellFunction> functions;
  for (const Quantity* quantity : used_) {
    if (!functions.emplace_back(quantity->of(moment))) return nullptr;
  }
  return [formula = formula_, functions, t = moment.solution.t, may_be_infinite](
             int cell, const QuadraturePoint& q) {
    thread_local std::vector<double> values;
    values = {q.x.x(), q.x.y(), t};
    for (const CellFunction& function : functions) values.push_back(function(cell, q));
    return may_be_infinite ? formula.unchecked(values) : formula(values);
  };
}

AddedQuantity::AddedQuantity(Quantity quantity) {
  added_quantities().push_back(std::move(quantity));
}

}  // namespace elsa
