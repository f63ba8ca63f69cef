// Lesson 1: a mesh of an L with a hole, finer toward its inner corner.
#include <fmt/format.h>

#include "apps/draw/picture.hpp"
#include "fem/delaunay.hpp"

using namespace elsa;

int main(int /*argc*/, char** argv) {
  const std::vector<Corner> ell{{{0, 0}}, {{2, 0}}, {{2, 1}}, {{1, 1}}, {{1, 2}}, {{0, 2}}};
  const std::vector<Corner> hole{{{0.3, 0.3}}, {{0.7, 0.3}}, {{0.7, 0.7}}, {{0.3, 0.7}}};
  const auto size = [](const Vector2& x) { return 0.03 + 0.2 * (x - Vector2(1, 1)).norm(); };
  const Mesh mesh = delaunay_mesh(Outline{{ell, hole}}, MeshQuality{size});

  const int v = mesh.vertex_count();
  const int e = mesh.edge_count();
  const int t = mesh.cell_count();
  fmt::print("V = {}, E = {}, T = {}, boundary edges = {}\n", v, e, t, mesh.boundary.size());
  fmt::print("V - E + T = {}\n", v - e + t);
  fmt::print("area = {:.6g}, smallest angle = {:.0f} degrees\n", area(mesh), smallest_angle(mesh));
  draw(Picture{"1-mesh", "A graded Delaunay mesh"}, mesh, Path(argv[0]).parent_path());
}
