// The readers of a case's tables. Each fills in its part of the Case, and of its fingerprint.
#pragma once

#include "apps/case/case.hpp"
#include "apps/case/scope.hpp"

namespace elsa {

/// [time], [time.adaptive] and [method].
void read_time_and_method(Scope& scope, int halvings, Case& c);

/// [output]. It needs the mesh and the times.
void read_output(Scope& scope, Case& c);

}  // namespace elsa
