#include "mhd/adapt/singular_points.hpp"

#include "fem/edge.hpp"
#include "mhd/boundary/corners.hpp"

namespace elsa {
namespace {

/// u, b and T in its columns, and zero for those that are not given.
using WallValues = Eigen::Matrix3d;

/// Finds the jumps in the boundary values at one time.
class JumpFinder {
 public:
  JumpFinder(const Problem& problem, const std::vector<Joint>& joints, double t)
      : problem_(problem), t_(t), pieces_(2 + 2000 / static_cast<int>(joints.size() + 1)) {
    Vector2 temperatures(HUGE_VAL, -HUGE_VAL);
    for (const Joint& joint : joints) {
      for (int k = 0; k < pieces_; ++k) {
        const WallValues values = at(joint.leaving, (k + 0.5) / pieces_);
        sizes_ = sizes_.cwiseMax(values.colwise().norm().transpose());
        if (!problem.condition(joint.leaving.part).temperature) continue;
        temperatures = {std::min(temperatures[0], values(0, 2)),
                        std::max(temperatures[1], values(0, 2))};
      }
    }
    sizes_[2] = std::max(temperatures[1] - temperatures[0], 1e-6 * sizes_[2]);
  }

  /// Between the two sides of a joint, in what both of them give.
  void add_at_joint(const Joint& joint, std::vector<SingularPoint>& points) const {
    WallValues jump = at(joint.arriving, 1 - 1e-9) - at(joint.leaving, 1e-9);
    for (const auto& [edge, end] : {std::pair{joint.arriving, 2}, {joint.leaving, 0}}) {
      const BoundaryCondition& condition = problem_.condition(edge.part);
      const Vector2 n = nodal_normals(problem_.mesh, edge)[end];
      if (condition.type == BoundaryType::slip)
        jump.col(0) = Vector3(n.dot(jump.col(0).head<2>()), 0, 0);
      if (condition.type == BoundaryType::outflow) jump.col(0).setZero();
      if (type_for(1, condition) != BoundaryType::value) jump.col(1).setZero();
      if (!condition.temperature) jump.col(2).setZero();
    }
    add(jump, problem_.mesh.vertices[joint.leaving.ends[0]],
        {joint.arriving.part, joint.leaving.part}, points);
  }

  /// Within an edge. A jump is the change that stays while its interval is halved.
  void add_on_edge(const BoundaryEdge& edge, std::vector<SingularPoint>& points) const {
    for (int k = 0; k < pieces_; ++k) {
      Vector2 s(std::max(1e-9, 1.0 * k / pieces_), std::min(1 - 1e-9, (k + 1.0) / pieces_));
      const auto change = [&](double a, double b) {
        return shares(at(edge, a) - at(edge, b)).maxCoeff();
      };
      while (s[1] - s[0] > 1e-9 && change(s[0], s[1]) > noticeable)
        s[change(s[0], s.mean()) > change(s.mean(), s[1]) ? 1 : 0] = s.mean();
      add(at(edge, s[0]) - at(edge, s[1]), edge_position(problem_.mesh, edge, s[0]), {edge.part},
          points);
    }
  }

 private:
  static constexpr double noticeable = 2e-3;

  [[nodiscard]] WallValues at(const BoundaryEdge& edge, double s) const {
    const BoundaryCondition& condition = problem_.condition(edge.part);
    const Vector2 x = edge_position(problem_.mesh, edge, s);
    WallValues values = WallValues::Zero();
    if (condition.temperature) values(0, 2) = condition.temperature(x, t_);
    if (!condition.value) return values;
    const ElsasserValue z = condition.value(x, t_);
    values.leftCols<2>() << (z[plus] + z[minus]) / 2, (z[plus] - z[minus]) / 2;
    return values;
  }

  [[nodiscard]] Vector3 shares(const WallValues& change) const {
    return change.colwise().norm().transpose().cwiseQuotient(sizes_);
  }

  void add(const WallValues& jump, const Vector2& x, const std::set<int>& parts,
           std::vector<SingularPoint>& points) const {
    const Vector3 share = shares(jump);
    const bool is_torn = jump.col(0).head<2>().norm() > noticeable * sizes_[0];
    const bool is_known = std::ranges::any_of(points, [&](const SingularPoint& point) {
      return point.x == x && point.torn.empty() != is_torn;
    });
    if (share.maxCoeff() > noticeable && !is_known)
      points.push_back(
          {x, share.head<2>().maxCoeff() > noticeable, is_torn ? parts : std::set<int>()});
  }

  const Problem& problem_;
  double t_;
  int pieces_;  ///< of each edge
  Vector3 sizes_ = Vector3::Constant(1e-300);
};

}  // namespace

SingularPoints::SingularPoints(const Problem& problem, double start, double end, double smooth,
                               const std::vector<Vector2>& probes)
    : periods_(Vector2::Constant(HUGE_VAL)) {
  for (const int direction : problem.periodic)
    periods_[direction] = side_lengths(problem.mesh)[direction];
  const PeriodicMatch periodic = match_periodic_sides(problem.mesh, problem.periodic);
  const std::vector<Joint> joints = joints_of(problem, periodic);
  for (const auto& [arriving, leaving, turn] : joints) {
    const BoundaryCondition& first = problem.condition(arriving.part);
    const BoundaryCondition& second = problem.condition(leaving.part);
    const bool is_obtuse = turn < 1.4;
    const bool is_of_flow = turn < -smooth || (is_obtuse && first.type != second.type);
    if (is_of_flow || (is_obtuse && !first.temperature != !second.temperature))
      points_.push_back({problem.mesh.vertices[leaving.ends[0]], is_of_flow});
  }
  for (const SharpPlace& place : sharp_places(problem, periodic)) {
    if (place.radius == 0) points_.push_back({place.x});
  }
  const int times = end > start ? 6 : 1;
  for (int k = 1; k <= times; ++k) {  // unevenly, so that no period hides between them
    const JumpFinder finder(problem, joints, std::lerp(start, end, std::sqrt(1.0 * k / times)));
    for (const Joint& joint : joints) {
      finder.add_at_joint(joint, points_);
      finder.add_on_edge(joint.leaving, points_);
    }
  }
  const double range = range_of(problem.mesh);
  for (SingularPoint& point : points_) {
    point.range = range;
    for (const Vector2& probe : probes) {
      if (distance(probe, point.x) > 1e-5 * range)
        point.range = std::min(point.range, 3 * distance(probe, point.x));
    }
  }
}

double SingularPoints::distance(const Vector2& a, const Vector2& b) const {
  const Vector2 way = (a - b).cwiseAbs();
  return way.cwiseMin((periods_ - way).cwiseAbs()).norm();
}

double SingularPoints::weight(const Vector2& x) const {
  double weight = 1;
  for (const SingularPoint& point : points_)
    weight = std::min(weight, distance(x, point.x) / point.range);
  return weight;
}

}  // namespace elsa
