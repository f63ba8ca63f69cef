// Lesson 1: a mesh of an L with holes, finer toward its inner corner.
#include "fem/mesh/delaunay.hpp"
#include "notes/lessons/lesson.hpp"

using namespace elsa;

namespace {

std::vector<Corner> square(double x, double y) {
  return {{{x, y}}, {{x + 0.4, y}}, {{x + 0.4, y + 0.4}}, {{x, y + 0.4}}};
}

void experiment(double scale, const std::vector<double>& second_hole) {
  const std::vector<Corner> ell{{{0, 0}}, {{2, 0}}, {{2, 1}}, {{1, 1}}, {{1, 2}}, {{0, 2}}};
  Outline outline{{ell, square(0.3, 0.3)}};
  if (!second_hole.empty()) outline.loops.push_back(square(second_hole[0], second_hole[1]));
  const auto size = [&](const Vector2& x) {
    return scale * (0.03 + 0.2 * (x - Vector2(1, 1)).norm());
  };
  const Mesh mesh = delaunay_mesh(outline, MeshQuality{size});

  const int v = mesh.vertex_count();
  const int e = mesh.edge_count();
  const int t = mesh.cell_count();
  fmt::print("V = {}, E = {}, T = {}, B = {}\n", v, e, t, mesh.boundary.size());
  fmt::print("V - E + T = {}\n", v - e + t);
  fmt::print("area = {:.6g}, smallest angle = {:.0f} degrees\n", area(mesh), smallest_angle(mesh));
  draw(Picture{"1-mesh", "A graded Delaunay mesh"}, mesh, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  double scale = 1;
  std::vector<double> hole;
  CommandLine flags("1-mesh", "Meshes an L with a hole.", "");
  flags.add_positive("--scale", scale, "multiplies the size of the triangles");
  flags.add_numbers("--hole", "X,Y", hole, "the lower left corner of a second hole");
  return run_lesson(flags, argc, argv, [&] { experiment(scale, hole); });
}
