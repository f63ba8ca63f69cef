// Lesson 5: how well can the velocities see the pressures? The inf-sup constant of two pairs.
#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include "fem/assembly.hpp"
#include "fem/forms.hpp"
#include "fem/norms.hpp"
#include "notes/lessons/lesson.hpp"

using namespace elsa;
using Dense = Eigen::MatrixXd;
using Spectrum = Eigen::GeneralizedSelfAdjointEigenSolver<Dense>;

namespace {

Eigen::Matrix3d pressure_mass(const Element& element) {
  Eigen::Matrix3d m = Eigen::Matrix3d::Zero();
  for (const QuadraturePoint& q : element.points()) m += q.weight * q.psi * q.psi.transpose();
  return m;
}

/// The λ and p of D K⁻¹ Dᵀ p = λ M p, smallest first, for P2 velocities that are zero on the walls.
Spectrum pressure_spectrum(const Mesh& mesh, const Space& pressures) {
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
  return {schur, m};
}

void draw_pressure(const Mesh& mesh, const Space& space, const Vector& p) {
  const auto value = [&](int cell, const QuadraturePoint& q) {
    return value_at(space, p, cell, q);
  };
  draw(Picture{"5-pressure", "A pressure that the velocities hardly see", value}, mesh,
       lesson_folder());
}

void experiment(bool split) {
  Plot plot{"5-inf-sup", "The inf-sup constant", "n", "β", Axes::log_log};
  for (const auto& [name, make_space] : {std::pair{"continuous P1", &linear_space},
                                         {"discontinuous P1", &discontinuous_linear_space}}) {
    Curve& curve = plot.curves.emplace_back(Curve{.label = name, .stroke = Stroke::points});
    for (const int n : {2, 4, 8}) {
      const Mesh square = structured_mesh({}, n, n);
      const Mesh mesh = split ? barycentric_split(square) : square;
      const Space pressures = make_space(mesh);
      const Spectrum spectrum = pressure_spectrum(mesh, pressures);
      const Eigen::Index unseen = (spectrum.eigenvalues().array() < 1e-10).count();
      curve.add(n, std::sqrt(spectrum.eigenvalues()[unseen]));
      fmt::print("{}, n = {}: {} unseen, beta = {:.3f}\n", name, n, unseen, curve.y.back());
      if (n == 8) draw_pressure(mesh, pressures, spectrum.eigenvectors().col(unseen));
    }
  }
  draw(plot, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  bool split = false;
  CommandLine flags("5-stokes", "Computes the inf-sup constants of two pairs of spaces.", "");
  flags.add_switch("--split", split, "cut each triangle in three at its centroid");
  return run_lesson(flags, argc, argv, [&] { experiment(split); });
}
