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

  /// For a point outside, the nearest one of the mesh, if that is within this share of its
  /// triangle's length.
  [[nodiscard]] std::optional<Location> nearest(const Vector2& point, double reach) const;

 private:
  [[nodiscard]] int square(const Vector2& point, int direction) const;

  const Mesh& mesh_;
  Rectangle box_;
  int squares_;  ///< in each direction
  std::vector<std::vector<int>> cells_;
};

/// For the points that a user asks about. One on a curved wall lies outside the mesh's polygon.
class ProbeLocator {
 public:
  /// Keeps a reference to the mesh.
  explicit ProbeLocator(const Mesh& mesh);

  /// A point between the polygon and the curve that it stands for counts as on the polygon.
  [[nodiscard]] std::optional<Location> find(const Vector2& point) const;

 private:
  /// A straight stretch of the boundary, and how far a curve through its ends may bulge from it.
  struct Chord {
    Vector2 from;
    Vector2 along;
    double bulge = 0;
  };

  void add_loop(const std::vector<Vector2>& corners);

  Locator locator_;
  double reach_;  ///< a parabola misses its arc by a little
  std::vector<Chord> chords_;
};

/// Takes the nodal values of a P2 function on one mesh to those on the other. Throws
/// std::invalid_argument if the domains differ by more than slivers along their arcs.
SparseMatrix transfer_matrix(const Mesh& from, const Mesh& to);

}  // namespace elsa
