// The readers of a case's tables. Each fills in its part of the Case, and of its fingerprint.
#pragma once

#include "apps/case/case.hpp"
#include "apps/case/fields.hpp"

namespace elsa {

/// [time], [time.adaptive] and [method].
void read_time_and_method(Scope& scope, int halvings, Case& c);

/// [exact], [initial] and [forcing]. They need the mesh and the times. Returns the first.
std::optional<FieldFormulas> read_data(Scope& scope, Case& c);

/// [boundary.PART]. It needs the mesh and [exact].
void read_boundary(const std::optional<FieldFormulas>& exact, Scope& scope, Case& c);

/// Adds the formulas to the case's timed data, if they use t.
void note_if_timed(const FieldFormulas& formulas, TimedData where, Case& c);

/// The u, b and p of any table, which the fingerprint knows by `key`.
FieldFormulas read_fields(const Entry& table, const std::string& key, Scope& scope, Case& c);

/// [output]. It needs the mesh and the times.
void read_output(Scope& scope, Case& c);

}  // namespace elsa
