// The marks of lessons 1 to 3.
#pragma once

#include <set>

#include "apps/course/marks/support.hpp"

namespace marks {

inline std::string triangles() {
  Mesh mesh;
  for (int j = 0; j <= 3; ++j) {
    for (int i = 0; i <= 3; ++i) mesh.nodes.emplace_back(i, j);
  }
  add_triangles(mesh, 3);
  require(mesh.triangles.size() == 18,
          fmt::format("3 × 3 cells need 18 triangles, and you made {}", mesh.triangles.size()));
  std::set<std::pair<int, int>> sides;
  for (const Triangle& t : mesh.triangles) {
    const std::string name = fmt::format("for n = 3, the triangle {}, {}, {} ", t[0], t[1], t[2]);
    require(std::min({t[0], t[1], t[2]}) >= 0 && std::max({t[0], t[1], t[2]}) < 16,
            name + "has a vertex that is not there");
    for (int k = 0; k < 3; ++k) {
      const Point side = mesh.nodes[t[(k + 1) % 3]] - mesh.nodes[t[k]];
      require(side.norm() > 0 && side.norm() < 1.5,
              name + "is not half of a cell. A row has n + 1 vertices");
      require(side.x() * side.y() >= 0, name + "is not cut from lower left to upper right");
    }
    const Point a = mesh.nodes[t[1]] - mesh.nodes[t[0]];
    const Point b = mesh.nodes[t[2]] - mesh.nodes[t[0]];
    require(a.x() * b.y() > a.y() * b.x(), name + "runs clockwise");
    for (int k = 0; k < 3; ++k)
      require(sides.emplace(t[k], t[(k + 1) % 3]).second, name + "lies on another");
  }
  return "the triangles cover the square, and all run counter-clockwise";
}

inline std::string middles() {
  const Mesh mesh = square(3);
  require(mesh.size() <= 49, "an edge has got two middles. Its two triangles must share one");
  require(mesh.size() == 49, "an edge has got no middle");
  for (const Triangle& t : mesh.triangles) {
    for (int k = 0; k < 3; ++k) {
      require(t[3 + k] >= 16 && t[3 + k] < 49 &&
                  is_zero(2 * mesh.nodes[t[3 + k]] - mesh.nodes[t[k]] - mesh.nodes[t[(k + 1) % 3]]),
              fmt::format("entry {} of a triangle is not the middle of its corners {} and {}",
                          3 + k, k, (k + 1) % 3));
    }
  }
  return "3 × 3 cells have 16 vertices and 33 middles";
}

inline std::string basis_functions() {
  const Mesh reference{{{0, 0}, {1, 0}, {0, 1}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}}, {}, {}, 3};
  for (int j = 0; j < 6; ++j) {
    const Point& x = reference.nodes[j];
    const Six phi = basis(x.x(), x.y());
    for (int i = 0; i < 6; ++i) {
      require(is_zero(phi[i] - (i == j ? 1 : 0)),
              fmt::format("φ{} is {:g} at node {}, which is ({}, {}). It should be {:d}", i, phi[i],
                          j, x.x(), x.y(), i == j));
    }
  }
  const auto f = [](const Point& x) { return std::pow(1 + 2 * x.x() + 3 * x.y(), 2); };
  require(is_zero(basis(0.2, 0.3).dot(at_nodes(reference, f)) - f({0.2, 0.3})),
          "your functions are right at the nodes, but are not all quadratics");
  return "each is 1 at its own node and 0 at the others";
}

inline std::string slopes() {
  for (const Point& x : {Point(0.2, 0.3), Point(0.7, 0.1)}) {
    Slopes differences;  // central ones are exact for a quadratic
    differences << basis(x.x() + 0.5, x.y()) - basis(x.x() - 0.5, x.y()),
        basis(x.x(), x.y() + 0.5) - basis(x.x(), x.y() - 0.5);
    const Slopes found = basis_slopes(x.x(), x.y());
    for (int k = 0; k < 12; ++k) {
      require(is_zero(found(k) - differences(k)),
              fmt::format(
                  "at ({}, {}) your derivative of φ{} by {} is {:g}, but φ{} has the slope {:g}",
                  x.x(), x.y(), k % 6, k < 6 ? "ξ" : "η", found(k), k % 6, differences(k)));
    }
  }
  return "they agree with differences of your basis";
}

inline std::string samples_of_triangle() {
  const Mesh mesh = crooked_triangle();
  const Sample s = crooked_sample();
  Slopes corners;
  corners << coordinate(mesh, 0), coordinate(mesh, 1);
  require(s.nodes == mesh.triangles[0], "`nodes` is not the triangle");
  require(is_zero(s.phi - basis(0.2, 0.3)), "`phi` is not the basis at (ξ, η)");
  require(is_zero(s.psi - Six{0.5, 0.2, 0.3, 0, 0, 0}), "`psi` is not 1 − ξ − η, ξ, η, 0, 0, 0");
  require(is_zero(s.x - corners.transpose() * s.phi), "`x` is not the image of (ξ, η)");
  require(is_zero(s.weight - crooked_area),
          fmt::format("the weight ½ should become the area, {}, and became {:g}", crooked_area,
                      s.weight));
  require(is_zero(corners.transpose() * s.grad - Eigen::Matrix2d::Identity()),
          "your gradients of the functions x and y are not (1, 0) and (0, 1). A row of slopes "
          "takes J⁻¹ on its right");
  return "the point, the area and the gradients are right on a crooked triangle";
}

inline std::string stiffness_matrix() {
  const Local k = stiffness(crooked_sample());
  require(is_zero(k.rowwise().sum()), "the rows of your stiffness matrix do not add up to zero");
  require(is_zero(k - k.transpose()), "your stiffness matrix is not symmetric");
  for (const int c : {0, 1}) {
    const Vector u = coordinate(crooked_triangle(), c);
    require(!is_zero(u.dot(k * u) - crooked_area), "leave the weight out. `assemble` brings it");
    require(
        is_zero(u.dot(k * u) - 1),
        fmt::format("for u = {}, |∇u|² is 1, and your matrix gives {:.3f}", "xy"[c], u.dot(k * u)));
  }
  const Vector u = coordinate(crooked_triangle(), 0) + coordinate(crooked_triangle(), 1);
  require(is_zero(u.dot(k * u) - 2), "your matrix has products of an x- with a y-derivative");
  return "it is symmetric, and its rows add up to zero";
}

inline std::string assembly() {
  const Mesh mesh = square(3);
  const Matrix m = assemble(mesh, mass);
  require(m.rows() == mesh.size() && m.cols() == mesh.size(),
          "the matrix needs a row and a column for each node");
  require(is_zero(m.sum() - 1),
          fmt::format("your mass matrix adds up to {:g}, and the area is 1. Does each sample come "
                      "with its weight?",
                      m.sum()));
  const Matrix d =
      assemble(mesh, [](const Sample& s) -> Local { return s.phi * s.grad.col(0).transpose(); });
  const Vector x = coordinate(mesh, 0);
  require(is_zero(x.dot(m * x) - 1.0 / 3),
          "entries have gone to the rows or columns of other nodes");
  require(is_zero(d * x - m * Vector::Ones(mesh.size())),
          "your matrix is transposed. Entry (i, j) of the form belongs in the row of node i");
  return "the mass matrix adds up to the area";
}

inline double poisson_error(int n) {
  const Mesh mesh = square(n);
  const auto exact = [](const Point& x) { return sin(pi * x.x()) * sin(pi * x.y()); };
  Matrix k = assemble(mesh, stiffness);
  Vector f = 2 * pi * pi * load(mesh, exact);
  for (const int node : mesh.boundary) fix_value(k, f, node, 0);
  const Vector u = solve(k, f);
  double sum = 0;
  for (const Sample& s : samples(mesh))
    sum += s.weight * std::pow(u(s.nodes).dot(s.phi) - exact(s.x), 2);
  return std::sqrt(sum);
}

inline std::string fixed_values() {
  Matrix a = Eigen::Matrix3d{{2, -1, 0}, {-1, 0, -2}, {0, -1, 2}}.sparseView();
  Vector f = Vector::Ones(3);
  fix_value(a, f, 1, 5);
  const Vector u = solve(a, f);
  require(
      is_zero(u[1] - 5),
      fmt::format("an unknown that was fixed at 5 came out as {:g}. Its row must hold nothing else",
                  u[1]));
  require(is_zero(u[0] - 3) && is_zero(u[2] - 3), "the other equations have lost the fixed value");
  const double coarse = poisson_error(8);
  const double fine = poisson_error(16);
  require(coarse > 7 * fine,
          "Poisson's error does not fall as h³. Are the earlier exercises right?");
  return fmt::format("you solve Poisson's equation, with errors {:.2e} and {:.2e} for n = 8 and 16",
                     coarse, fine);
}

inline const std::vector<Exercise> elements{{"1.1", triangles},
                                            {"1.2", middles},
                                            {"2.1", basis_functions},
                                            {"2.2", slopes},
                                            {"2.3", samples_of_triangle},
                                            {"3.1", stiffness_matrix},
                                            {"3.2", assembly},
                                            {"3.3", fixed_values}};

}  // namespace marks
