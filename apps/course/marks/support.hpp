// A mark tests what the answer must do, from the simplest property up. It throws the first that is
// missing, and otherwise returns what it measured.
#pragma once

#include <fmt/format.h>

#include <numbers>
#include <string>

#define MARKING
#include "newton.hpp"
#include "steps.hpp"

namespace marks {

using Exercise = std::pair<const char*, std::string (*)()>;
using Scalar = std::function<double(const Point&)>;
using Field = std::function<Point(const Point&)>;
using std::numbers::pi;

inline void require(bool holds, const std::string& otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

/// Both are false for a number that is not finite.
inline bool is_zero(double x) { return std::abs(x) < 1e-9; }
inline bool is_zero(const Eigen::MatrixXd& x) { return is_zero(x.norm()); }

inline Mesh square(int n) { return rectangle({0, 0}, {1, 1}, n); }

/// It has no right angle, and no side along an axis.
inline Mesh crooked_triangle() {
  const Point a(1, 2);
  const Point b(4, 3);
  const Point c(0.5, 4);
  return {{a, b, c, (a + b) / 2, (b + c) / 2, (c + a) / 2}, {{0, 1, 2, 3, 4, 5}}, {}, 3};
}
constexpr double crooked_area = 3.25;

inline Sample crooked_sample() {
  const Mesh mesh = crooked_triangle();
  return sample(mesh, mesh.triangles[0], 0.2, 0.3, 0.5);
}

inline Vector at_nodes(const Mesh& mesh, const Scalar& f) {
  Vector values(mesh.size());
  for (int i = 0; i < mesh.size(); ++i) values[i] = f(mesh.nodes[i]);
  return values;
}

inline Vector field_at_nodes(const Mesh& mesh, const Field& f) {
  Vector values(2 * mesh.size());
  values << at_nodes(mesh, [&](const Point& x) { return f(x).x(); }),
      at_nodes(mesh, [&](const Point& x) { return f(x).y(); });
  return values;
}

inline Vector coordinate(const Mesh& mesh, int c) {
  return at_nodes(mesh, [c](const Point& x) { return x[c]; });
}

/// A field that is zero on the boundary, and has some divergence.
inline Vector bubble(const Mesh& mesh, double k) {
  return field_at_nodes(mesh, [k](const Point& x) -> Point {
    return sin(pi * x.x()) * sin(pi * x.y()) * Point(cos(k * x.y()), sin(k * x.x()));
  });
}

}  // namespace marks
