#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/case/tables.hpp"

namespace elsa {
namespace {

/// The name of a column that the user has chosen need not be a formula.
bool is_users_column(const OutputPlan& output, const std::string& name) {
  const auto is_force = [&](const Body& body) {
    return name == force_column(body, 0) || name == force_column(body, 1) ||
           name == heat_column(body);
  };
  return std::ranges::count(output.integrals, name, &NamedFormula::name) > 0 ||
         std::ranges::count(output.derived, name, &NamedFormula::name) > 0 ||
         std::ranges::any_of(output.walls, is_force);
}

void read_rows(const Entry& entry, Scope& scope, Expectation& e) {
  if (const Entry* table = entry.find("table")) {
    e.table = table->as_text();
    if (e.table.ends_with(".csv")) e.table.resize(e.table.size() - 4);
    if (e.table.find('/') != std::string::npos)
      table->refuse("a table is a file in the run's own folder");
  }
  for (const auto& [key, number] :
       {std::pair{"probe", &e.probe}, {"minus_probe", &e.minus_probe}}) {
    const Entry* probe = entry.find(key);
    if (probe == nullptr) continue;
    if (e.table != "probes") probe->refuse("this needs table = \"probes\"");
    *number = scope.integer(*probe, 1, 1000);
  }
  if (e.minus_probe > 0 && e.probe == 0) entry.refuse("minus_probe needs a probe to be taken from");
  if (const Entry* during = entry.find("during")) {
    const Vector2 times = scope.point(*during);
    if (times[0] > times[1]) during->refuse("the earlier time comes first");
    e.during = {times[0], times[1]};
  }
}

void read_bound(const Entry& entry, Scope& scope, Expectation& e) {
  if (entry.has("value") != entry.has("within") || entry.has("value") == entry.has("at_most"))
    entry.refuse("give value and within, or else at_most");
  if (!e.skipped_because.empty()) return;  // its formulas need not hold for other parameters

  const Entry& bound = entry.at(entry.has("value") ? "within" : "at_most");
  e.bound = scope.number(bound);
  if (e.bound < 0) bound.refuse("must not be negative");
  if (const Entry* value = entry.find("value")) e.value = scope.number(*value);
  if (e.value == 0) entry.refuse("within is relative, so for a value of 0 give at_most alone");
}

std::string unmet_condition(const Entry& when, Scope& scope) {
  std::string unmet;
  for (const Entry& condition : when.as_table(most_parameters)) {
    Entry name = condition;
    name.kind = Entry::Kind::text;
    name.text = condition.name;
    const double wanted = scope.number(condition);
    if (std::abs(scope.number(name) - wanted) > 1e-9 * std::abs(wanted))
      unmet = fmt::format("it is for {} = {:g}", condition.name, wanted);
  }
  return unmet;
}

}  // namespace

std::vector<Expectation> read_expectations(const Case& c, Scope& scope) {
  std::vector<Expectation> expectations;
  if (const Entry* list = c.document.find("expect"); list && list->kind == Entry::Kind::table)
    list->refuse("write [[expect]], with two brackets");
  for (const Entry& entry : c.document.list_at("expect", 1000)) {
    entry.allow({"table", "column", "probe", "minus_probe", "take", "during", "value", "within",
                 "at_most", "source", "when"});
    Expectation& e = expectations.emplace_back();
    e.column = entry.at("column").as_text();
    if (!is_users_column(c.output, e.column)) e.formula = scope.open_formula(entry.at("column"));
    entry.read_choice("take", e.take);
    if (const Entry* source = entry.find("source")) e.source = source->as_text();
    if (const Entry* when = entry.find("when")) e.skipped_because = unmet_condition(*when, scope);
    read_rows(entry, scope, e);
    read_bound(entry, scope, e);
  }
  return expectations;
}

}  // namespace elsa
