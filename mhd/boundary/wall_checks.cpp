
// The walls and corners at which the method would converge to a wrong answer, or slowly.
#include <cmath>
#include <map>
#include <stdexcept>

#include "fem/edge.hpp"
#include "fem/io/text.hpp"
#include "mhd/boundary/walls.hpp"

namespace elsa {
namespace {

using std::numbers::pi;
constexpr double nearly_right = 89 * pi / 180;
constexpr const char* round_it =
    "Round it: start the pieces a little short of the corner, join them by an arc with `through`, "
    "give that arc about eight edges, and set mesh.curved = true";

/// Where one edge of the boundary ends and the next begins.
struct Joint {
  BoundaryEdge arriving;
  BoundaryEdge leaving;
  double turn = 0;  ///< π/2 at the corner of a square, and negative at one that points into it
};

std::vector<Joint> joints_of(const Problem& problem, const PeriodicMatch& periodic) {
  const Mesh& mesh = problem.mesh;
  const std::vector<int> representative = periodic_representatives(mesh, periodic);
  const std::vector<BoundaryEdge> edges =
      edges_where(problem, periodic, [](const BoundaryCondition&) { return true; });
  std::map<int, BoundaryEdge> leaving;
  for (const BoundaryEdge& edge : edges) leaving[representative[edge.ends[0]]] = edge;

  std::vector<Joint> joints;
  for (const BoundaryEdge& edge : edges) {
    const auto next = leaving.find(representative[edge.ends[1]]);
    if (next == leaving.end()) continue;
    const Vector2 a = scaled_normal(mesh, edge, 1);
    const Vector2 b = scaled_normal(mesh, next->second, 0);
    joints.push_back({edge, next->second, std::atan2(cross(a, b), a.dot(b))});
  }
  return joints;
}

std::string quoted_part(const Mesh& mesh, const BoundaryEdge& edge) {
  return '"' + mesh.parts[edge.part].name + '"';
}

bool is_magnetic(const Problem& problem, const Joint& joint) {
  return problem.condition(joint.arriving.part).magnetic ||
         problem.condition(joint.leaving.part).magnetic;
}

bool is_plain_slip(const BoundaryCondition& condition) {
  return condition.type == BoundaryType::slip && !condition.magnetic;
}

/// A slip wall conducts, unless it says otherwise.
std::optional<MagneticWall> kind_of(const Problem& problem, const BoundaryEdge& edge) {
  const BoundaryCondition& condition = problem.condition(edge.part);
  if (condition.magnetic || condition.type != BoundaryType::slip) return condition.magnetic;
  return MagneticWall::conducting;
}

std::string describe(const Mesh& mesh, const Joint& joint) {
  std::string text = "at " + to_string(mesh.vertices[joint.arriving.ends[1]]);
  text += ", the fluid fills " + std::to_string(std::lround(180 - joint.turn * 180 / pi));
  text += joint.arriving.part == joint.leaving.part
              ? " degrees in a corner of "
              : " degrees between " + quoted_part(mesh, joint.leaving) + " and ";
  return text + quoted_part(mesh, joint.arriving);
}

/// At these corners b is not in H¹, where the elements look for it.
void check_magnetic_joint(const Problem& problem, const Joint& joint) {
  if (joint.turn < -gentle_turn) {
    throw std::invalid_argument(
        describe(problem.mesh, joint) +
        ". At a re-entrant corner of a conducting or insulating wall, the method converges to a "
        "wrong field. " +
        round_it);
  }
  const std::optional<MagneticWall> first = kind_of(problem, joint.arriving);
  const std::optional<MagneticWall> second = kind_of(problem, joint.leaving);
  if (!first || !second || first == second || joint.turn >= nearly_right) return;
  throw std::invalid_argument(
      describe(problem.mesh, joint) +
      ". Where a conducting wall meets an insulating one at over 90 degrees, the method converges "
      "to a wrong field. Let them meet at a right angle, or give both the same kind" +
      (problem.components == 3 ? ". Along a duct, conducting with conductance = 0 insulates" : ""));
}

/// On straight triangles a gentle turn may be a corner or stand for a curve, and the flows differ.
void check_slip_joint(const Problem& problem, const Joint& joint) {
  constexpr double wobble = 0.01;    // a turn that rounded coordinates may give to short edges
  constexpr double corner = 0.6435;  // 37°
  const Mesh& mesh = problem.mesh;
  const auto& [edge, next, turn] = joint;
  if (mesh.is_curved() || std::abs(turn) <= wobble || std::abs(turn) > corner ||
      !is_plain_slip(problem.condition(edge.part)) || !is_plain_slip(problem.condition(next.part)))
    return;
  const std::string part = quoted_part(mesh, edge);
  const std::string what = edge.part == next.part
                               ? "the slip wall " + part + " bends"
                               : "the corner between the slip walls " + part + " and " +
                                     quoted_part(mesh, next) + " turns";
  throw std::invalid_argument(
      message<3>(what, " by ", std::abs(turn) * 180 / pi, " degrees at ",
                 to_string(mesh.vertices[edge.ends[1]]),
                 "; slip needs straight walls, and corners that turn by over 37 degrees. For an "
                 "arc, take curved triangles: mesh.curved = true"));
}

void check_condition(const Problem& problem, int part) {
  const BoundaryCondition& condition = problem.condition(part);
  const auto refuse = [&](const std::string& reason) {
    throw std::invalid_argument("on \"" + problem.mesh.parts[part].name + "\", " + reason);
  };
  const bool conducts = condition.magnetic == MagneticWall::conducting;
  if (condition.type == BoundaryType::outflow && conducts)
    refuse("an outflow does not go with conducting, which would spoil the flow. Choose insulating");
  if (condition.type != BoundaryType::outflow && condition.pressure)
    refuse("a pressure can be given only at an outflow");
  if (!condition.conductance) return;
  if (!conducts) refuse("a conductance goes only with magnetic = \"conducting\"");
  if (!(*condition.conductance >= 0)) refuse("the conductance must not be negative");
  if (problem.components == 2)
    refuse("a conductance acts on the third component of b, and needs a 2.5D run");
}

void check_field_along_slip(const Problem& problem, const PeriodicMatch& periodic) {
  double largest = 0;
  double crossing = 0;
  BoundaryEdge worst;
  for (const BoundaryEdge& edge : edges_where(problem, periodic, is_plain_slip)) {
    Vector2 b0 = problem.physics.b0;
    if (problem.varying_b0) b0 += problem.varying_b0(edge_position(problem.mesh, edge, 0.5));
    const double across = std::abs(b0.dot(nodal_normals(problem.mesh, edge)[1]));
    if (across > crossing) worst = edge;
    crossing = std::max(crossing, across);
    largest = std::max(largest, b0.norm());
  }
  if (crossing <= 1e-3 * largest) return;
  throw std::invalid_argument("b0 crosses the slip wall " + quoted_part(problem.mesh, worst) +
                              "; slip needs b0.n = 0, or else magnetic = \"conducting\" or "
                              "\"insulating\"");
}

}  // namespace

void check_walls(const Problem& problem, const PeriodicMatch& periodic) {
  for (int part = 0; part < std::ssize(problem.mesh.parts); ++part) check_condition(problem, part);
  for (const Joint& joint : joints_of(problem, periodic))
    (is_magnetic(problem, joint) ? check_magnetic_joint : check_slip_joint)(problem, joint);
  check_field_along_slip(problem, periodic);
}

std::optional<std::string> find_slow_corner(const Problem& problem, const PeriodicMatch& periodic) {
  for (const Joint& joint : joints_of(problem, periodic)) {
    if (!is_magnetic(problem, joint) || joint.turn <= gentle_turn || joint.turn >= nearly_right)
      continue;
    return describe(problem.mesh, joint) +
           ". At such a corner of a conducting or insulating wall, the field in the plane "
           "converges slowly. " +
           round_it;
  }
  return std::nullopt;
}

}  // namespace elsa
