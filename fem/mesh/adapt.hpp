// A mesh that suits a solution, in three steps: estimate the error in each cell of the old mesh,
// mark the size that would spread it evenly, and refine a coarse mesh to those sizes. Since every
// mesh is built anew, cells that are no longer needed vanish by themselves.
#pragma once

#include "fem/mesh/bisection.hpp"
#include "fem/space.hpp"

namespace elsa {

/// A smooth function is nearly the same quadratic on neighbouring cells. So each neighbour's
/// quadratic is continued to the centre of a cell. What it misses by there is about seven times the
/// cell's error, and shrinks as h³.
class Estimator {
 public:
  /// A cell of a wall's layers is as thin as it has to be, and only its length is judged.
  Estimator(const Mesh& mesh, const Space& space, std::vector<bool> is_in_layer = {});

  /// The largest error in each cell, of a P2 field with any number of components.
  [[nodiscard]] Vector estimate(const Vector& field) const;

 private:
  std::vector<bool> is_in_layer_;
  SparseMatrix misses_;  ///< three rows for each cell
};

/// The error of a parabola whose middle lies `bend` off its chord, if it stands for a wave of this
/// size.
inline double error_of_bend(double bend, double size) {
  return bend > 0 ? 0.2 * bend * std::sqrt(bend / size) : 0;
}

/// A place with the area `area` around `x`, and the area that its cells should have.
struct Wish {
  Vector2 x;
  double area = 0;
  double wanted = 0;
};

/// Sets the areas that would give each place this error. An estimate is not trusted far: no cell
/// becomes over `most_finer` times smaller, or `most_coarser` times larger.
std::vector<Wish> mark(std::vector<Wish> places, const Vector& errors, double tolerance,
                       double most_finer = 16, double most_coarser = 4);

/// About how many cells that makes.
double count_of(const std::vector<Wish>& wishes);

/// Where an edge gets its new vertex.
using Middles = std::function<std::vector<Vector2>(const Mesh&)>;

/// Bisects each cell `halvings` times, and then until every wish is met.
Mesh refine(Mesh mesh, const std::vector<Wish>& wishes, int halvings,
            const std::vector<int>& periodic, const Middles& middles);

}  // namespace elsa
