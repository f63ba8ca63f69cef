// With R for the residual, a step is one Newton step of backward Euler:
//     (M/τ + L + J(x)) δ = −R(x).
// A short one follows the flow, and as τ grows it becomes Newton's method for R = 0. The equations
// are quadratic, so what a step leaves out is exactly ½ J(δ) δ. The correction for that, against δ,
// tells how long a step the flow allows.
#include "mhd/stability/steady.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>

#include "mhd/measure/scales.hpp"
#include "mhd/measures.hpp"
#include "mhd/stability/imbalance.hpp"
#include "mhd/terms/equations.hpp"
#include "mhd/terms/load.hpp"

namespace elsa {
namespace {

constexpr int most_steady_steps = 150;
constexpr double wanted_share = 0.3;  // of the correction in a step
constexpr double largest_share = 0.8;
constexpr double linear_share = 1e-3;

/// The time in which the flow, or a parcel that falls freely, crosses the domain.
double first_steady_step(const Discretisation& d, const State& z) {
  const Rectangle box = bounding_box(d.mesh.vertices);
  const double length = (box.high - box.low).minCoeff();
  double speed = z[plus].cwiseAbs().cwiseMax(z[minus].cwiseAbs()).maxCoeff();
  if (d.problem.heat && d.problem.heat->buoyancy) {
    const double contrast = z[temperature_group].maxCoeff() - z[temperature_group].minCoeff();
    const Vector2 x = Element(d.mesh, 0).position(Vector3::Constant(1.0 / 3));
    speed += std::sqrt(d.problem.heat->buoyancy(x).norm() * contrast * length);
  }
  const double rate = speed / length + 10 * slowest_diffusion(d);
  return rate > 0 ? 1 / rate : 1;
}

class SteadySolver {
 public:
  SteadySolver(const Discretisation& d, const State& guess)
      : d_(d),
        terms_(all_terms(d)),
        resolvent_(d, false),
        load_(unknowns_of(d, load_at(d, 0))),
        x_(unknowns_of(d, guess)),
        multipliers_(Vector::Zero(resolvent_.holds().cols())),
        tau_(first_steady_step(d, guess)),
        longest_(1e12 * tau_) {
    linearise();
  }

  SteadyStep step();
  [[nodiscard]] std::string find_drift() const;
  [[nodiscard]] const Vector& x() const { return x_; }

 private:
  using Sizes = std::array<double, 2>;  ///< of u and b together, and of T
  [[nodiscard]] Sizes sizes_of(const Vector& x) const;
  void linearise();
  [[nodiscard]] double share_of(const Vector& part, const Vector& whole) const;
  [[nodiscard]] double relative(int field, const Vector& imbalance) const;
  [[nodiscard]] bool speeds_up(const Vector& delta);

  const Discretisation& d_;
  Terms terms_;
  Resolvent resolvent_;
  Vector load_;
  Vector x_;
  Vector multipliers_;
  Pieces pieces_;  ///< L + J(x)
  Vector residual_;
  std::array<double, 3> scales_{};  ///< of the terms in the equation of each field
  std::array<double, 3> peaks_{};
  Sizes rates_{};
  double tau_;
  double longest_;
  int steps_ = 0;
};

SteadySolver::Sizes SteadySolver::sizes_of(const Vector& x) const {
  const auto size = [&](int field) { return l2_norm(d_, rows_of_field(d_, field, x)); };
  return {std::hypot(size(0), size(1)), d_.problem.heat ? size(temperature_group) : 0};
}

void SteadySolver::linearise() {
  const Pieces jacobian = jacobian_at(d_, terms_, x_);
  residual_ = apply_pieces(d_, terms_.linear, x_) + apply_pieces(d_, jacobian, x_) / 2 - load_ +
              resolvent_.holds() * multipliers_;
  pieces_ = terms_.linear;
  pieces_.insert(pieces_.end(), jacobian.begin(), jacobian.end());
  const Vector terms = size_of_terms(d_, resolvent_, pieces_, x_) + 1e-5 * load_.cwiseAbs();
  for (int field = 0; field < field_count(d_.problem); ++field) {
    const double size = rows_of_field(d_, field, terms).norm();
    peaks_[field] = std::max(peaks_[field], size);
    scales_[field] = std::max(size, 1e-10 * peaks_[field]);  // it may be dying out
  }
}

double SteadySolver::relative(int field, const Vector& imbalance) const {
  const double left = rows_of_field(d_, field, resolvent_.on_free_unknowns(imbalance)).norm();
  return left == 0 ? 0 : left / scales_[field];
}

/// A change that is tiny beside the field itself may be of any shape.
double SteadySolver::share_of(const Vector& part, const Vector& whole) const {
  const Sizes parts = sizes_of(part);
  const Sizes wholes = sizes_of(whole);
  const Sizes fields = sizes_of(x_);
  double share = 0;
  for (const int k : {0, 1}) {
    if (parts[k] != 0) share = std::max(parts[k] / (wholes[k] + 1e-4 * fields[k]), share);
  }
  return part.allFinite() ? share : HUGE_VAL;
}

bool SteadySolver::speeds_up(const Vector& delta) {
  const Sizes before = std::exchange(rates_, sizes_of(delta / tau_));
  return rates_[0] > 1.05 * before[0] || rates_[1] > 1.05 * before[1];
}

SteadyStep SteadySolver::step() {
  resolvent_.set(pieces_, 1 / tau_);
  const auto [delta, push] = resolvent_.solve(-residual_);
  const auto [correction, more_push] =
      resolvent_.solve(-apply_pieces(d_, jacobian_at(d_, terms_, delta), delta) / 2);
  const double share = share_of(correction, delta);
  SteadyStep step{++steps_, tau_, 0, share <= largest_share};

  double growth = std::clamp(wanted_share / share, 0.1, share < linear_share ? 1000.0 : 10.0);
  if (step.is_accepted) {
    // Long steps would jump back to the unstable state that the flow is leaving.
    if (speeds_up(delta) && share > linear_share) growth = std::min(growth, 1.0);
    x_ += delta + correction;
    multipliers_ += push + more_push;
    linearise();
  }
  tau_ = std::min(growth * tau_, longest_);
  for (int field = 0; field < field_count(d_.problem); ++field)
    step.residual = std::max(relative(field, residual_), step.residual);
  return step;
}

/// A multiplier should be no more than an error of the mesh. A large one means that there is no
/// steady state. Returns the quantity of a small one that the data cause.
std::string SteadySolver::find_drift() const {
  std::string name;
  for (int k = 0; k < multipliers_.size(); ++k) {
    const Undetermined& held = resolvent_.held()[k];
    const double push = relative(held.field, multipliers_[k] * resolvent_.holds().col(k));
    if (push > 1e-3) {
      throw NoSteadyState("there is no steady state: " + held.name +
                          " would change for ever, since the forces or sources on it do not add up "
                          "to zero, and no wall "
                          "takes up the rest");
    }
    const double net = std::abs(held.shape.dot(load_));
    if (push > 1e-8 && net > 1e-6 * held.shape.cwiseAbs().dot(load_.cwiseAbs())) name = held.name;
  }
  return name;
}

SteadyStep try_step(SteadySolver& solver) {
  try {
    return solver.step();
  } catch (const std::runtime_error& error) {
    throw NoSteadyState(
        std::string("no steady state was found. Without viscosity or diffusion the fields may grow "
                    "for ever, or have many steady states. Here ") +
        error.what());
  }
}

std::string why_none_was_found(const SteadyStep& last, double least, double tolerance) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(2);
  text << "no steady state was found in " << last.number
       << " Newton steps: the residual was never under " << least;
  if (least < 1e-7) {
    text << ", which is rounding. Choose a tolerance over that, in place of " << tolerance;
  } else {
    text << ". The flow may have none, the mesh may not resolve it, or it may be unstable and far "
            "from the guess. "
            "Try a gentler flow first, and go on from that";
  }
  return text.str();
}

}  // namespace

SteadyState find_steady_state(const Discretisation& d, const State& guess, double tolerance,
                              const std::function<void(const SteadyStep&)>& watch) {
  SteadySolver solver(d, guess);
  SteadyStep step;
  double least = HUGE_VAL;
  for (int stalled = 0; step.number < most_steady_steps && stalled < 5;) {
    step = try_step(solver);
    if (watch) watch(step);
    if (step.is_accepted && step.residual <= tolerance) {
      return {elsasser_fields(d, solver.x()), elsasser_pressures(d, solver.x()), step.number,
              step.residual, solver.find_drift()};
    }
    stalled = least < 1e-7 && step.residual > least / 2 ? stalled + 1 : 0;
    least = std::min(least, step.residual);
  }
  throw NoSteadyState(why_none_was_found(step, least, tolerance));
}

}  // namespace elsa
