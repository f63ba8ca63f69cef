#include "apps/case/tables.hpp"

namespace elsa {
namespace {

void read_buoyancy(const Entry& entry, Problem::Heat& heat, Scope& scope, Case& c) {
  std::vector<Formula> parts;
  for (const Entry& part : vector_entries(entry)) {
    parts.push_back(steady_formula(part, scope));
    c.fingerprint["temperature.buoyancy"] += parts.back().canonical() + ';';
  }
  c.problem.components = std::max(c.problem.components, static_cast<int>(parts.size()));
  heat.buoyancy = [parts](const Vector2& x) {
    Vector3 lift = Vector3::Zero();
    for (int k = 0; k < std::ssize(parts); ++k) lift[k] = parts[k](std::array{x.x(), x.y(), 0.0});
    return lift;
  };
}

}  // namespace

void read_heat(Scope& scope, Case& c) {
  const Entry* table = c.document.find("temperature");
  if (table == nullptr) return;
  table->allow({"kappa", "buoyancy"});
  Problem::Heat heat{scope.not_negative(table->at("kappa")), nullptr, nullptr};
  c.fingerprint["temperature.kappa"] = fmt::format("{}", heat.kappa);
  if (const Entry* buoyancy = table->find("buoyancy")) read_buoyancy(*buoyancy, heat, scope, c);
  c.problem.heat = heat;
}

std::optional<Formula> read_temperature(const Entry& table, const std::string& key, Scope& scope,
                                        Case& c) {
  const Entry* entry = table.find("temperature");
  if (entry == nullptr) return std::nullopt;
  if (!c.problem.heat)
    entry->refuse("this needs a table [temperature], with the diffusivity kappa");
  Formula formula = scope.formula(*entry, {"x", "y", "t"});
  c.fingerprint[key + ".temperature"] = formula.canonical();
  return formula;
}

TimedScalar as_timed_scalar(const std::optional<Formula>& formula) {
  if (!formula) return nullptr;
  return [f = *formula](const Vector2& x, double t) { return f(std::array{x.x(), x.y(), t}); };
}

}  // namespace elsa
