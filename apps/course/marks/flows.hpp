// The marks of lessons 4 to 6.
#pragma once

#include "apps/course/marks/support.hpp"

namespace marks {

inline std::string convection_form() {
  const Sample s = crooked_sample();
  const Point a(2, -3);
  const Local c = convection(s, a, 0);
  require(is_zero(c.rowwise().sum()),
          "carrying a constant should give zero. The derivative belongs to φⱼ, in column j");
  for (const int k : {0, 1}) {
    require(is_zero(c * coordinate(crooked_triangle(), k) - a[k] * s.phi),
            fmt::format("for u = {}, a·∇u is not a's component {}", "xy"[k], k));
  }
  require(is_zero(convection(s, a, 4) - c - 2 * mass(s)),
          "your form would change the energy. It needs ½ (div a) φⱼ φᵢ");
  const Mesh mesh = square(4);
  const Matrix global = convection_by(mesh, bubble(mesh, 3));
  require(is_zero(Matrix(global + Matrix(global.transpose())).norm()),
          "the assembled matrix is not skew. Are the earlier exercises right?");
  return "your convection matrix is skew";
}

inline std::string divergence_form() {
  const Sample s = crooked_sample();
  for (const int c : {0, 1}) {
    const Local d = divergence(s, c);
    require(is_zero(d.bottomRows(3)), "rows 3 to 5 should be zero. The rows test with ψ, not φ");
    const Vector found = d * coordinate(crooked_triangle(), c);
    require(!is_zero(found - s.psi), "the sign is wrong. The form is −(div u, q)");
    require(is_zero(found + s.psi) && is_zero(d * coordinate(crooked_triangle(), 1 - c)),
            fmt::format("for c = {} the derivative must be by {}, and of φⱼ", c, "xy"[c]));
  }
  return "it gives the divergence of linear fields";
}

inline std::string stokes() {
  const Mesh mesh = square(4);
  const Matrix a = twice(assemble(mesh, stiffness));
  const Eigen::MatrixXd whole = saddle_point(mesh, a);
  const Eigen::Index n = a.rows();
  const int p = mesh.vertices;
  require(whole.rows() == n + p && whole.cols() == n + p,
          "the matrix needs two velocities for each node, and one pressure for each vertex");
  require(is_zero(whole.topLeftCorner(n, n) - Eigen::MatrixXd(a)), "the upper left block is not A");
  require(is_zero(whole.bottomRightCorner(p, p)), "the lower right block is not zero");
  require(
      is_zero(whole - whole.transpose()),
      "the upper right block is not the transpose of the lower left. It is the pressure's force");
  const Vector spread =
      field_at_nodes(mesh, [](const Point& x) { return Point(x.x(), 2 * x.y()); });
  require(is_zero((whole.bottomLeftCorner(p, n) * spread).sum() + 3),
          "D misses the divergence of (x, 2y). Its second half belongs in the columns of u₂");
  const Vector channel =
      field_at_nodes(mesh, [](const Point& x) { return Point(x.y() * (1 - x.y()), 0); });
  require(is_zero(solve_flow(mesh, a, Vector::Zero(n), channel) - channel),
          "flow in a channel is not a parabola. Are the earlier exercises right?");
  return "you solve Stokes's equations, and flow in a channel is exact";
}

/// Kovasznay's wake solves the steady equations exactly, here with ν = 1/20.
inline Point wake(const Point& x) {
  const double lambda = 10 - std::sqrt(100 + 4 * pi * pi);
  const double decay = std::exp(lambda * x.x());
  return {1 - decay * cos(2 * pi * x.y()), lambda / (2 * pi) * decay * sin(2 * pi * x.y())};
}

/// The number of steps that lead to the wake, from rest inside.
inline int steps_to_wake(Vector (*step)(const Mesh&, double, const Vector&),
                         const std::string& advice) {
  const Mesh mesh = square(8);
  const Vector exact = field_at_nodes(mesh, wake);
  Vector u = Vector::Zero(exact.size());
  for (const int node : mesh.boundary) {
    for (const int i : {node, node + mesh.size()}) u[i] = exact[i];
  }
  int steps = 0;
  for (double change = 1; change > 1e-10 && steps < 40; ++steps) {
    const Vector next = step(mesh, 0.05, u);
    require(next.size() == u.size(), "return the velocity, which is as long as u");
    change = (next - u).norm() / next.norm();
    u = next;
  }
  require((u - exact).norm() < 0.003 * exact.norm(),
          "the iterates do not lead to the exact flow. " + advice);
  return steps;
}

inline std::string picard() {
  return fmt::format("Picard's iteration finds Kovasznay's flow in {} steps",
                     steps_to_wake(picard_step, "The matrix is ν K + C(u), and there is no force"));
}

inline std::string carried_form() {
  const Mesh mesh = square(3);
  const Vector u = bubble(mesh, 2);
  const Vector turning =
      field_at_nodes(mesh, [](const Point& x) { return Point(x.y(), -2 * x.x()); });
  const Matrix n = convection_of(mesh, u);
  require(is_zero(n * turning - convection_by(mesh, turning) * u),
          "N(u) z is not C(z) u. Which component of u is differentiated, and by what?");
  require(is_zero(n * bubble(mesh, 5) - convection_by(mesh, bubble(mesh, 5)) * u),
          "N(u) z is C(z) u only if div z = 0. The term ½ (div z) u is wrong or missing");
  return "N(u) z = C(z) u";
}

inline std::string newton() {
  const int steps = steps_to_wake(newton_step, "The right side is C(u) u");
  require(steps <= 6, fmt::format("{} steps are too many for Newton's method. Its matrix has both "
                                  "C(u) and N(u)",
                                  steps));
  return fmt::format("Newton's method finds it in {} steps", steps);
}

inline const std::vector<Exercise> flows{{"4.1", convection_form}, {"5.1", divergence_form},
                                         {"5.2", stokes},          {"6.1", picard},
                                         {"6.2", carried_form},    {"6.3", newton}};

}  // namespace marks
