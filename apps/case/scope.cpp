#include "apps/case/scope.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "apps/base/text.hpp"

namespace elsa {
namespace {

/// Format 1 keeps these from parameters. Any other name of a quantity gives way to a parameter.
const std::vector<std::string> reserved_names{"x",  "y",  "t",  "ux",        "uy",     "uz",
                                              "bx", "by", "bz", "vorticity", "current"};

void check_new_name(const Entry& entry, const std::vector<std::string>& constants) {
  if (!is_valid_name(entry.name))
    entry.refuse("a name has letters a to z, digits and _, and starts with a letter");
  std::vector<std::string> functions = function_names();
  // Format 1 lets a parameter have these names.
  std::erase_if(functions,
                [](const std::string& f) { return f == "sech" || f.starts_with("bessel"); });
  for (const auto& taken : {constants, reserved_names, functions}) {
    if (std::ranges::count(taken, entry.name) > 0)
      entry.refuse("this name has a meaning already; choose another");
  }
}

/// Those that stand for a value, and not for a function.
std::vector<std::string> names_in(const Entry& entry) {
  if (entry.kind != Entry::Kind::text) return {};
  const std::vector<std::string> tokens = entry.blame([&] { return tokenise(entry.text); });
  std::vector<std::string> found;
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    if (is_name(tokens[i]) && tokens[i + 1] != "(") found.push_back(tokens[i]);
  }
  return found;
}

}  // namespace

Scope::Scope(const Entry& root, bool needs_physics) : values_{{"pi", std::numbers::pi}} {
  constants_.names = {"pi"};
  if (const Entry* physics = needs_physics ? &root.at("physics") : root.find("physics")) {
    physics->allow({"nu", "nu_m", "b0", "drag"});
    definitions_ = {{"nu", &physics->at("nu")}, {"nu_m", &physics->at("nu_m")}};
    constants_.names = {"pi", "nu", "nu_m"};
  }
  constants_.value = [this](const std::string& name) {
    used_.insert(name);
    return value_of(name);
  };

  for (const Entry& parameter : root.table_at("parameters", most_parameters)) {
    check_new_name(parameter, constants_.names);
    definitions_[parameter.name] = &parameter;
    constants_.names.push_back(parameter.name);
  }
  for (const std::string& name : constants_.names) value_of(name);

  const std::span<const Entry> formulas = root.table_at("definitions", most_parameters);
  for (const Entry& entry : formulas) {
    check_new_name(entry, constants_.names);
    constants_.definitions[entry.name] = &entry;
  }
  for (const Entry& entry : formulas) formula(entry);  // to check it
}

double Scope::value_of(const std::string& name) {
  if (values_.contains(name)) return values_[name];
  const Entry& definition = *definitions_.at(name);
  if (!begun_.insert(name).second)
    definition.refuse("it is defined in terms of itself, in a circle");
  // Those that it needs come first: hundreds of parsers, one within another, could fill the stack.
  for (const std::string& needed : names_in(definition)) {
    if (definitions_.contains(needed)) value_of(needed);
  }
  return values_[name] = number(definition);
}

Formula Scope::formula(const Entry& entry, const std::vector<std::string>& variables) {
  return {entry, variables, constants_};
}

Formula Scope::open_formula(const Entry& entry) {
  std::vector<std::string> variables{"x", "y", "t"};
  for (const std::string& name : names_in(entry)) {
    const bool is_known = std::ranges::count(variables, name) > 0 ||
                          std::ranges::count(constants_.names, name) > 0 ||
                          constants_.definitions.contains(name);
    if (!is_known) variables.push_back(name);
  }
  return formula(entry, variables);
}

double Scope::number(const Entry& entry) {
  if (entry.kind == Entry::Kind::number && std::isfinite(entry.number)) return entry.number;
  return formula(entry, {})({});
}

double Scope::positive(const Entry& entry) {
  const double value = number(entry);
  if (value <= 0) entry.refuse(fmt::format("must be positive, and is {:g}", value));
  return value;
}

double Scope::not_negative(const Entry& entry) {
  const double value = number(entry);
  if (value < 0) entry.refuse(fmt::format("must not be negative, and is {:g}", value));
  return value;
}

int Scope::integer(const Entry& entry, int least, int most) {
  const double value = number(entry);
  const double whole = std::round(value);
  if (whole < least || whole > most || std::abs(value - whole) > 1e-9) {
    entry.refuse(
        fmt::format("must be a whole number from {} to {}, and is {:g}", least, most, value));
  }
  return static_cast<int>(whole);
}

Vector2 Scope::point(const Entry& entry) {
  const std::vector<Entry>& pair = entry.as_list(2, 2);
  return {number(pair[0]), number(pair[1])};
}

void Scope::read_positive(const Entry& table, const std::string& key, double& value) {
  if (const Entry* entry = table.find(key)) value = positive(*entry);
}

void Scope::check_set_parameters_are_used() const {
  for (const auto& [name, entry] : definitions_) {
    if (entry->place != "--set" || used_.contains(name) || !entry->path.starts_with("parameters"))
      continue;
    entry->refuse("no formula uses this parameter. " +
                  suggestion(name, {used_.begin(), used_.end()}));
  }
}

}  // namespace elsa
