// The force of the fluid on walls, by its own pressure and its viscous stress.
#pragma once

#include <map>

#include "apps/case/case.hpp"
#include "mhd/terms.hpp"

namespace elsa {

class WallForces final : public Observer {
 public:
  WallForces(const Case& c, const Simulation& simulation);

  void on_guess(const Implicit& equation, const State& guess) override;
  void on_iterate(int k, const State& z, const std::vector<double>& changes) override;

  /// On each of the case's walls. As the pressure does, they belong to the latest stage.
  [[nodiscard]] std::vector<Vector2> measure() const;

 private:
  [[nodiscard]] Vector momentum_residual(const Vector& x) const;
  [[nodiscard]] Vector2 force_on(const Body& body, const Vector& x, const Vector& residual) const;
  [[nodiscard]] Vector2 traction(const BoundaryEdge& edge, int node, const Vector& x) const;

  const std::vector<Body>& bodies_;
  const Discretisation& d_;
  const MhdSystem& system_;
  Terms terms_;
  std::vector<BoundaryEdge> walls_;  ///< all the edges that hold the fluid back
  std::vector<int> representatives_;
  std::map<int, std::pair<int, int>> sides_;  ///< for each of those, its cell and which side it is
  Implicit equation_;
  State z_;
};

}  // namespace elsa
