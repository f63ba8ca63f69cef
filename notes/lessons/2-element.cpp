// Lesson 2: the basis functions and the matrices of one triangle.
#include <fmt/format.h>

#include "apps/draw/picture.hpp"
#include "fem/forms.hpp"

using namespace elsa;

namespace {

void print(const std::string& name, const ElementMatrix& matrix) {
  fmt::print("{}\n", name);
  for (const auto& row : matrix.rowwise()) {
    for (const double entry : row) fmt::print("{:5g}", std::round(entry * 1e6) / 1e6 + 0.0);
    fmt::print("\n");
  }
}

}  // namespace

int main(int /*argc*/, char** argv) {
  const Mesh mesh = make_mesh({{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 2}});
  const Element element(mesh, 0);
  print("360 x mass", 360 * mass(element));
  print("6 x stiffness", 6 * stiffness(element));

  const auto phi_0 = [](int /*cell*/, const QuadraturePoint& q) { return q.phi[0]; };
  draw(Picture{"2-element", "The basis function of corner 0", phi_0}, mesh,
       Path(argv[0]).parent_path());
}
