// The flux function ψ, with (b₁, b₂) = (∂ᵧψ, −∂ₓψ). Its contours are the field lines.
#pragma once

#include <optional>

#include "mhd/discretisation.hpp"

namespace elsa {

using CellVector = std::function<Vector2(int cell, const QuadraturePoint& q)>;

/// The P2 function whose gradient is nearest to a field, in L². It is zero at the first node.
Vector potential_of(const Discretisation& d, const CellVector& field, bool is_periodic = false);

/// In 2.5D the current in the plane, (∂ᵧb₃, −∂ₓb₃). Its lines are the contours of b₃.
Vector2 current_in_plane(const Discretisation& d, const Vector& b, int cell,
                         const QuadraturePoint& q);

/// The φ with zero mean whose −∇φ is nearest to the electric field in the plane, νₘ j − u × B. In a
/// steady flow the two are equal.
Vector electric_potential(const Discretisation& d, const State& z, double t);

/// The P2 function whose curl is nearest to a planar field, for drawing its lines. It is not
/// periodic, since a field with a mean has a ψ that grows.
Vector flux_function(const Discretisation& d, const Vector& field);

/// That of b, with its constant chosen. It is zero on the wall if b crosses no part of a single
/// wall, and otherwise has no mean. There is none if b has a net flux out of a hole.
std::optional<Vector> magnetic_flux_function(const Discretisation& d, const Vector& b);

struct MagneticInvariants {
  double helicity = 0;     ///< ½∫A·B = ∫ψ b₃; zero in the plane
  double psi_squared = 0;  ///< ∫ψ²
};

/// These depend on the constant in ψ, which has a natural choice in two cases only, both with
/// B₀ = 0. In a domain without holes that b does not cross, ψ is zero on the wall. In a doubly
/// periodic one where b has no mean, ψ has none.
class InvariantMeter {
 public:
  explicit InvariantMeter(const Discretisation& d);

  /// Whether the domain and B₀ allow it.
  [[nodiscard]] bool can_measure() const { return system_.has_value(); }

  /// Nothing, in any other case.
  std::optional<MagneticInvariants> measure(const Vector& b);

 private:
  [[nodiscard]] bool is_confined(const Vector& b) const;

  const Discretisation& d_;
  bool periodic_;
  std::optional<LinearSystem> system_;
  Vector mean_;  ///< of each basis function
};

}  // namespace elsa
