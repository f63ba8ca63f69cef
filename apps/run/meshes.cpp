#include "apps/run/meshes.hpp"

#include "fem/mesh/curved.hpp"
#include "mhd/adapt/wall_layers.hpp"
#include "mhd/boundary/corners.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

/// The case's problem, on its own mesh refined.
Problem refined(const Case& c, const std::vector<Wish>& wishes, long halvings) {
  Problem problem = c.problem;
  const Middles on_curves = [&](const Mesh& mesh) {
    problem.mesh = mesh;
    return middles_on_curves(problem, match_periodic_sides(mesh, problem.periodic));
  };
  problem.mesh = refine(c.problem.mesh, wishes, static_cast<int>(halvings), problem.periodic,
                        c.accuracy.rounds_polygons ? on_curves : edge_middles);
  return problem;
}

/// From pass to pass, the error in the layers falls as it does elsewhere.
Subdivision with_layers(const Case& c, const Problem& problem, double speed, long halvings) {
  return add_layers(problem.mesh, layered_walls(problem, c.time.start, c.time.end, speed),
                    0.6 * std::pow(0.7, halvings), problem.periodic);
}

/// The nodal values of the start, and of the other data in the domain at several times.
std::vector<Vector> data_on(const Discretisation& d, const Case& c, const StartOn& start) {
  const Problem& problem = d.problem;
  std::vector<Vector> data = physical_fields(start(d));
  const double rounding = 1e-9 * (data[0].norm() + data[1].norm());
  std::erase_if(data, [&](const Vector& values) {
    return (values.array() - values[0]).matrix().norm() <= rounding;
  });
  if (problem.drag) data.push_back(interpolate(d.space, problem.drag));
  const int times = c.timed_data.empty() ? 1 : 5;
  for (int k = 1; k <= times; ++k) {
    const double t = std::lerp(c.time.start, c.time.end, std::pow(1.0 * k / times, 1.5));
    if (problem.forcing)
      std::ranges::copy(interpolate(d, problem.forcing, t), std::back_inserter(data));
    if (problem.heat && problem.heat->source)
      data.push_back(
          interpolate(d.space, [&](const Vector2& x) { return problem.heat->source(x, t); }));
    if (!c.b0.empty()) data.push_back(applied_field(d, t));
  }
  return data;
}

/// How far a parabola on each edge misses the boundary values, over their size.
Vector errors_on_walls(const Discretisation& d, const Case& c) {
  const std::vector<BoundaryEdge>& edges = d.mesh.boundary;
  Vector errors = Vector::Zero(std::ssize(edges));
  for (const double share : {0.37, 1.0}) {
    for (const Vector& values :
         physical_fields(d.boundary.values(std::lerp(c.time.start, c.time.end, share)))) {
      const auto nodal = values.reshaped(d.space.size(), Eigen::AutoSize);
      const double size = values.lpNorm<Eigen::Infinity>();
      for (Eigen::Index e = 0; e < errors.size() && size > 0; ++e) {
        const auto [a, middle, b] = edge_nodes(d.mesh, edges[e]);
        const double bend = (nodal.row(middle) - (nodal.row(a) + nodal.row(b)) / 2).norm();
        errors[e] = std::max(errors[e], error_of_bend(bend / size, 1));
      }
    }
  }
  return errors;
}

/// The data are looked at on a fine mesh, so that no coarse one can overlook a narrow jet or spot.
std::vector<Wish> wishes_of_data(const Case& c, const StartOn& start) {
  Problem problem =
      refined(c, {}, std::lround(std::max(0.0, std::log2(6000.0 / c.problem.mesh.cell_count()))));
  problem.elements = Elements::taylor_hood;
  const Discretisation d(std::move(problem));
  const Estimator estimator(d.mesh, d.space);
  std::vector<Wish> places;
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    const Element element(d.mesh, cell);
    places.push_back({element.position(Vector3::Constant(1.0 / 3)), element.area()});
  }
  Vector errors = Vector::Zero(d.mesh.cell_count());
  for (const Vector& values : data_on(d, c, start)) {
    const double size =
        values.maxCoeff() - values.minCoeff() + 1e-6 * values.lpNorm<Eigen::Infinity>();
    if (size > 0) errors = errors.cwiseMax(estimator.estimate(values) / size);
  }
  const bool stays = c.modes && !c.steady_tolerance;  // so it may have no divergence to speak of
  std::vector<Wish> wishes = mark(places, errors, stays ? 0.002 : 0.01, 4, 1e6);
  places.clear();
  for (const BoundaryEdge& edge : d.mesh.boundary)
    places.push_back(
        {edge_position(d.mesh, edge, 0.5), scaled_normal(d.mesh, edge).squaredNorm() / 2});
  std::ranges::copy(mark(places, errors_on_walls(d, c), 0.03, 1, 1e6), std::back_inserter(wishes));
  return wishes;
}

/// Of each slab, for the tolerance that makes this many cells on average. An early error is carried
/// on and adds to the later ones, so it counts for more.
std::vector<std::vector<Wish>> wishes_within(const std::vector<Survey>& surveys,
                                             const Eigen::Vector4d& scales, MeshPlan& plan) {
  const auto slabs = static_cast<double>(surveys.size());
  std::vector<Vector> errors;
  errors.reserve(surveys.size());
  for (const Survey& survey : surveys) {
    const double lateness = static_cast<double>(errors.size()) / slabs;
    const Eigen::Vector4d weights = scales.cwiseInverse() / (1 + 0.8 * lateness);
    errors.emplace_back((survey.errors * weights.asDiagonal()).rowwise().maxCoeff().array() +
                        1e-14);
  }
  std::vector<std::vector<Wish>> wishes(surveys.size());
  for (Vector2 logs(-40, 10); logs[1] - logs[0] > 0.02;) {
    plan.tolerance = std::exp(logs.mean());
    double count = 0;
    for (std::size_t k = 0; k < surveys.size(); ++k)
      count += count_of(wishes[k] = mark(surveys[k].places, errors[k], plan.tolerance));
    logs[count > plan.budget * slabs ? 0 : 1] = logs.mean();
  }
  return wishes;
}

}  // namespace

int MeshPlan::most_triangles() const {
  int most = 0;
  for (const PlannedMesh& planned : meshes)
    most = std::max(most, planned.layered.mesh.cell_count());
  return most;
}

std::size_t MeshPlan::index_at(double t) const {
  std::size_t index = 0;
  for (std::size_t k = 1; k < meshes.size(); ++k) index = meshes[k].began < t ? k : index;
  return index;
}

MeshPlan first_meshes(const Case& c, const StartOn& start) {
  const Subdivision own = add_layers(c.problem.mesh, {}, 1, {});
  if (!c.accuracy.governs_mesh) return {{{0, own}}};
  const Problem problem =
      refined(c, c.accuracy.is_mesh_given ? std::vector<Wish>() : wishes_of_data(c, start), 0);
  const Subdivision layered = with_layers(c, problem, 0, 0);
  const bool fits = layered.mesh.cell_count() <= c.accuracy.most_triangles;
  const double cells =
      (fits ? problem.mesh : own.mesh).cell_count();  // refining adds a third to a budget
  return {{{0, fits ? layered : own}}, 0, std::max(0.7 * cells, std::min(cells, 100.0))};
}

/// A change of the mesh costs time and accuracy. So slabs share one, unless that makes it much
/// larger.
MeshPlan next_meshes(const Case& c, const std::vector<Survey>& surveys,
                     const Eigen::Vector4d& scales, double speed, long halvings, double budget) {
  MeshPlan plan{{}, halvings, budget};
  std::vector<Wish> shared;
  int fewest = 0;  // cells that one of the slabs which share would have alone
  for (std::size_t k = 0; const std::vector<Wish>& wishes : wishes_within(surveys, scales, plan)) {
    Problem problem = refined(c, wishes, halvings);
    const int alone = problem.mesh.cell_count();
    shared.insert(shared.end(), wishes.begin(), wishes.end());
    Problem joint = k == 0 ? problem : refined(c, shared, halvings);
    fewest = std::min(fewest, alone);
    if (joint.mesh.cell_count() > 1.15 * fewest) {
      plan.meshes.push_back({surveys[k].slab, {}});
      std::tie(joint, shared, fewest) = std::tuple(std::move(problem), wishes, alone);
    }
    plan.meshes.back().layered = with_layers(c, joint, speed, halvings);
    ++k;
  }
  return plan;
}

}  // namespace elsa
