#include "mhd/adapt/surveyor.hpp"

#include <numbers>

#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

/// Scott-Vogelius elements split each cell in three.
std::vector<int> parents_of_cells(const Discretisation& d, const std::vector<int>& parents) {
  std::vector<int> all(d.mesh.cell_count());
  for (std::size_t cell = 0; cell < all.size(); ++cell)
    all[cell] = parents[cell / (all.size() / parents.size())];
  return all;
}

std::vector<Wish> places_of(const Mesh& mesh, const std::vector<int>& parents) {
  std::vector<Wish> places(std::ranges::max(parents) + 1, {Vector2::Zero()});
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Element element(mesh, cell);
    Wish& place = places[parents[cell]];
    place.area += element.area();
    place.x +=
        (element.position(Vector3::Constant(1.0 / 3)) - place.x) * element.area() / place.area;
  }
  return places;
}

}  // namespace

Surveyor::Surveyor(const Discretisation& d, const std::vector<int>& parents,
                   const SingularPoints& singular)
    : d_(d),
      parents_(parents_of_cells(d, parents)),
      places_(places_of(d.mesh, parents_)),
      estimator_(d.mesh, d.space, cells_of_layers()),
      node_weights_(interpolate(d.space, [&](const Vector2& x) { return singular.weight(x); })) {}

std::vector<bool> Surveyor::cells_of_layers() const {
  std::vector<bool> is_in_layer(parents_.size());
  for (int cell = 0; cell < d_.mesh.cell_count(); ++cell)
    is_in_layer[cell] = 8 * Element(d_.mesh, cell).area() < places_[parents_[cell]].area;
  return is_in_layer;
}

/// What is shared among neighbours is the error over h³, which does not depend on their sizes.
Eigen::MatrixX3d Surveyor::errors(const State& z) const {
  const Mesh& mesh = d_.mesh;
  const auto volume = [&](int cell) {
    const double area = places_[parents_[cell]].area;
    return area * std::sqrt(area);
  };
  Eigen::MatrixX3d errors = Eigen::MatrixX3d::Zero(std::ssize(places_), 3);
  for (int field = 0; const Vector& values : physical_fields(z)) {
    const Vector own = estimator_.estimate(values);
    Vector steepest = Vector::Zero(mesh.vertex_count());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const double steepness =
          own[cell] * node_weights_(mesh.triangles[cell]).mean() / volume(cell);
      for (const int v : mesh.triangles[cell]) steepest[v] = std::max(steepest[v], steepness);
    }
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      double& error = errors(parents_[cell], field);
      error = std::max(error, volume(cell) * std::cbrt(steepest(mesh.triangles[cell]).prod()));
    }
    ++field;
  }
  return errors;
}

/// Where B in the plane vanishes, a field tears in a layer of about δ = ∛(D / k|∇B|), for the
/// longest wave k. It then grows no faster than D/δ², where D is νₘ, or √(ν νₘ) if that is more.
Vector Surveyor::hidden_layers(const Solution& state, double least_growth) const {
  const auto [nu, nu_m, uniform] = d_.problem.physics;
  const double diffusion = std::max(nu_m, std::sqrt(nu * nu_m));
  const double k = 2 * std::numbers::pi / side_lengths(d_.mesh).maxCoeff();
  const Vector b = applied_field(d_, state.t) + induced_field(state.z).head(2 * d_.space.size());
  Vector excess = Vector::Zero(std::ssize(places_));
  for (int cell = 0; cell < d_.mesh.cell_count() && nu_m > 0; ++cell) {
    const Element element(d_.mesh, cell);
    const QuadraturePoint q = element.at(Vector3::Constant(1.0 / 3));
    const LocalVectorField field = local_vector_field(d_.space, cell, b);
    const double slope = (field.nodal.transpose() * q.grad_phi).norm();
    const double height = 2 * element.area() / diameter(d_.mesh, cell);
    const double delta = std::cbrt(diffusion / (k * slope));
    if (field.value(q).norm() < slope * height && diffusion > least_growth * delta * delta &&
        node_weights_(d_.mesh.triangles[cell]).minCoeff() > 0.5)
      excess[parents_[cell]] = std::max(excess[parents_[cell]], height / (2 * delta));
  }
  return excess;
}

Vector3 Surveyor::sizes(const State& z) const {
  Vector3 sizes = Vector3::Zero();
  for (int field = 0; const Vector& values : physical_fields(z)) {
    const Vector lengths = values.reshaped(d_.space.size(), Eigen::AutoSize).rowwise().norm();
    sizes[field] = field == temperature_group ? values.maxCoeff() - values.minCoeff()
                                              : lengths.cwiseProduct(node_weights_).maxCoeff();
    ++field;
  }
  return sizes;
}

/// A parabola is worst a fifth of the way along its edge. A thin cell on an arc is left out, since
/// the wall of another mesh lies a hair's breadth elsewhere.
std::vector<std::pair<int, QuadraturePoint>> Surveyor::samples() const {
  std::vector<std::pair<int, QuadraturePoint>> samples;
  for (int cell = 0; cell < d_.mesh.cell_count(); cell += 1 + d_.mesh.cell_count() / 8000) {
    const Element element(d_.mesh, cell);
    if (element.is_curved() && std::pow(diameter(d_.mesh, cell), 2) > 100 * element.area())
      continue;
    const std::size_t turn = samples.size() % 3;
    const Vector3 lambda(0.74, 0.21, 0.05);
    samples.emplace_back(cell,
                         element.at(lambda(std::array{turn, (turn + 1) % 3, (turn + 2) % 3})));
  }
  return samples;
}

}  // namespace elsa
