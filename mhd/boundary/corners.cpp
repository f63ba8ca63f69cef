#include "mhd/boundary/corners.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "fem/edge.hpp"
#include "fem/mesh/bisection.hpp"
#include "fem/mesh/curved.hpp"

namespace elsa {
namespace {

constexpr double degree = std::numbers::pi / 180;
constexpr double as_good_as_straight = 4 * degree;

bool is_gentle(const Joint& joint) { return std::abs(joint.turn) <= gentle_turn; }

/// How far the wall turns along each edge, by the edge's number. A run of straight edges with
/// gentle turns stands for a curve, and its turns go to the edges. They are taken from `joints`.
std::map<int, double> take_bends(const Mesh& mesh, std::vector<Joint>& joints) {
  std::map<int, double> bends;
  std::map<int, double> before;  // the gentle turn at the start of an edge, and that at its end
  std::map<int, double> after;
  for (const Joint& joint : joints) {
    const std::array<Vector2, 3> n = nodal_normals(mesh, joint.leaving);
    bends[joint.leaving.edge] = std::atan2(cross(n[0], n[2]), n[0].dot(n[2]));
    if (is_gentle(joint)) before[joint.leaving.edge] = after[joint.arriving.edge] = joint.turn;
  }
  for (Joint& joint : joints) {
    const auto is_like = [&](double other) {
      return 3 * other * joint.turn > joint.turn * joint.turn;
    };
    if (!is_gentle(joint) ||
        !(is_like(before[joint.arriving.edge]) || is_like(after[joint.leaving.edge])))
      continue;
    for (const int edge : {joint.arriving.edge, joint.leaving.edge}) bends[edge] += joint.turn / 2;
    joint.turn = 0;
  }
  return bends;
}

/// Near a corner of angle ω the flux function goes as r^λ, with λ = π/ω between walls of one kind,
/// and half that between two kinds. Nothing if b is smooth enough for the elements.
std::optional<SharpPlace> corner_at(const Problem& problem, const Joint& joint, double range) {
  const std::optional<double> first = problem.condition(joint.arriving.part).conductance_in_plane();
  const std::optional<double> second = problem.condition(joint.leaving.part).conductance_in_plane();
  if (!first || !second) return std::nullopt;
  const double angle = (first == second ? 1 : 2) * (180 * degree - joint.turn);
  if (angle < 100 * degree || std::abs(angle - 180 * degree) < as_good_as_straight)
    return std::nullopt;
  const Vector2& x = problem.mesh.vertices[joint.leaving.ends[0]];
  return SharpPlace{x, range, 0, 180 * degree / angle, first != second};
}

/// How far the fluid reaches along the normal from the middle of an edge.
double gap_before(const Mesh& mesh, const std::vector<Joint>& joints, const BoundaryEdge& edge) {
  const Vector2 x = edge_position(mesh, edge, 0.5);
  const Vector2 inward = -scaled_normal(mesh, edge).normalized();
  double gap = HUGE_VAL;
  for (const Joint& joint : joints) {
    const Vector2 a = mesh.vertices[joint.leaving.ends[0]] - x;
    const Vector2 b = mesh.vertices[joint.leaving.ends[1]] - x;
    if (cross(inward, a) > 0 || cross(inward, b) <= 0) continue;  // it does not face the ray
    const double distance = cross(a, b) / cross(inward, b - a);
    if (distance > 0) gap = std::min(gap, distance);
  }
  return gap;
}

/// Corners that lie close together, as at the ends of a narrow electrode, look like a small hole
/// from afar.
void add_clusters(std::vector<SharpPlace>& places) {
  const auto is_singular = [](const SharpPlace& place) {
    return place.radius == 0 && place.exponent < 1;
  };
  std::vector<SharpPlace> clusters;
  for (SharpPlace& place : places) {
    for (const SharpPlace& other : places) {
      if (other.x != place.x && is_singular(place) && is_singular(other))
        place.spacing = std::min(place.spacing, (other.x - place.x).norm());
    }
    if (place.spacing < place.range)
      clusters.push_back({place.x, place.range, place.spacing / 2, 0, place.is_mixed});
  }
  places.insert(places.end(), clusters.begin(), clusters.end());
}

/// The weight must not reach an outflow, whose natural condition it would change.
void keep_from_outflows(const Problem& problem, const PeriodicMatch& periodic,
                        std::vector<SharpPlace>& places) {
  for (const BoundaryEdge& edge : edges_where(problem, periodic, is_plain_outflow)) {
    for (SharpPlace& place : places) {
      const double distance = (edge_position(problem.mesh, edge, 0.5) - place.x).norm();
      place.range = std::min(place.range, place.radius + distance);
    }
  }
}

void add_periodic_images(const Problem& problem, std::vector<SharpPlace>& places) {
  for (const int direction : problem.periodic) {
    const Vector2 period = side_lengths(problem.mesh)[direction] * Vector2::Unit(direction);
    for (const SharpPlace& place : std::vector(places)) {
      for (const int side : {-1, 1}) places.emplace_back(place).x += side * period;
    }
  }
}

std::vector<int> cells_too_large(const Mesh& mesh, const std::vector<SharpPlace>& places,
                                 double fineness) {
  std::vector<int> cells;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Vector2 centre = Element(mesh, cell).position(Vector3::Constant(1.0 / 3));
    const auto wants_it_cut = [&, size = fineness * diameter(mesh, cell)](const SharpPlace& place) {
      return size > place.cell_size((centre - place.x).norm());
    };
    if (std::ranges::any_of(places, wants_it_cut)) cells.push_back(cell);
  }
  return cells;
}

}  // namespace

/// The error comes from all distances alike, more so from the larger ones, and from the cells at
/// the corner itself, which hold the share (size/R)^2λ of the energy. The factors were chosen on
/// sectors and rings, whose slowest decay they give to about 0.1%. Under the finest size, the
/// square of the weight would be lost in rounding.
double SharpPlace::cell_size(double distance) const {
  if (radius > 0) {
    const double r = radius + distance;
    const double share =
        (is_mixed ? 0.2 : 0.35) * std::min(1.0, std::pow(10 * radius / range, 0.1));
    // The field of a wire's net current goes as 1/r, and the current of its error as h²/r⁴.
    const double at_wire = std::max(0.05, 0.5 * std::pow(radius / range, 0.4));
    return r * (is_wire ? std::min(share, at_wire * std::cbrt(r / radius)) : share);
  }
  const double reach = spacing < range && is_mixed ? spacing / 30 : std::min(range, spacing);
  const double finest = std::max(reach * std::pow(1e-7, 0.5 / exponent), 2e-6 * range);
  const double inward = std::pow(std::max(1.0, reach / (distance + finest)), exponent / 3);
  return finest + std::min(0.6 * exponent * inward, 0.8) * distance;
}

double range_of(const Mesh& mesh) {
  double perimeter = 0;
  for (const BoundaryEdge& edge : mesh.boundary) perimeter += scaled_normal(mesh, edge).norm();
  return area(mesh) / perimeter;
}

std::vector<SharpPlace> sharp_places(const Problem& problem, const PeriodicMatch& periodic) {
  const Mesh& mesh = problem.mesh;
  std::vector<Joint> joints = joints_of(problem, periodic);
  std::map<int, double> bends = take_bends(mesh, joints);
  const double range = range_of(mesh);
  const bool has_insulator = std::ranges::any_of(joints, [&](const Joint& joint) {
    return problem.condition(joint.leaving.part).conductance_in_plane().value_or(HUGE_VAL) <
           HUGE_VAL;
  });
  std::vector<SharpPlace> places;
  for (const Joint& joint : joints) {
    const BoundaryEdge& edge = joint.leaving;
    if (const auto corner = corner_at(problem, joint, range)) places.push_back(*corner);
    if (!problem.condition(edge.part).conductance_in_plane() || bends[edge.edge] > -1e-3) continue;
    // The neck between a round wall and another is about √(gap · radius) long.
    const double radius = scaled_normal(mesh, edge).norm() / -bends[edge.edge];
    const double size =
        radius * std::pow(std::clamp(gap_before(mesh, joints, edge) / radius, 1e-3, 1.0), 0.65);
    const bool is_wire = has_insulator && size == radius && conducts(problem.condition(edge.part));
    if (size < range)
      places.push_back({.x = edge_position(mesh, edge, 0.5),
                        .range = range,
                        .radius = size,
                        .is_wire = is_wire});
  }
  add_clusters(places);
  keep_from_outflows(problem, periodic, places);
  add_periodic_images(problem, places);
  return places;
}

void check_sharp_places(const Problem& problem) {
  if (!problem.weighs_divergence) return;
  for (const SharpPlace& place :
       sharp_places(problem, match_periodic_sides(problem.mesh, problem.periodic))) {
    if (place.is_mixed && place.radius == 0 && place.exponent < 0.3) {
      throw std::invalid_argument(
          "at " + to_string(place.x) +
          " two kinds of wall meet with over 300 degrees of fluid between them, "
          "where the field is too singular to compute. Blunt that tip, or let them meet beside it");
    }
    if (place.exponent < 1 && problem.elements == Elements::scott_vogelius) {
      throw std::invalid_argument(
          "scott-vogelius elements cannot follow the field round the corner or small hole at " +
          to_string(place.x) + ". Choose taylor-hood");
    }
  }
}

std::optional<SharpPlace> singular_corner(const Problem& problem) {
  for (const SharpPlace& place :
       sharp_places(problem, match_periodic_sides(problem.mesh, problem.periodic))) {
    if (place.radius == 0 && place.exponent < 1) return place;
  }
  return std::nullopt;
}

std::vector<Vector2> middles_on_curves(const Problem& problem, const PeriodicMatch& periodic) {
  const Mesh& mesh = problem.mesh;
  std::vector<Vector2> middles = edge_middles(mesh);
  if (mesh.is_curved()) return middles;
  std::vector<Joint> joints = joints_of(problem, periodic);
  std::map<int, double> bends = take_bends(mesh, joints);
  for (const BoundaryEdge& edge : mesh.boundary)
    middles[edge.edge] += std::tan(bends[edge.edge] / 4) / 2 * scaled_normal(mesh, edge);
  return middles;
}

Mesh graded_mesh(Problem problem, double fineness) {
  while (true) {
    const PeriodicMatch periodic = match_periodic_sides(problem.mesh, problem.periodic);
    const std::vector<int> cells =
        cells_too_large(problem.mesh, sharp_places(problem, periodic), fineness);
    if (cells.empty()) return problem.mesh;
    problem.mesh = bisect(problem.mesh, cells, middles_on_curves(problem, periodic), periodic).mesh;
  }
}

/// The singular field has to be cut off in the last cells, and that takes some divergence. Where a
/// conductor meets an insulator, forbidding it at every vertex would cost several percent.
void relax_divergence(const Problem& problem, const PeriodicMatch& periodic, const Space& pressures,
                      int first, Constraints& constraints) {
  for (const SharpPlace& place : sharp_places(problem, periodic)) {
    std::optional<int> shared;
    for (int i = 0;
         place.is_mixed && place.radius == 0 && place.exponent < 0.6 && i < pressures.size(); ++i) {
      if ((pressures.nodes[i] - place.x).norm() > 4 * place.cell_size(0)) continue;
      constraints.tie(first + i, *(shared = shared.value_or(first + i)));
    }
  }
}

Vector divergence_weights(const Problem& problem, const PeriodicMatch& periodic) {
  if (!problem.weighs_divergence) return {};
  Vector weights = Vector::Ones(problem.mesh.vertex_count());
  for (const SharpPlace& place : sharp_places(problem, periodic)) {
    for (int v = 0; v < weights.size(); ++v) {
      const double distance = place.radius + (problem.mesh.vertices[v] - place.x).norm();
      weights[v] = std::min(weights[v], distance / place.range);
    }
  }
  return weights.minCoeff() < 1 ? weights : Vector();
}

}  // namespace elsa
