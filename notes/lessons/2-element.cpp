// Lesson 2: the basis functions of one triangle, and how exact its quadrature is.
#include "fem/forms.hpp"
#include "notes/lessons/lesson.hpp"

using namespace elsa;

namespace {

double factorial(int n) { return std::tgamma(n + 1); }

void print_quadrature(const Element& element) {
  for (int degree = 4; degree <= 7; ++degree) {
    double sum = 0;
    for (const QuadraturePoint& q : element.points()) sum += q.weight * std::pow(q.x[0], degree);
    fmt::print("x^{}: rule {:.8f}, exact {:.8f}\n", degree, sum,
               factorial(degree) / factorial(degree + 2));
  }
}

void print(const std::string& name, const ElementMatrix& matrix) {
  fmt::print("{}\n", name);
  for (const auto& row : matrix.rowwise()) {
    for (const double entry : row) fmt::print("{:6g}", std::round(entry * 1e6) / 1e6 + 0.0);
    fmt::print("\n");
  }
}

void experiment(const Vector2& legs) {
  print_quadrature(Element({0, 0}, {1, 0}, {0, 1}));
  const Mesh mesh = make_mesh({{0, 0}, {legs.x(), 0}, {0, legs.y()}}, {{0, 1, 2}});
  const Element element(mesh, 0);
  print("360 x mass", 360 * mass(element));
  print("6 x stiffness", 6 * stiffness(element));
  for (const int i : {0, 3}) {
    const auto phi = [i](int /*cell*/, const QuadraturePoint& q) { return q.phi[i]; };
    draw(Picture{fmt::format("2-phi{}", i), fmt::format("The basis function of node {}", i), phi},
         mesh, lesson_folder());
  }
}

}  // namespace

int main(int argc, char** argv) {
  Vector2 legs(1, 1);
  CommandLine flags("2-element", "Prints the matrices of a right triangle.", "");
  flags.add_pair("--legs", legs, "its width and its height");
  return run_lesson(flags, argc, argv, [&] { experiment(legs); });
}
