// What a run can show of its fields. Probes, lines, integrals, VTU files and pictures all read this
// one table.
#pragma once

#include "mhd/flux_function.hpp"

namespace elsa {

/// The solution at one time. It refers to `d` and to `lines`.
struct Moment {
  Moment(const Discretisation& discretisation, FieldLines& field_lines, Level at, Vector p = {});

  const Discretisation& d;
  FieldLines& lines;
  Level level;
  Vector u;
  Vector b;
  Vector pressure;  ///< empty at the start of a run
};

struct Quantity {
  std::string name;

  /// It may refer to the moment, and is empty if the quantity has no value then.
  std::function<CellFunction(const Moment&)> of;

  /// The title of its picture. Without one it is not drawn.
  std::string picture = {};

  /// A P2 function whose contours lie over the picture. If it gives none, nothing is drawn.
  std::function<std::optional<Vector>(const Moment&)> contours = nullptr;

  /// 0, 1 or 2, if it is a component of u or b.
  std::optional<int> component = std::nullopt;
};

/// Elsa's own, then the added ones by name.
const std::vector<Quantity>& quantities();

/// A global of this type, in any file that is linked into the program, adds to the table.
struct AddedQuantity {
  explicit AddedQuantity(Quantity quantity);
};

}  // namespace elsa
