// Lesson 0: the C++ and the Eigen that the exercises use.
#include <Eigen/Dense>
#include <array>
#include <functional>
#include <iostream>
#include <vector>

namespace {

using Point = Eigen::Vector2d;

struct Mesh {
  std::vector<Point> nodes;
  std::vector<std::array<int, 3>> triangles;
};

double area(const Mesh& mesh, const std::array<int, 3>& t) {
  Eigen::Matrix2d sides;
  sides << mesh.nodes[t[1]] - mesh.nodes[t[0]], mesh.nodes[t[2]] - mesh.nodes[t[0]];
  return sides.determinant() / 2;
}

double integrate(const Mesh& mesh, const std::function<double(const Point&)>& f) {
  double sum = 0;
  for (const std::array<int, 3>& t : mesh.triangles) {
    const Point centre = (mesh.nodes[t[0]] + mesh.nodes[t[1]] + mesh.nodes[t[2]]) / 3;
    sum += area(mesh, t) * f(centre);
  }
  return sum;
}

}  // namespace

int main() {
  std::cout << "1 / 2 = " << 1 / 2 << ", 1.0 / 2 = " << 1.0 / 2 << '\n';

  Mesh mesh;
  mesh.nodes = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
  mesh.triangles.push_back({0, 1, 3});
  mesh.triangles.push_back({0, 3, 2});
  const double slope = 3;
  const auto ramp = [&](const Point& x) { return slope * x.x(); };
  std::cout << "the integral is " << integrate(mesh, ramp) << '\n';

  const Point u(1, 2);
  const Point v(3, 4);
  std::cout << "u.dot(v) = " << u.dot(v) << '\n';
  std::cout << "u * v.transpose() =\n" << u * v.transpose() << '\n';
}
