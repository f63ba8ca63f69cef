// Finds the triangle that holds a point.
#pragma once

#include <optional>

#include "fem/element.hpp"

namespace elsa {

struct Location {
  int cell = 0;
  QuadraturePoint basis;  ///< at the point
};

/// A grid over the mesh, with a list for each square of the triangles that may reach into it.
class Locator {
 public:
  /// Keeps a reference to the mesh.
  explicit Locator(const Mesh& mesh);

  /// Nothing if the point is outside. `margin` is how far outside still counts as inside, as a
  /// share of the triangle's height.
  [[nodiscard]] std::optional<Location> find(const Vector2& point, double margin = 1e-9) const;

 private:
  [[nodiscard]] int square(const Vector2& point, int direction) const;

  const Mesh& mesh_;
  Rectangle box_;
  int squares_;  ///< in each direction
  std::vector<std::vector<int>> cells_;
};

}  // namespace elsa
