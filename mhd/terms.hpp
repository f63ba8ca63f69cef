// The equations in u and b, as a list of terms. With the unknowns x = [u, p, b, r] they are
//     M x′ + L x + ½ J(x) x = f(t).
// A term is linear, quadratic or a load. A quadratic one is known by its Jacobian J, which gives
// its value too. A Source may add any other function of x. With heat, x ends with T. r is the
// multiplier of div b = 0, as p is that of div u = 0.
#pragma once

#include <memory>

#include "mhd/boundary/temperature.hpp"

namespace elsa {

/// One scalar function among the unknowns. It also names the equation that its basis tests.
struct Unknown {
  enum class Group : std::uint8_t { u, p, b, r, temperature };
  Group group = Group::u;
  int component = 0;

  static Unknown u(int component) { return {Group::u, component}; }
  static Unknown b(int component) { return {Group::b, component}; }
  static Unknown p() { return {Group::p}; }
  static Unknown r() { return {Group::r}; }
  static Unknown temperature() { return {Group::temperature}; }

  [[nodiscard]] bool is_magnetic() const { return group == Group::b || group == Group::r; }
  [[nodiscard]] bool is_pressure() const { return group == Group::p || group == Group::r; }

  /// Where its values are in x.
  [[nodiscard]] int start(const Discretisation& d) const;
  [[nodiscard]] int size(const Discretisation& d) const;

  [[nodiscard]] bool stays_zero(const Problem& problem) const {
    const bool is_planar = group != Group::temperature && component < 2;
    return (is_magnetic() && !problem.has_field) || (is_planar && !problem.moves_in_plane);
  }

  bool operator==(const Unknown& other) const = default;
};

inline int unknown_count(const Discretisation& d) {
  return 2 * d.system_size() + (d.problem.heat ? d.space.size() : 0);
}

/// Several pieces can share one matrix.
using SharedMatrix = std::shared_ptr<const SparseMatrix>;
SharedMatrix keep_matrix(SparseMatrix matrix);
SharedMatrix borrow_matrix(const SparseMatrix& matrix);  ///< one that outlives it, such as d.mass

/// factor · matrix · unknown, on the left of an equation. Pieces in one place add up.
struct Piece {
  Unknown equation;
  Unknown unknown;
  double factor = 1;
  SharedMatrix matrix;
};
using Pieces = std::vector<Piece>;

inline void append(Pieces& pieces, const Pieces& more) {
  pieces.insert(pieces.end(), more.begin(), more.end());
}

struct Terms {
  Pieces linear;  ///< L

  /// J(x). For every x, the same pieces in the same order and with the same patterns.
  std::vector<std::function<Pieces(const Vector& x)>> quadratic;

  std::vector<const Source*> nonlinear;  ///< those of the problem that are not linear

  /// Each adds to f, which is laid out as x is. Its places for p and r are not read.
  std::vector<std::function<void(double t, Vector& f)>> loads;

  /// Those pieces of L that Elsa's own walls and drag take energy out by, for the balance.
  Pieces losses;

  [[nodiscard]] bool empty() const {
    return linear.empty() && quadratic.empty() && nonlinear.empty() && loads.empty();
  }
};

/// J(x), of all the quadratic terms.
Pieces jacobian_at(const Discretisation& d, const Terms& terms, const Vector& x);

/// Near x, what is not linear goes as N(y) = J y − offset.
struct Linearisation {
  Pieces jacobian;
  Vector value;  ///< N(x)
  Vector offset;
};

/// Of the quadratic terms and the sources, or of the sources alone.
Linearisation linearise(const Discretisation& d, const Terms& terms, const Vector& x, double t);
Linearisation linearise_sources(const Discretisation& d, const Terms& terms, const Vector& x,
                                double t);
Vector value_of_sources(const Discretisation& d, const Terms& terms, const Vector& x, double t);

/// The sum of the pieces, times x.
Vector apply_pieces(const Discretisation& d, const Pieces& pieces, const Vector& x);

/// Throws std::invalid_argument if a piece does not fit its place.
void check_shapes(const Discretisation& d, const Pieces& pieces);

/// x with u = (z⁺ + z⁻)/2, b = (z⁺ − z⁻)/2 and no pressures; and z± = u ± b from x. T stays as it
/// is.
Vector unknowns_of(const Discretisation& d, const State& z);
State elsasser_fields(const Discretisation& d, const Vector& x);
State elsasser_pressures(const Discretisation& d, const Vector& x);  ///< p ± r

}  // namespace elsa
