// The force of the fluid on walls, by its own pressure and its viscous stress; and the heat through
// them.
#pragma once

#include <map>

#include "apps/case/case.hpp"
#include "mhd/terms.hpp"

namespace elsa {

struct WallReading {
  Vector2 force;
  double heat = 0;  ///< conducted into the domain, in unit time
};

class WallForces final : public Observer {
 public:
  WallForces(const Case& c, const Discretisation& d);

  void on_guess(const Implicit& equation, const State& guess) override;
  void on_iterate(int k, const State& z, const std::vector<double>& changes) override;

  /// On each of the case's walls. As the pressure does, they belong to the latest stage.
  [[nodiscard]] std::vector<WallReading> measure(const MhdSystem& system) const;
  [[nodiscard]] std::vector<WallReading> measure_steady(const State& z,
                                                        const State& pressures) const;

 private:
  [[nodiscard]] std::vector<WallReading> read_walls(const State& z, const State& pressures,
                                                    const Vector& rest) const;
  [[nodiscard]] Vector2 force_on(const Body& body, const Vector& x, const Vector& residual) const;
  [[nodiscard]] double heat_through(const Body& body, const Vector& x,
                                    const Vector& residual) const;

  /// What a residual stands for, from a point's basis and the normal.
  using Flux = std::function<Vector2(int cell, const QuadraturePoint& q, const Vector2& n)>;
  [[nodiscard]] Vector2 sum_over(const Body& body, const std::vector<BoundaryEdge>& holding,
                                 const std::function<Vector2(int node)>& residual,
                                 const Flux& flux) const;
  [[nodiscard]] Vector2 share_of_edge(const BoundaryEdge& edge, int node, const Flux& flux) const;

  const std::vector<Body>& bodies_;
  const Discretisation& d_;
  Terms terms_;
  std::vector<BoundaryEdge> walls_;  ///< all the edges that hold the fluid back
  std::vector<int> representatives_;
  std::map<int, std::pair<int, int>> sides_;  ///< for each edge of the boundary, its cell and side
  Implicit equation_;
  State z_;
};

}  // namespace elsa
