// The names of a case (pi, nu, nu_m, its parameters and definitions), and the values that use them.
#pragma once

#include <set>

#include "apps/case/formula.hpp"

namespace elsa {

constexpr std::size_t most_parameters = 500;

class Scope {
 public:
  /// Evaluates the parameters, in whatever order they need each other. A mesh needs no [physics].
  explicit Scope(const Entry& root, bool needs_physics = true);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

  Formula formula(const Entry& entry, const std::vector<std::string>& variables = {"x", "y", "t"});

  /// Its variables are x, y and t, then every other name in it that the scope does not know.
  Formula open_formula(const Entry& entry);

  double number(const Entry& entry);
  double positive(const Entry& entry);
  double not_negative(const Entry& entry);
  int integer(const Entry& entry, int least, int most);
  Vector2 point(const Entry& entry);

  /// Leaves the value alone if the key is missing.
  void read_positive(const Entry& table, const std::string& key, double& value);

  /// Refuses a parameter that --set gave and no formula has used: its name is probably misspelt.
  void check_set_parameters_are_used() const;

 private:
  double value_of(const std::string& name);

  std::map<std::string, const Entry*> definitions_;
  std::map<std::string, double> values_;
  std::set<std::string> begun_;
  std::set<std::string> used_;
  Constants constants_;
};

}  // namespace elsa
