// The meshes of a pass. The first pass has one that resolves the case's data. Each later one has
// those that the errors of the pass before ask for, one for each tenth of a march.
#pragma once

#include "apps/case/case.hpp"
#include "mhd/adapt/surveyor.hpp"

namespace elsa {

/// The errors of a pass in one slab of time.
struct Survey {
  long slab = 0;
  std::vector<Wish> places;
  Eigen::MatrixXd errors;  ///< a column each for u, b, T and the modes
};

struct PlannedMesh {
  long slab = 0;  ///< the first that it is for
  Subdivision layered;
  double began = HUGE_VAL;  ///< the time at which the run moved to it
};

struct MeshPlan {
  std::vector<PlannedMesh> meshes;
  long halvings = 0;     ///< of every cell of the case's own mesh
  double budget = 0;     ///< of the cells that go where the errors are
  double tolerance = 0;  ///< the relative error that this leaves in a cell

  [[nodiscard]] int most_triangles() const;

  /// The one that has the fields at a time.
  [[nodiscard]] std::size_t index_at(double t) const;
};

/// Only the end of a run to a steady state matters, so it has one.
inline long slab_count(const Case& c) { return c.marches() && c.time.steady == 0 ? 10 : 1; }

using StartOn = std::function<State(const Discretisation&)>;
MeshPlan first_meshes(const Case& c, const StartOn& start);

/// `scales` divide the surveys' columns. The flow's `speed` sets the thickness of viscous layers.
MeshPlan next_meshes(const Case& c, const std::vector<Survey>& surveys,
                     const Eigen::Vector4d& scales, double speed, long halvings, double budget);

}  // namespace elsa
