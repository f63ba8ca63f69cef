// An ordinary differential equation y′ = f(t, y) as a System, to try the schemes without a mesh.
#pragma once

#include <functional>

#include "timestep/system.hpp"

namespace elsa {

class Ode final : public System {
 public:
  using RightSide = std::function<Vector(double t, const Vector& y)>;
  explicit Ode(RightSide f) : f_(std::move(f)) {}

  void prepare(const Implicit& equation) override { equation_ = equation; }

  /// α (y − base) = f(t, lagged). This converges if the step is short against 1 / |∂f/∂y|.
  State sweep(const State& lagged) override {
    return {equation_.base[0] + f_(equation_.t, lagged[0]) / equation_.alpha};
  }

  [[nodiscard]] double norm(const Vector& y) const override { return y.norm(); }

 private:
  RightSide f_;
  Implicit equation_;
};

}  // namespace elsa
