#include "mhd/method.hpp"

#include <algorithm>
#include <stdexcept>

#include "mhd/boundary/corners.hpp"

namespace elsa {
namespace {

void check_pairs(const Method& method) {
  const bool by_newton = method.nonlinear == Nonlinear::newton;
  if (by_newton && method.scheme == SchemeKind::bdf2)
    throw std::invalid_argument("newton does not go with bdf2, whose step is one linear solve");
  if (method.acceleration != Acceleration::anderson) return;
  if (method.scheme == SchemeKind::bdf2)
    throw std::invalid_argument(
        "anderson does not go with bdf2, which has no iteration to speed up");
  if (by_newton)
    throw std::invalid_argument(
        "anderson does not go with newton or monolithic: Newton's steps are faster");
}

}  // namespace

Method completed(Method method) {
  if (method.tolerance == 0)  // the estimate (11) must not see what the iteration leaves
    method.tolerance = std::min(1e-6, method.step == 0 ? method.adaptive.tolerance / 10 : 1);
  if (!(method.tolerance > 0) || method.max_iterations < 1)
    throw std::invalid_argument("a method needs positive tolerances and at least one sweep");
  if (!(method.linear_reduction >= 0 && method.linear_reduction < 1))
    throw std::invalid_argument("linear_reduction must be at least 0, and less than 1");
  check_pairs(method);

  const bool mixes = method.acceleration == Acceleration::anderson;
  if (mixes || method.scheme == SchemeKind::bdf2) method.nonlinear = Nonlinear::partitioned;
  // Anderson's mixture rests on differences of sweeps, which a rough solve would fill with noise.
  if (mixes) method.linear_reduction = std::min(method.linear_reduction, 1e-4);
  return method;
}

void check_method_for_adaptive_steps(const Method& method) {
  if (method.scheme == SchemeKind::midpoint) return;
  const std::array<std::string, 4> names{"midpoint", "dln", "backward-euler", "bdf2"};
  throw std::invalid_argument(
      "adaptive steps do not go with " + names.at(static_cast<int>(method.scheme)) +
      ": the error estimate is that of the midpoint rule. Choose midpoint, or a constant step");
}

void check_method_for_problem(const Method& method, const Problem& problem) {
  if (method.nonlinear != Nonlinear::partitioned) return;
  const char* cause = why_newton_is_needed(problem);
  if (cause == nullptr) return;
  throw std::invalid_argument(std::string(cause) +
                              " Newton's method, and not the partitioned iteration, which pim, "
                              "bdf2 and anderson imply");
}

const char* why_newton_is_needed(const Problem& problem) {
  if (problem.heat) return "a temperature needs";
  if (problem.uses_fields()) return "a forcing that uses the fields needs";
  if (problem.has_magnetic_walls()) return "conducting and insulating walls need";
  if (problem.changing_b0) return "a b0 that changes in time needs";
  const PeriodicMatch periodic = match_periodic_sides(problem.mesh, problem.periodic);
  const bool is_weighted = divergence_weights(problem, periodic).size() > 0;
  return is_weighted ? "the field at a slip wall's corner or small hole needs" : nullptr;
}

}  // namespace elsa
