// The terms that the paper does not have. notes/walls.md gives their equations. Each function adds
// nothing to a problem that does not ask for it.
#pragma once

#include "mhd/terms.hpp"

namespace elsa {

void add_wall_terms(const Discretisation& d, Terms& terms);
void add_sharp_places(const Discretisation& d, Terms& terms);
void add_outflow_pressure(const Discretisation& d, Terms& terms);
void add_applied_field(const Discretisation& d, Terms& terms);
void add_drag(const Discretisation& d, Terms& terms);
void add_heat(const Discretisation& d, Terms& terms);
void add_sources(const Discretisation& d, Terms& terms);

/// A source and its slopes at one point, for the unknowns x.
double source_at(const Discretisation& d, const Source& source, const Vector& x, double t, int cell,
                 const QuadraturePoint& q, std::vector<double>& slopes);

/// The pieces of its Jacobian, full of zeros.
Pieces places_of(const Discretisation& d, const Source& source);

/// (weight · z, v)
SharedMatrix weighted_mass(const Discretisation& d, const ScalarFunction& weight);

/// The terms of B₀'s changing part, whose nodal values these are. None if B₀ is steady.
Pieces changing_field_terms(const Discretisation& d, const Vector& b0);

/// For a part of B₀: C(u, B₀, w), and its terms near sharp places.
Pieces motion_across(const Discretisation& d, const Vector& b0);
Pieces field_near_sharp_places(const Discretisation& d, const Vector& b0);

/// At a corner the nodal u may not be the wall's own U, but its conductor still moves at U. This is
/// ∫ (B₀·n)(U − u)·w, for the equation of b.
Vector load_at_ends_of_belts(const Discretisation& d, double t);

/// What the p that is solved for lacks of the total pressure, near sharp places.
Vector pressure_left_out(const Discretisation& d, const State& z, double t);

/// The constant that it lacks everywhere. At an outflow that leaves b free, the net current
/// upstream makes a uniform b·t, whose pressure is no part of the fluid's P outside.
double level_of_pressure(const Discretisation& d, const State& z);

/// −factor ((1 − ω²) div b, div w), which leaves the weight ω² on the divergence.
Pieces unweighted_divergence(const Discretisation& d, double factor);

/// What keeps gravity from driving a flow: the terms for a buoyancy, and the load for the forcing.
Pieces balance_of_buoyancy(const Discretisation& d);
void add_balance_of_forcing(const Discretisation& d, double t, Vector& f);

/// (γ div z, div v) for z = u or b, with a γ for each cell.
Pieces grad_div(const Discretisation& d, Unknown (*field)(int), const Vector& gamma);

/// The terms that keep false modes from growing about the state z. They are the same for u and b,
/// and there are none where z does not need them.
Pieces stabilisation(const Discretisation& d, const State& z);

/// One more, for the modes of b in the flow u.
Pieces streak_damping(const Discretisation& d, const Vector& u);

/// What turns factor · (∇b, ∇w) into the form of the curl and the weighted divergence, given the
/// edges that fix a component of b or are thin. The wall terms have it with νₘ.
Pieces curl_form(const Discretisation& d, const std::vector<BoundaryEdge>& walls, double factor);

/// −ν X(u, v) on the slip walls, which is among the wall terms.
Pieces slip_stress(const Discretisation& d);

inline void add_losses(const Pieces& pieces, Terms& terms) {
  append(terms.linear, pieces);
  append(terms.losses, pieces);
}

}  // namespace elsa
