// The formulas that several tables have: vectors, the fields u, b and p, and a temperature.
#include "apps/case/tables.hpp"
#include "fem/io/text.hpp"
#include "mhd/step/timeline.hpp"

namespace elsa {
namespace {

/// Switches and pulses are often at the numbers that a formula spells out, or at its parameters.
void add_likely_times(const Formula& formula, TimedData& data) {
  for (const std::string& word : formula.words()) {
    if (const std::optional<double> t = parse_number(word)) data.likely_times.push_back(*t);
  }
  const auto has_any = [&](const std::vector<std::string>& parts) {
    return std::ranges::any_of(parts, [&](const auto& part) {
      return formula.canonical().find(part) != std::string::npos;
    });
  };
  data.may_switch_often |=
      has_any({"floor", "ceil"}) || (has_any({"<", ">", "max", "min"}) && has_any({"sin", "cos"}));
}

}  // namespace

const std::vector<Entry>& vector_entries(const Entry& vector, Case& c) {
  const std::vector<Entry>& list = vector.as_list(2, 3);
  if (list.size() == 3 && vector.may_hold_decimal_comma()) {
    vector.refuse(
        "this could be three entries, or two with a decimal comma. Write decimals with a point, "
        "and put a space after each comma");
  }
  if (list.size() == 3) c.problem.components = 3;
  return list;
}

Formula steady_formula(const Entry& entry, Scope& scope) {
  Formula formula = scope.formula(entry);
  if (formula.uses(2)) entry.refuse("it may vary with x and y, but not with t");
  return formula;
}

FieldFormulas read_fields(const Entry& table, const std::string& key, Scope& scope, Case& c) {
  FieldFormulas formulas;
  const auto read = [&](const Entry& entry, std::size_t index) {
    const Formula formula = scope.formula(entry);
    if (formula.canonical() != "0") formulas[index] = formula;
  };
  for (const auto& [name, first] : {std::pair{"u", 0}, {"b", 3}}) {
    if (!table.has(name)) continue;
    const std::vector<Entry>& list = vector_entries(table.at(name), c);
    for (std::size_t k = 0; k < list.size(); ++k) read(list[k], first + k);
  }
  c.walls.has_field |= formulas[3] || formulas[4] || formulas[5];
  if (const Entry* p = table.find("p")) read(*p, pressure_formula);
  c.walls.drives_plane |=
      formulas[0] || formulas[1] || formulas[3] || formulas[4] || formulas[pressure_formula];
  for (const std::optional<Formula>& f : formulas)
    c.fingerprint[key].append(f ? f->canonical() : "0").append(";");
  return formulas;
}

std::optional<Formula> read_temperature(const Entry& table, const std::string& key, Scope& scope,
                                        Case& c) {
  const Entry* entry = table.find("temperature");
  if (entry == nullptr) return std::nullopt;
  if (!c.problem.heat)
    entry->refuse("this needs a table [temperature], with the diffusivity kappa");
  Formula formula = scope.formula(*entry);
  c.fingerprint[key + ".temperature"] = formula.canonical();
  return formula;
}

Field field_of(const FieldFormulas& formulas) {
  return [formulas](const Vector2& x, double t) {
    Vector6 values = Vector6::Zero();
    for (int i = 0; i < 6; ++i) {
      if (const std::optional<Formula>& f = formulas[i]) values[i] = (*f)(x, t);
    }
    return elsasser(values.head<3>(), values.tail<3>());
  };
}

bool uses_time(const FieldFormulas& formulas) {
  return std::ranges::any_of(formulas, [](const auto& f) { return f && f->uses(2); });
}

void note_if_timed(const FieldFormulas& formulas, TimedData where, Case& c) {
  if (!uses_time(formulas)) return;
  if (!where.field) where.field = field_of(formulas);
  for (const std::optional<Formula>& f : formulas) {
    if (f && f->uses(2)) add_likely_times(*f, where);
  }
  c.timed_data.push_back(std::move(where));
}

void note_if_timed(const Formula& formula, double scale, TimedData where, Case& c) {
  if (!where.field) where.field = as_field(formula, scale);
  note_if_timed({formula}, std::move(where), c);
}

}  // namespace elsa
