#include "mhd/simulation.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "mhd/monolithic.hpp"
#include "mhd/partitioned.hpp"
#include "mhd/step/automatic.hpp"
#include "mhd/step/damping.hpp"
#include "timestep/anderson.hpp"

namespace elsa {
namespace {

std::unique_ptr<MhdSystem> make_system(const Discretisation& d, const Method& method) {
  SystemOptions options{method.solver, method.boundary, method.linear_reduction, method.tolerance};
  // Anderson's mixture rests on differences of sweeps, which a rough solve would fill with noise.
  if (method.acceleration == Acceleration::anderson) {
    options.linear_reduction = std::min(method.linear_reduction, 1e-4);
  }
  if (method.stop_on_distance || method.nonlinear == Nonlinear::automatic) {
    return std::make_unique<AutomaticSystem>(d, options, method);
  }
  if (nonlinear_of(method) == Nonlinear::newton) {
    return std::make_unique<MonolithicSystem>(d, options);
  }
  return std::make_unique<PartitionedSystem>(d, options);
}

Scheme make_scheme(const Method& method, const Discretisation& d, const MhdSystem& system) {
  if (method.scheme == SchemeKind::bdf2) return bdf2_step;
  if (method.scheme == SchemeKind::backward_euler) return backward_euler_step;
  Scheme midpoint = method.damp_ringing ? midpoint_without_ringing(d, system) : midpoint_step;
  if (method.scheme != SchemeKind::dln) return midpoint;
  // Where the start would ring, DLN waits until it no longer reaches back to it.
  return [midpoint, dln = dln_scheme(method.delta), first = method.damp_ringing ? 2 : 1](
             const History& history, double t_next, Iteration& iteration) {
    return (history.steps < first ? midpoint : dln)(history, t_next, iteration);
  };
}

void check_nonlinear_suits_scheme(const Method& method) {
  const bool by_newton = nonlinear_of(method) == Nonlinear::newton;
  if (by_newton && method.scheme == SchemeKind::bdf2) {
    throw std::invalid_argument("newton does not go with bdf2, whose step is one linear solve");
  }
  if (by_newton && method.scheme == SchemeKind::pim) {
    throw std::invalid_argument(
        "newton does not go with pim, which is partitioned. Choose the scheme midpoint");
  }
  if (!by_newton && method.scheme == SchemeKind::monolithic) {
    throw std::invalid_argument(
        "partitioned does not go with monolithic, which takes Newton steps. Choose the scheme "
        "midpoint");
  }
}

}  // namespace

Nonlinear nonlinear_of(const Method& method) {
  if (method.nonlinear && method.nonlinear != Nonlinear::automatic) return *method.nonlinear;
  if (method.scheme == SchemeKind::monolithic) return Nonlinear::newton;
  const bool has_choice = method.scheme != SchemeKind::pim && method.scheme != SchemeKind::bdf2 &&
                          method.acceleration == Acceleration::none;
  return method.nonlinear && has_choice ? Nonlinear::automatic : Nonlinear::partitioned;
}

Simulation::Simulation(Problem problem, const Method& method)
    : d_(std::move(problem)),
      iteration_options_{method.tolerance, method.max_iterations, method.stopping_rule} {
  check_method(method);
  check_method_for_problem(method, d_.problem);
  system_ = make_system(d_, method);
  scheme_ = make_scheme(method, d_, *system_);
  if (method.damped_start > 0) scheme_ = with_damped_start(method.damped_start, scheme_);
  if (method.acceleration == Acceleration::anderson) {
    iteration_options_.acceleration = anderson_acceleration();
  }
}

void Simulation::run(History& history, double end, const StepControl& control,
                     Observers observers) {
  Iteration iteration(*system_, iteration_options_, std::move(observers));
  advance(history, end, scheme_, control, iteration);
}

void check_method(const Method& method) {
  if (!(method.tolerance > 0) || method.max_iterations < 1) {
    throw std::invalid_argument("the iteration needs a positive tolerance and at least one sweep");
  }
  if (!(method.linear_reduction >= 0 && method.linear_reduction < 1)) {
    throw std::invalid_argument("linear_reduction must be at least 0, and less than 1");
  }
  check_nonlinear_suits_scheme(method);
  if (method.acceleration != Acceleration::anderson) return;
  if (method.scheme == SchemeKind::bdf2) {
    throw std::invalid_argument(
        "anderson does not go with bdf2, which has no iteration to speed up");
  }
  if (nonlinear_of(method) == Nonlinear::newton) {
    throw std::invalid_argument(
        "anderson does not go with newton or monolithic: Newton's steps are faster");
  }
}

void check_method_for_adaptive_steps(const Method& method) {
  const std::map<SchemeKind, std::string> others{{SchemeKind::bdf2, "bdf2"},
                                                 {SchemeKind::backward_euler, "backward-euler"},
                                                 {SchemeKind::dln, "dln"}};
  if (!others.contains(method.scheme)) return;
  throw std::invalid_argument(
      "adaptive steps do not go with " + others.at(method.scheme) +
      ": the error estimate is that of the midpoint rule. Choose midpoint, or a constant step");
}

void check_method_for_problem(const Method& method, const Problem& problem) {
  if (nonlinear_of(method) != Nonlinear::partitioned) return;
  if (problem.has_magnetic_walls()) {
    throw std::invalid_argument(
        "conducting and insulating walls tie z+ to z-, and so need Newton's method. They do not go "
        "with the partitioned iteration, which pim, bdf2 and anderson imply");
  }
  if (problem.heat) {
    throw std::invalid_argument(
        "a temperature needs Newton's method. It does not go with the partitioned iteration, which "
        "pim, bdf2 and anderson imply");
  }
}

}  // namespace elsa
