// A scheme or a term of your own reaches case files by its name. A global of one of these types, in
// any file that is linked into the program, sees to that.
#pragma once

#include <map>
#include <string>

#include "mhd/terms.hpp"
#include "timestep/schemes.hpp"

namespace elsa {

/// The value of one of the case's [parameters], or of a formula of them.
using Parameters = std::function<double(const std::string& name)>;

/// Its steps are constant. Elsa shortens them by the order, where it chooses them.
struct NamedScheme {
  Scheme step;
  int order = 1;
};

using AddTerm = std::function<void(const Discretisation&, Terms&)>;

template <class Thing>
struct Added {
  using Maker = std::function<Thing(const Parameters&)>;

  Added(const std::string& name, Maker make) { all()[name] = std::move(make); }

  static std::map<std::string, Maker>& all() {
    static std::map<std::string, Maker> makers;
    return makers;
  }
};

using AddedScheme = Added<NamedScheme>;  ///< for time.scheme
using AddedTerm = Added<AddTerm>;        ///< for forcing.terms

}  // namespace elsa
