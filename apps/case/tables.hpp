// The readers of a case's tables. Each fills in its part of the Case, and of its fingerprint.
#pragma once

#include "apps/case/case.hpp"
#include "apps/case/fields.hpp"

namespace elsa {

/// [physics], but for what varies in space.
void read_physics(Scope& scope, Case& c);

/// The rest of it: a drag, and a b0 that uses x or y. They need the mesh.
void read_varying_physics(Scope& scope, Case& c);

/// [time] with [time.adaptive], or else [steady] and [modes]; and [method].
void read_time_and_method(Scope& scope, int halvings, Case& c);

/// [temperature].
void read_heat(Scope& scope, Case& c);

/// The `temperature` of a table, if it has one. The fingerprint knows the table by `key`.
std::optional<Formula> read_temperature(const Entry& table, const std::string& key, Scope& scope,
                                        Case& c);
TimedScalar as_timed_scalar(const std::optional<Formula>& formula);

/// [initial].
void read_initial(const Entry& table, Scope& scope, Case& c);

/// [exact], [initial] and [forcing]. They need the mesh and the times. Returns the first.
std::optional<FieldFormulas> read_data(Scope& scope, Case& c);

/// [boundary.PART]. It needs the mesh and [exact].
void read_boundary(const std::optional<FieldFormulas>& exact, Scope& scope, Case& c);

/// All the parts of this name, or else the one of this number. Without any, the entry is refused.
std::vector<int> find_parts(const Entry& entry, const std::string& name, const Mesh& mesh);

/// Adds the formulas to the case's timed data, if they use t.
void note_if_timed(const FieldFormulas& formulas, TimedData where, Case& c);

/// The same for one formula, times `scale`.
void note_if_timed(const Formula& formula, double scale, TimedData where, Case& c);

/// The u, b and p of any table, which the fingerprint knows by `key`.
FieldFormulas read_fields(const Entry& table, const std::string& key, Scope& scope, Case& c);

/// [output]. It needs the mesh, the boundary and the times.
void read_output(Scope& scope, Case& c);

/// [[expect]]. Tables and columns are looked for only when the run is over, so that a change of
/// [output] never keeps a case from running.
std::vector<Expectation> read_expectations(const Case& c, Scope& scope);

}  // namespace elsa
