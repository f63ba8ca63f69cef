// The functions and operators of formulas, on doubles and on Jets.
#pragma once

#include <string>
#include <vector>

#include "mhd/exact/jet.hpp"

namespace elsa {

/// f(a, b). With one argument, b is 0.
struct Operation {
  using Function = double (*)(double a, double b);
  std::string name;
  int arguments;
  Function value;
  Jet (*jet)(const Jet& a, const Jet& b);
  Function branch = nullptr;  ///< if f has jumps or kinks: a number that changes at them
};

/// By the name or the sign that a formula has for it.
const Operation& operation_called(const std::string& name);

std::vector<std::string> function_names();

}  // namespace elsa
