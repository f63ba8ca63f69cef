// Norms, invariants and errors of the discrete fields.
#pragma once

#include "mhd/discretisation.hpp"

namespace elsa {

Vector velocity(const State& z);       ///< u = (z⁺ + z⁻)/2
Vector induced_field(const State& z);  ///< b = (z⁺ − z⁻)/2

double l2_norm(const Discretisation& d, const Vector& field);          ///< ‖z‖
double gradient_norm(const Discretisation& d, const Vector& field);    ///< ‖∇z‖
double divergence_norm(const Discretisation& d, const Vector& field);  ///< ‖div z‖

/// At the nodes, from the fits of fem/recovery.hpp: ∂z/∂x or ∂z/∂y of one component, and ∂ₓz₂ −
/// ∂ᵧz₁.
Vector fitted_derivative(const Discretisation& d, const Vector& field, int component,
                         int direction);
Vector fitted_curl(const Discretisation& d, const Vector& field);

/// The largest size of that. It leaves out the tiny cells at a sharp place of a wall, where it is
/// infinite or noise.
double largest_curl(const Discretisation& d, const Vector& field);

/// A field at a point of a cell. In the plane its third component is zero.
Vector3 value_at(const Discretisation& d, const Vector& field, int cell, const QuadraturePoint& q);

/// B₀ at a point of a cell, from its nodal values.
Vector3 applied_field(const Discretisation& d, const Vector& b0, int cell,
                      const QuadraturePoint& q);

/// The total pressure is the fluid's own plus this.
inline double magnetic_pressure(const Vector3& b0, const Vector3& b) { return b.dot(b0 + b / 2); }

struct Energies {
  double kinetic = 0;           ///< ½‖u‖²
  double magnetic = 0;          ///< ½‖B‖², with B = B₀ + b
  double magnetic_induced = 0;  ///< ½‖b‖²
  double cross_helicity = 0;    ///< ½∫u·B
  double elsasser_plus = 0;     ///< ½‖z⁺‖²
  double elsasser_minus = 0;    ///< ½‖z⁻‖²

  [[nodiscard]] double energy() const { return kinetic + magnetic; }
  [[nodiscard]] double elsasser() const { return elsasser_plus + elsasser_minus; }  ///< E of (14)
};

/// The time is needed only if B₀ changes.
Energies energies(const Discretisation& d, const State& z, std::optional<double> t = std::nullopt);
Energies energies(const Discretisation& d, const Field& field, double t);

/// L² distances to given fields, by the elements' rule.
struct Errors {
  double plus = 0;
  double minus = 0;
  double u = 0;
  double b = 0;
};

/// The larger of each.
Errors largest(const Errors& a, const Errors& b);

Errors errors(const Discretisation& d, const State& z, const Field& exact, double t);

}  // namespace elsa
