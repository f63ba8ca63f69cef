// What a run can show of its fields. Probes, lines, integrals, VTU files and pictures all read this
// one table.
#pragma once

#include <optional>

#include "apps/case/formula.hpp"
#include "mhd/solution.hpp"

namespace elsa {

/// A solution, with u, b and B₀ at hand.
struct Moment {
  explicit Moment(Solution at);

  Solution solution;
  const Discretisation& d;
  Vector u;
  Vector b;
  Vector b0;
};

struct Quantity {
  std::string name;

  /// It may refer to the moment, and is empty if the quantity has no value then.
  std::function<CellFunction(const Moment&)> of;

  /// The title of its picture. Without one it is not drawn.
  std::string picture = {};

  /// 0, 1 or 2, if it is a component of u or b.
  std::optional<int> component = std::nullopt;
  bool needs_heat = false;
  bool is_of_duct = false;  ///< it is zero unless the run is 2.5D

  /// For a derivative: its values at the nodes, which are better at a point than those of `of`.
  std::function<Vector(const Moment&)> fitted = nullptr;
  bool is_only_for_formulas = false;

  /// For probes, lines and VTU files.
  [[nodiscard]] CellFunction at_points(const Moment& moment) const;

  /// Whether the tables and pictures of such a problem have it.
  [[nodiscard]] bool applies_to(const Problem& problem) const {
    return !is_only_for_formulas && component.value_or(0) < problem.components &&
           (!needs_heat || problem.heat) && (!is_of_duct || problem.components == 3);
  }
};

/// Elsa's own, then the added ones by name.
const std::vector<Quantity>& quantities();

/// A formula of x, y, t and the quantities.
class QuantityFormula {
 public:
  /// Throws std::invalid_argument if it uses an unknown name.
  QuantityFormula(Formula formula, const Problem& problem);

  /// Empty if one of its quantities has no value at this moment. Unless `may_be_infinite`, the
  /// function throws where its value is not finite.
  [[nodiscard]] CellFunction of(const Moment& moment, bool may_be_infinite = false) const;

 private:
  Formula formula_;
  std::vector<const Quantity*> used_;
};

/// A global of this type, in any file that is linked into the program, adds to the table.
struct AddedQuantity {
  explicit AddedQuantity(Quantity quantity);
};

}  // namespace elsa
