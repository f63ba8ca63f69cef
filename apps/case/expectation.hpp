// [[expect]]: what a case says its answer is.
#pragma once

#include <array>
#include <optional>

#include "apps/case/scope.hpp"

namespace elsa {

enum class Take : std::uint8_t { last, min, max, spread, growth };
inline Names<Take> names(Take /*any*/) {
  return {{"last", Take::last},
          {"min", Take::min},
          {"max", Take::max},
          {"spread", Take::spread},
          {"growth", Take::growth}};
}

struct Expectation {
  std::string table = "history";
  std::string column;
  std::optional<Formula> formula;  ///< the column as a formula, unless it is an integral's name
  int probe = 0;                   ///< counted from 1; 0 is none
  int minus_probe = 0;
  Take take = Take::last;
  std::optional<std::array<double, 2>> during;

  std::optional<double> value;
  double bound = 0;  ///< on the relative error if there is a value, and otherwise on the size
  std::string source;
  std::string skipped_because;  ///< empty if it holds for these parameters
};

}  // namespace elsa
