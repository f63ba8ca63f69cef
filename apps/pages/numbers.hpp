// What kind of flow a case is: its parameters, and the numbers Re, Rm, Pm and Ha.
#pragma once

#include "apps/case/case.hpp"
#include "apps/pages/page.hpp"
#include "mhd/discretisation.hpp"

namespace elsa {

/// With the scales that they use. `now` is the run's latest state.
void add_numbers(Page& page, const Case& c, const Discretisation& d, const State& start,
                 const State& now);

}  // namespace elsa
