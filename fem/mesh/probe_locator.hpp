// Finds the points that a user asks about. One on a curved wall lies outside the mesh's polygon.
#pragma once

#include "fem/mesh/locate.hpp"

namespace elsa {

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
  double margin_;  ///< a parabola misses its arc by a little
  std::vector<Chord> chords_;
};

}  // namespace elsa
