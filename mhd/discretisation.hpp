// A problem made finite: its spaces, and the matrices that do not change with time.
// A field is a Vector with all nodal values of z₁, then those of z₂, and in 2.5D those of z₃.
#pragma once

#include "fem/assembly.hpp"
#include "fem/solve/linear_system.hpp"
#include "mhd/boundary/boundary.hpp"

namespace elsa {

struct Discretisation {
  explicit Discretisation(Problem given);
  Discretisation(const Discretisation&) = delete;
  Discretisation& operator=(const Discretisation&) = delete;

  Problem problem;
  const Mesh& mesh;
  Space space;  ///< of each component of z±
  Space pressure_space;
  Boundary boundary;

  Pattern pattern;
  SparseMatrix mass;                       ///< (z, v)
  SparseMatrix stiffness;                  ///< (∇z, ∇v)
  std::array<SparseMatrix, 2> divergence;  ///< −(div z, q), for each component of z
  std::array<SparseMatrix, 2> gradient;    ///< −(p, div v), for each component of v
  Turns turns;                             ///< of the unknowns [z, p] in the elimination
  Vector b0;                               ///< the steady part of B₀ at the nodes, in the plane
  SparseMatrix hole_mass;                  ///< what the holes add to (b₃, w₃)
  Vector divergence_weights;               ///< see mhd/boundary/corners.hpp
  std::shared_ptr<const Terms> added;      ///< all the terms that (2) does not have

  // These are made when they are first needed, by one thread at a time.
  mutable std::shared_ptr<const Terms> equations;                 ///< see all_terms
  mutable std::array<std::optional<LinearSystem>, 2> laplacians;  ///< see potential_of
  mutable std::shared_ptr<const struct HarmonicFields> harmonic;  ///< see harmonic_fields
  mutable std::array<SparseMatrix, 2> derivatives;                ///< see fitted_derivative

  [[nodiscard]] int field_size() const { return problem.components * space.size(); }
  [[nodiscard]] int system_size() const { return field_size() + pressure_space.size(); }
};

// The next two are parts of equation (5), and stand with the rest of it in mhd_system.cpp.

/// c(w ∓ B₀; z, v), for z = z⁺ if s is plus and z = z⁻ if it is minus.
SparseMatrix convection_matrix(const Discretisation& d, int s, const Vector& w);

/// The matrix of (5) for one field. F is the same for every component.
///     | F   0   G₁ |
///     | 0   F   G₂ |
///     | D₁  D₂  0  |
std::vector<Block> saddle_point_blocks(const Discretisation& d, const SparseMatrix& f,
                                       int offset = 0);

/// Whether z has the groups and the sizes of a state on this mesh.
bool fits(const Discretisation& d, const State& z);

/// A field followed by zeros for the pressure.
Vector with_zero_pressure(const Discretisation& d, const Vector& field);

/// B₀ at the nodes, as a field with two components.
Vector applied_field(const Discretisation& d, double t);

/// ω at a point of a cell. It is 1 away from the sharp places of the walls.
inline double divergence_weight(const Discretisation& d, int cell, const QuadraturePoint& q) {
  if (d.divergence_weights.size() == 0) return 1;
  return q.psi.dot(local_values<3>(d.space, cell, d.divergence_weights));
}

/// The nodal interpolant of z± at time t. With heat, a T of zero follows them.
State interpolate(const Discretisation& d, const Field& field, double t);

/// The nearest fields, in L², that are discretely divergence-free and meet the boundary conditions
/// at time t. The extrapolation (7) would flip the sign of any divergence for ever.
State project(const Discretisation& d, const State& z, double t);
void project(const Discretisation& d, std::deque<Level>& levels);

}  // namespace elsa
