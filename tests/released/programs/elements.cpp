// Meshes, elements, assembly, solvers and files.
#include <cmath>
#include <cstdio>
#include <sstream>

#include "fem/assembly.hpp"
#include "fem/delaunay.hpp"
#include "fem/dissection.hpp"
#include "fem/forms.hpp"
#include "fem/io/matrix_market.hpp"
#include "fem/io/mesh_file.hpp"
#include "fem/io/number.hpp"
#include "fem/io/vtu.hpp"
#include "fem/io/xml.hpp"
#include "fem/linear_system.hpp"
#include "fem/locate.hpp"
#include "fem/norms.hpp"
#include "fem/periodic.hpp"
#include "fem/profile.hpp"
#include "fem/threads.hpp"

using namespace elsa;

namespace {

void describe(const char* name, const Mesh& mesh) {
  double perimeter = 0;
  for (const BoundaryEdge& edge : mesh.boundary) perimeter += scaled_normal(mesh, edge).norm();
  std::printf("%s: %d vertices, %d edges, %d cells, area %.6f, perimeter %.6f, angle %.3f\n", name,
              mesh.vertex_count(), mesh.edge_count(), mesh.cell_count(), area(mesh), perimeter,
              smallest_angle(mesh));
}

Mesh plate() {
  const Outline outline{{{{{0, 0}, 0}, {{2, 0}, 0}, {{2, 1}, 0}, {{0, 1}, 0}},
                         {{{0.5, 0.25}, 1}, {{1, 0.25}, 1}, {{0.75, 0.75}, 1}}},
                        {{"wall", 1}, {"hole", 2}}};
  return delaunay_mesh(outline, {[](const Vector2& x) { return 0.15 + 0.1 * x.x(); }, 28, 100'000});
}

void meshes() {
  const Mesh grid = structured_mesh({{0, 0}, {2, 1}}, 4, 3);
  describe("grid", grid);
  describe("refined", refine_uniformly(grid));
  describe("split", barycentric_split(grid));
  describe("again", make_mesh(grid.vertices, grid.triangles, boundary_labels(grid), grid.parts));
  describe("square", delaunay_mesh(Rectangle{}, 5));
  describe("plate", plate());
  const auto [low, high] = bounding_box(grid.vertices);
  const auto [pairs, is_periodic] = match_periodic_sides(grid, {0});
  std::printf("box %s %s, %zu pairs, %zu edges, %s, %s\n", to_string(low).c_str(),
              to_string(high).c_str(), pairs.size(), is_periodic.size(),
              rectangle_sides()[2].name.c_str(), is_connected(grid) ? "whole" : "in pieces");
}

void one_element() {
  const Element element({0, 0}, {2, 0.5}, {0.3, 1});
  const std::array<QuadraturePoint, 7> points = element.quadrature();
  const auto& [x, psi, phi, grad_phi, weight] = points[3];
  std::printf("point %s: %.6f %.6f %.6f %.6f\n", to_string(x).c_str(), psi[0], phi[4],
              grad_phi(5, 1), weight / element.area() - seven_point_rule()[3].weight + 1);
  std::printf("forms %.6f %.6f %.6f %.6f\n", mass(element)(3, 4), stiffness(element)(0, 1),
              divergence(element, 1)(2, 5),
              load(element, [](const Vector2& at) { return at.x(); })[4]);
  std::printf("basis %.6f %.6f\n", quadratic_basis(element.barycentric({0.7, 0.5}))[3],
              element.at(node_coordinates()[4]).x.x());
}

void poisson(SolverKind kind) {
  const Mesh mesh = plate();
  const Space space = quadratic_space(mesh);
  const ScalarFunction exact = [](const Vector2& x) { return std::sin(3 * x.x()) * x.y(); };
  const SparseMatrix k = assemble(mesh, Pattern(space, space), stiffness);
  const Vector f =
      9 * assemble(mesh, space, [&](const Element& element) { return load(element, exact); });
  Constraints constraints(space.size());
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const int node : edge_nodes(mesh, edge)) constraints.fix(node);
  }
  const std::vector<Block> blocks{{&k, 0, 0}};
  const auto [matrix, row, column] = blocks[0];
  LinearSystem system(blocks, constraints, kind, turns_of(mesh, space, dissect(mesh)));
  system.set(blocks, f, interpolate(space, exact));
  Vector u = Vector::Zero(space.size());
  system.solve(u);

  const VectorFunction gradient = [](const Vector2& x) {
    return Vector2(3 * std::cos(3 * x.x()) * x.y(), std::sin(3 * x.x()));
  };
  std::printf("poisson: %ld of %ld free, L2 %.4e, H1 %.4e, mean %.6f, %ld factorisation\n",
              system.matrix().rows(), matrix->rows() + row + column,
              l2_distance(mesh, space, u, exact), h1_distance(mesh, space, u, gradient),
              mean(mesh, space, u), system.counts().factorizations);
  const Vector once = solve_once(blocks, constraints, f, interpolate(space, exact));
  const Locator locator(mesh);
  if (const std::optional<Location> at = locator.find({1.5, 0.4})) {
    std::printf("at a point %.6f, and in the hole %s\n", value_at(space, once, at->cell, at->basis),
                locator.find({0.75, 0.4}) ? "something" : "nothing");
  }
}

void files() {
  const auto [mesh, format, notes] =
      parse_mesh("4 2 1\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n1 2 3 0\n1 3 4 0\n1 2 7\n");
  describe(format.c_str(), mesh);
  const Space space = quadratic_space(mesh);
  const Vector x = nodal_average(mesh, space, [](int, const QuadraturePoint& q) { return q.x[0]; });
  std::ostringstream text;
  write_matrix_market(text, Eigen::MatrixXd(x.head(2)));
  std::printf("%s%s", text.str().c_str(), to_pvd({{0.5, "a.vtu"}}).c_str());
  std::printf("%zu bytes, %s, %g, %g\n", to_vtu(space, {{"x", x}}).size(),
              escape_xml("a<b").c_str(), parse_number(" +1.5e2 ").value_or(0),
              parse_number("1,5").value_or(-1));
  std::printf("spaces %d %d, integral %.6f\n", linear_space(mesh).size(),
              discontinuous_linear_space(mesh).size(),
              integrate(mesh, [](int, const QuadraturePoint& q) { return q.x.prod(); }));
}

void threads() {
  set_thread_count(1);
  const Stopwatch stopwatch(Activity::assembly);
  std::array<int, 2> done{};
  run_both([&done, calls = 0](int job) mutable { done.at(job) = ++calls; });
  const std::function<void(int)> twice = [&](int job) { done.at(job) *= 2 + thread_index(); };
  run_both(twice);
  std::printf("%d thread: %d %d, %s\n", thread_count(), done[0], done[1],
              seconds_spent(Activity::factorising) > 0 ? "timed" : "not timed");
}

}  // namespace

int main() {
  meshes();
  one_element();
  poisson(SolverKind::direct);
  poisson(SolverKind::reuse);
  files();
  threads();
}
