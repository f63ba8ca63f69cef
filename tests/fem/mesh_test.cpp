#include <cmath>
#include <numbers>

#include "fem/mesh/delaunay.hpp"
#include "fem/mesh/periodic.hpp"
#include "fem/mesh/predicates.hpp"
#include "tests/support.hpp"

using namespace elsa;
using std::numbers::pi;

namespace {

MeshQuality of_size(double size) {
  return {[size](const Vector2&) { return size; }};
}

std::vector<Corner> random_star(std::mt19937& random, double inner, double outer) {
  const int count = 5 + static_cast<int>(random() % 12);
  std::vector<Corner> loop;
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * pi * (k + uniform(random, 0, 0.6)) / count;
    loop.push_back({uniform(random, inner, outer) * Vector2(std::cos(angle), std::sin(angle))});
  }
  return loop;
}

double polygon_area(const std::vector<Corner>& loop) {
  double sum = 0;
  for (std::size_t i = 0; i < loop.size(); ++i)
    sum += cross(loop[i].point, loop[(i + 1) % loop.size()].point) / 2;
  return sum;
}

/// On either side of the loop.
double sharpest_corner(const std::vector<Corner>& loop) {
  double angle = 180;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vector2& tip = loop[(i + 1) % loop.size()].point;
    const Vector2 a = loop[i].point - tip;
    const Vector2 b = loop[(i + 2) % loop.size()].point - tip;
    angle = std::min(angle, std::abs(std::atan2(cross(a, b), a.dot(b))) * 180 / pi);
  }
  return angle;
}

bool is_delaunay_and_counter_clockwise(const Mesh& mesh) {
  std::vector<int> first_apex(mesh.edges.size(), -1);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto corner = [&](int k) { return mesh.vertices[mesh.triangles[cell][k]]; };
    if (cross(corner(1) - corner(0), corner(2) - corner(0)) <= 0) return false;
    const Vector2 centre = circumcentre(corner(0), corner(1), corner(2));
    for (int k = 0; k < 3; ++k) {
      int& apex = first_apex[mesh.triangle_edges[cell][k]];
      if (apex >= 0 &&
          (mesh.vertices[apex] - centre).norm() < (1 - 1e-9) * (corner(0) - centre).norm())
        return false;
      apex = mesh.triangles[cell][(k + 2) % 3];
    }
  }
  return true;
}

}  // namespace

TEST_CASE("a structured mesh has its counts, its sides and outward normals") {
  const Mesh mesh = structured_mesh({{0, -1}, {6, 1}}, 3, 2);
  CHECK(mesh.vertex_count() == 12);
  CHECK(mesh.cell_count() == 12);
  CHECK(mesh.edge_count() == 23);
  CHECK(mesh.boundary.size() == 10);
  const std::map<std::string, Vector2> normals{
      {"bottom", {0, -2}}, {"right", {1, 0}}, {"top", {0, 2}}, {"left", {-1, 0}}};
  for (const BoundaryEdge& edge : mesh.boundary)
    CHECK(scaled_normal(mesh, edge) == normals.at(mesh.parts[edge.part].name));

  for (const auto& [finer, cells] :
       {std::pair{refine_uniformly(mesh), 48}, {barycentric_split(mesh), 36}}) {
    CHECK(finer.cell_count() == cells);
    CHECK(area(finer) == near(12, 1e-14));
    CHECK(finer.parts.size() == 4);
  }
}

TEST_CASE("what is not a mesh is refused by name") {
  const std::vector<Vector2> points{{0, 0}, {1, 0}, {0, 1}, {2, 0}, {0.2, 0.2}};
  check_says(refusal([&] { make_mesh(points, {{0, 1, 3}}); }), "degenerate");
  check_says(refusal([&] { make_mesh(points, {{0, 1, 2}, {0, 1, 4}}); }), "overlap");
  check_says(refusal([&] { make_mesh(points, {{0, 1, 7}}); }), "does not exist");
  CHECK(!is_connected(make_mesh(points, {{0, 1, 4}, {1, 3, 2}})));
}

TEST_CASE("the predicates are exact where rounding gives the wrong sign") {
  const double ulp = std::ldexp(1, -53);
  for (int i = 0; i < 16; ++i) {
    for (int j = 0; j < 16; ++j) {
      const int expected = static_cast<int>(j > i) - static_cast<int>(j < i);
      CHECK(internal::orientation({0.5 + i * ulp, 0.5 + j * ulp}, {12, 12}, {24, 24}) == expected);
    }
  }
  const auto fourth_corner = [](double y) {
    return internal::in_circle({0.1, 0.1}, {0.7, 0.1}, {0.7, 0.9}, {0.1, y});
  };
  CHECK(fourth_corner(0.9) == 0);
  CHECK(fourth_corner(std::nextafter(0.9, 0)) == 1);
  CHECK(fourth_corner(std::nextafter(0.9, 1)) == -1);
}

TEST_CASE("random polygons with a hole give Delaunay meshes of the right area and quality") {
  int blunt_outlines = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Outline outline{
        {random_star(random, seed % 2 == 0 ? 1.6 : 0.8, 2), random_star(random, 0.3, 0.4)}};
    const Mesh mesh = delaunay_mesh(outline, of_size(uniform(random, 0.1, 1.5)));
    CHECK(area(mesh) ==
          near(polygon_area(outline.loops[0]) - polygon_area(outline.loops[1]), 1e-12));
    CHECK(is_delaunay_and_counter_clockwise(mesh));
    CHECK(mesh.vertex_count() - mesh.edge_count() + mesh.cell_count() == 0);  // one hole
    CHECK(mesh.parts.size() == 1);
    const double corner =
        std::min(sharpest_corner(outline.loops[0]), sharpest_corner(outline.loops[1]));
    CHECK(smallest_angle(mesh) >= (corner >= 60 ? 25 : std::min(25.0, corner / 2)));
    blunt_outlines += corner >= 60 ? 1 : 0;
  }
  CHECK(blunt_outlines > 100);
}

TEST_CASE("the mesher ends on a needle") {
  const Mesh mesh = delaunay_mesh(Outline{{{{{0, 0}}, {{1, 0}}, {{0.9, 0.02}}}}}, of_size(0.3));
  CHECK(area(mesh) == near(0.01, 1e-12));
  CHECK(mesh.cell_count() < 500);
}

TEST_CASE("the square's mesh has n edges a side and about 2.4 n² triangles, the same each time") {
  const Mesh mesh = delaunay_mesh({{0.5, 0.5}, {1.5, 1.5}}, 32);
  CHECK(mesh.boundary.size() == 128);
  CHECK(mesh.cell_count() == near(2.4 * 32 * 32, 0.06));
  CHECK(mesh.vertices == delaunay_mesh({{0.5, 0.5}, {1.5, 1.5}}, 32).vertices);
}

TEST_CASE("a bad outline or size is refused") {
  const std::vector<Corner> square{{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}};
  const auto mesh = [](const Outline& outline, double size) {
    return refusal([&] { delaunay_mesh(outline, of_size(size)); });
  };
  check_says(mesh({{{{{0, 0}}, {{1, 1}}, {{1, 0}}, {{0, 1}}}}}, 0.3), "crosses itself");
  check_says(mesh({{square, {{{0.5, 0}}, {{0.6, 0.5}}, {{0.4, 0.5}}}}}, 2), "crosses itself");
  check_says(mesh({{square, square}}, 0.3), "crosses itself");
  check_says(mesh({{square}}, 1e-5), "larger size");
  check_says(mesh({{square}}, 0), "positive");
}

TEST_CASE("periodic sides are matched, or refused if they differ") {
  Mesh mesh = structured_mesh({}, 3, 2);
  CHECK(std::ranges::count(match_periodic_sides(mesh, {0}).is_periodic, true) == 4);
  mesh.vertices[4].y() += 0.1;
  check_says(refusal([&] { match_periodic_sides(mesh, {0}); }), "no partner");
}
