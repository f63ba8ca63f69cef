// The functions and operators of formulas, on Jets.
#pragma once

#include <cstdint>
#include <string>

#include "mhd/exact/jet.hpp"

namespace elsa {

/// One of one argument ignores b. One that has cases adds the case that it took to `branches`.
using JetFunction = Jet (*)(const Jet& a, const Jet& b, std::uint64_t& branches);

/// By the name or the sign that a formula has for it.
JetFunction jet_function(const std::string& name);

}  // namespace elsa
