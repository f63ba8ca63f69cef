// Lesson 4: how well can the velocities see the pressures? The inf-sup constant of two pairs.
#include <fmt/format.h>

#include <Eigen/Dense>

#include "apps/draw/plot.hpp"
#include "fem/assembly.hpp"
#include "fem/forms.hpp"

using namespace elsa;
using Dense = Eigen::MatrixXd;

namespace {

Eigen::Matrix3d pressure_mass(const Element& element) {
  Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
  for (const QuadraturePoint& q : element.quadrature()) m += q.weight * q.psi * q.psi.transpose();
  return m;
}

/// The λ of D K⁻¹ Dᵀ p = λ M p, smallest first, for P2 velocities that are zero on the walls.
Vector pressure_spectrum(const Mesh& mesh, const Space& pressures) {
  const Space space = quadratic_space(mesh);
  std::vector<int> inside;
  for (int i = 0; i < space.size(); ++i) {
    if (space.nodes[i].minCoeff() > 0 && space.nodes[i].maxCoeff() < 1) inside.push_back(i);
  }
  const Dense k = Dense(assemble(mesh, Pattern(space, space), stiffness))(inside, inside);
  Dense schur = Dense::Zero(pressures.size(), pressures.size());
  for (const int c : {0, 1}) {
    const auto form = [c](const Element& e) { return divergence(e, c); };
    const Dense dt = Dense(assemble(mesh, Pattern(pressures, space), form)).transpose();
    const Dense gradient = dt(inside, Eigen::seqN(0, dt.cols()));
    schur += gradient.transpose() * k.llt().solve(gradient);
  }
  const Dense m = assemble(mesh, Pattern(pressures, pressures), pressure_mass);
  return Eigen::GeneralizedSelfAdjointEigenSolver<Dense>(schur, m).eigenvalues();
}

}  // namespace

int main(int /*argc*/, char** argv) {
  Plot plot{"4-stokes", "The inf-sup constant", "n", "β", Axes::log_log};
  for (const auto& [name, make_space] : {std::pair{"continuous P1", &linear_space},
                                         {"discontinuous P1", &discontinuous_linear_space}}) {
    Curve& curve = plot.curves.emplace_back(Curve{name});
    for (const int n : {2, 4, 8}) {
      const Mesh mesh = structured_mesh({}, n, n);
      const Vector lambda = pressure_spectrum(mesh, make_space(mesh));
      const Eigen::Index unseen = (lambda.array() < 1e-10).count();
      curve.add(n, std::sqrt(lambda[unseen]));
      fmt::print("{}, n = {}: {} unseen, beta = {:.3f}\n", name, n, unseen, curve.y.back());
    }
  }
  draw(plot, Path(argv[0]).parent_path());
}
