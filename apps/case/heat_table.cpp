#include "apps/case/tables.hpp"

namespace elsa {
namespace {

void read_buoyancy(const Entry& entry, Problem::Heat& heat, Scope& scope, Case& c) {
  std::vector<Formula> parts;
  for (const Entry& part : vector_entries(entry, c)) {
    parts.push_back(steady_formula(part, scope));
    c.fingerprint["temperature.buoyancy"] += parts.back().canonical() + ';';
  }
  heat.buoyancy = [parts](const Vector2& x) {
    Vector3 lift = Vector3::Zero();
    for (int k = 0; k < std::ssize(parts); ++k) lift[k] = parts[k](x, 0);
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

}  // namespace elsa
