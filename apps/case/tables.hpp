// The readers of a case's tables. Each fills in its part of the Case, and of its fingerprint.
#pragma once

#include <algorithm>
#include <cmath>

#include "apps/base/text.hpp"
#include "apps/case/case.hpp"
#include "fem/mesh/periodic.hpp"

namespace elsa {

/// These two read any table, which the fingerprint knows by `key`.
FieldFormulas read_fields(const Entry& table, const std::string& key, Scope& scope, Case& c);
std::optional<Formula> read_temperature(const Entry& table, const std::string& key, Scope& scope,
                                        Case& c);

Field field_of(const FieldFormulas& formulas);
bool uses_time(const FieldFormulas& formulas);

/// Adds the formulas, or one times `scale`, to the case's timed data if they use t. If `where`
/// has a field, that stands for them.
void note_if_timed(const FieldFormulas& formulas, TimedData where, Case& c);
void note_if_timed(const Formula& formula, double scale, TimedData where, Case& c);

/// Two, or three, which make the case 2.5D.
const std::vector<Entry>& vector_entries(const Entry& vector, Case& c);

/// Its variables are x, y and t, and it is refused if it uses t.
Formula steady_formula(const Entry& entry, Scope& scope);

/// Throws std::invalid_argument, with the place, if the formula jumps in the domain. A field must
/// not jump in time either, nor have a kink in space; a pressure may.
void check_smooth(const Formula& f, bool is_pressure, const Case& c);

/// [physics] and [temperature].
void read_physics(Scope& scope, Case& c);

/// That it has no current and no divergence on the mesh, at any time of the run.
void check_varying_b0(Case& c);

/// `accuracy`, before the times and the mesh; and mesh.max_triangles, after all else.
void read_accuracy(Scope& scope, const CaseOptions& options, Case& c);
void read_most_triangles(Scope& scope, Case& c);

/// Gives the mesh what all its refinements need: its arcs, and short edges at an inlet of b.
void prepare_to_adapt(Case& c);

/// [time] with [time.adaptive], or else [steady] and [modes]; and [method].
void read_time_and_method(Scope& scope, int halvings, Case& c);

/// [mesh], of a case file in this folder. It needs the method. Returns what is doubtful in it.
std::vector<MeshDoubt> read_mesh(const Path& folder, const CaseOptions& options, Scope& scope,
                                 Case& c);

/// As a warning if it is grave, and otherwise as a note.
void add_mesh_doubts(const std::vector<MeshDoubt>& found, Doubts& doubts);

/// A [mesh] that has an outline. `curved` is none if the case does not say.
Mesh read_outline(const Entry& table, std::optional<bool> curved, const CaseOptions& options,
                  Scope& scope, Case& c);

/// [exact], [initial] and [forcing]. They need the mesh and the times.
void read_data(Scope& scope, Case& c);

void read_forcing(const Entry& table, Scope& scope, Case& c);
void manufacture_forcing(const Entry& entry, Scope& scope, Case& c);

/// [boundary.PART]. It needs the mesh and [exact].
void read_boundary(Scope& scope, Case& c);

inline bool needs_newton(const Case& c) {
  return !c.marches() || why_newton_is_needed(c.problem) != nullptr;
}

/// All the parts of this name, or else the one of this number. Without any, the entry is refused.
std::vector<int> find_parts(const Entry& entry, const std::string& name, const Mesh& mesh);

/// [output]. It needs the mesh, the boundary and the times.
void read_output(Scope& scope, Case& c);

/// [[expect]]. Tables and columns are looked for only when the run is over, so that a change of
/// [output] never keeps a case from running.
std::vector<Expectation> read_expectations(const Case& c, Scope& scope);

}  // namespace elsa
