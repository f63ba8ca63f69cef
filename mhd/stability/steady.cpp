// With R for the residual, a step is one Newton step of backward Euler:
//     (M/τ + L + J(x)) δ = −R(x).
// A short one follows the flow, and as τ grows it becomes Newton's method for R = 0. But for a
// source, the equations are quadratic, so what a step leaves out is ½ J(δ) δ. The correction for
// that, against δ, tells how long a step the flow allows.
#include "mhd/stability/steady.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fem/io/text.hpp"
#include "mhd/boundary/conductors.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/terms/equations.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

constexpr int most_steady_steps = 150;
constexpr double wanted_share = 0.3;  // of the correction in a step
constexpr double largest_share = 0.8;
constexpr double linear_share = 1e-3;

/// The rows of field u, b or T, in a vector that is laid out as x is.
Vector rows_of_field(const Discretisation& d, int field, const Vector& x) {
  if (field == temperature_group) return x.tail(d.space.size());
  return x.segment(Eigen::Index{field} * d.system_size(), d.field_size());
}

double largest_speed(const Discretisation& d, const State& z) {
  return z[plus].cwiseAbs().cwiseMax(z[minus].cwiseAbs()).maxCoeff() + free_fall_speed(d, z);
}

/// The time in which the flow, or a parcel that falls freely, crosses the domain.
double first_steady_step(const Discretisation& d, const State& z) {
  check_steady_field(d.problem);
  const double rate =
      largest_speed(d, z) / side_lengths(d.mesh).minCoeff() + 10 * slowest_diffusion(d);
  return rate > 0 ? 1 / rate : 1;
}

/// N(x + δ) − N(x) − J(x) δ. None if a source has no value there.
std::optional<Vector> left_out(const Discretisation& d, const Terms& terms, const Vector& x,
                               const Vector& delta, double t) try {
  Vector rest = apply_pieces(d, jacobian_at(d, terms, delta), delta) / 2;
  if (terms.nonlinear.empty()) return rest;
  const Linearisation here = linearise_sources(d, terms, x, t);
  return rest + value_of_sources(d, terms, x + delta, t) - here.value -
         apply_pieces(d, here.jacobian, delta);
} catch (const NoValue&) {
  return std::nullopt;
}

std::string why_none_was_found(const SteadyStep& last, double least, double tolerance) {
  const std::string found = message<2>("no steady state was found in ", last.number,
                                       " Newton steps: the residual was never under ", least);
  if (least < 1e-7)
    return message<2>(found, ", which may be rounding. Choose a tolerance over that, in place of ",
                      tolerance);
  return found +
         ". The flow may have none, the mesh may not resolve it, or it may be unstable and far "
         "from the guess. Try a gentler flow first, and go on from that";
}

}  // namespace

SteadySearch::SteadySearch(const Solution& guess, double tolerance)
    : shared_(guess.d),
      d_(*guess.d),
      terms_(all_terms(d_)),
      t_(guess.t),
      tolerance_(tolerance),
      resolvent_(d_, false),
      load_(unknowns_of(d_, load_at(d_, t_))),
      x_(unknowns_of(d_, project(d_, guess.z, t_))),
      multipliers_(Vector::Zero(resolvent_.holds().cols())),
      first_tau_(first_steady_step(d_, guess.z)),
      tau_(first_tau_),
      longest_(1e12 * tau_) {
  linearise();
}

SteadySearch::Sizes SteadySearch::sizes_of(const Vector& x) const {
  const auto size = [&](int field) { return l2_norm(d_, rows_of_field(d_, field, x)); };
  return {std::hypot(size(0), size(1)), d_.problem.heat ? size(temperature_group) : 0};
}

void SteadySearch::linearise() {
  const auto [jacobian, value, offset] = elsa::linearise(d_, terms_, x_, t_);
  const bool is_ideal = d_.problem.physics.nu_plus() == 0;  // then nothing may bear a force
  pieces_ = is_ideal ? Pieces() : stabilisation(d_, elsasser_fields(d_, x_));
  stabilising_ = apply_pieces(d_, pieces_, x_);
  residual_ = apply_pieces(d_, terms_.linear, x_) + value + stabilising_ - load_ +
              resolvent_.holds() * multipliers_;
  append(pieces_, terms_.linear);
  append(pieces_, jacobian);
  const Vector terms = resolvent_.size_of_terms(pieces_, x_) + 1e-5 * load_.cwiseAbs();
  for (int field = 0; field < field_count(d_.problem); ++field) {
    const double size = rows_of_field(d_, field, terms).norm();
    peaks_[field] = std::max(peaks_[field], size);
    // It may be dying out. A cubic source would fall that far long before its field does.
    const double now = rows_of_field(d_, field, x_).norm();
    largest_[field] = std::max(largest_[field], now);
    const bool may_be_dead = terms_.nonlinear.empty() || now <= 1e-9 * largest_[field];
    scales_[field] = std::max(size, may_be_dead ? 1e-10 * peaks_[field] : 0);
  }
}

double SteadySearch::relative(int field, const Vector& imbalance) const {
  const double left = rows_of_field(d_, field, resolvent_.on_free_unknowns(imbalance)).norm();
  return left == 0 ? 0 : left / scales_[field];
}

/// A change that is tiny beside the field itself may be of any shape.
double SteadySearch::share_of(const Vector& part, const Vector& whole) const {
  const Sizes parts = sizes_of(part);
  const Sizes wholes = sizes_of(whole);
  const Sizes fields = sizes_of(x_);
  double share = 0;
  for (const int k : {0, 1}) {
    const double size =
        wholes[k] + 1e-4 * fields[k];  // none if it begins at second order, as Joule's heat does
    if (size > 0) share = std::max(parts[k] / size, share);
  }
  return part.allFinite() ? share : HUGE_VAL;
}

bool SteadySearch::speeds_up(const Vector& delta) {
  const Sizes before = std::exchange(rates_, sizes_of(delta / tau_));
  return rates_[0] > 1.05 * before[0] || rates_[1] > 1.05 * before[1];
}

void SteadySearch::take_newton_step() {
  resolvent_.set(pieces_, 1 / tau_);
  const auto [delta, push] = resolvent_.solve(-residual_);
  const std::optional<Vector> rest = left_out(d_, terms_, x_, delta, t_);
  const auto [correction, more_push] = resolvent_.solve(-rest.value_or(0 * delta));
  const bool is_sound =
      rest && (terms_.nonlinear.empty() || left_out(d_, terms_, x_, delta + correction, t_));
  const double share = is_sound ? share_of(correction, delta) : HUGE_VAL;
  const double before = last_.residual < 1e-3 ? last_.residual : 0;
  last_ = {last_.number + 1, tau_, 0, share <= largest_share};

  double growth = std::clamp(wanted_share / share, 0.1, share < linear_share ? 1000.0 : 10.0);
  const bool is_leaving = last_.is_accepted && speeds_up(delta);
  if (last_.is_accepted) {
    // Long steps would jump back to the unstable state that the flow is leaving.
    if (is_leaving && share > linear_share) growth = std::min(growth, 1.0);
    if (!is_leaving && last_.number > pushed_at_ + 3) longest_ = 1e12 * first_tau_;
    // At a multiple root each step is a fixed share of the last, and the residual says little.
    const double earlier =
        std::exchange(moved_, unknowns_of(d_, elsasser_fields(d_, delta)).norm());
    creeps_ = !terms_.nonlinear.empty() && moved_ > 0.3 * earlier &&
              moved_ > std::max(1e-7, 1e3 * tolerance_) * std::ranges::max(largest_);
    // Steps that are short beside a slow mode look the same, until τ has grown.
    const bool is_short = share < linear_share && tau_ < 1e6 * first_tau_;
    crept_ = creeps_ && !is_short ? crept_ + 1 : 0;
    x_ += delta + correction;
    multipliers_ += push + more_push;
    linearise();
  }
  for (int field = 0; field < field_count(d_.problem); ++field)
    last_.residual = std::max(relative(field, residual_), last_.residual);
  // A flow that runs away has a residual that is ever smaller beside its quadratic terms.
  const bool runs_away =
      is_leaving && last_.number > 1 && last_.residual < 1e-6 && share_of(delta, x_) > 0.2;
  running_away_ = runs_away ? running_away_ + 1 : 0;
  // Steps that gain this much are long enough. Longer ones would drift along a neutral mode.
  if (last_.residual < 1e-3 * before) growth = std::min(growth, 1.0);
  tau_ = std::min(growth * tau_, longest_);
}

/// A multiplier should be no more than an error of the mesh. A large one means that there is no
/// steady state. Where that error may itself be large, the sources are asked.
void SteadySearch::find_drift() {
  const Vector sliding = sliding_load(d_.problem, d_.space, d_.boundary.periodic(), t_);
  Vector sources = load_;
  sources.segment(d_.system_size(), sliding.size()) +=
      sliding - load_at_ends_of_belts(d_, t_).head(sliding.size());
  for (int k = 0; k < multipliers_.size(); ++k) {
    const Undetermined& held = resolvent_.held()[k];
    const double net = std::abs(held.shape.dot(sources));
    const double gross = held.shape.cwiseAbs().dot(sources.cwiseAbs());
    double push = relative(held.field, multipliers_[k] * resolvent_.holds().col(k));
    const bool is_rounding = relative(held.field, net * resolvent_.holds().col(k)) < 1e-8;
    if (!held.is_exact) push = net > 1e-2 * gross && push > 1e-8 && !is_rounding ? 1 : 0;
    if (push > 1e-3) {
      throw EndlessChange("there is no steady state: " + held.name +
                          " would change for ever, since the forces or sources on it do not add up "
                          "to zero, and no wall takes up the rest");
    }
    if (push > 1e-8 && net > 1e-6 * gross) held_by_force_ = held.name;
  }
}

SteadyStep SteadySearch::step() {
  if (last_.number == pushed_at_ + most_steady_steps || stalled_ == 5)
    throw NoSteadyState(why_none_was_found(last_, least_, tolerance_));
  try {
    take_newton_step();
  } catch (const std::runtime_error& error) {
    throw NoSteadyState(
        std::string("no steady state was found. Without viscosity or diffusion the fields may grow "
                    "for ever, or have many steady states. Here ") +
        error.what());
  }
  if (running_away_ == 4)
    throw NoSteadyState("no steady state was found: the fields grow without end");
  if (crept_ >= 2 && last_.residual < 1e-10)
    throw NoSteadyState(
        "no steady state was found: the residual is tiny, and yet the fields creep on, as toward a "
        "multiple root");
  stalled_ = last_.residual < 1e-7 && last_.residual > least_ / 2 ? stalled_ + 1 : 0;
  least_ = std::min(least_, last_.residual);
  if (is_steady()) find_drift();
  return last_;
}

/// A twentieth of the state is enough to leave it soon. Backward Euler follows the growth only
/// while τ is under its time.
void SteadySearch::push_along(const Mode& mode, double side) {
  const State z = elsasser_fields(d_, x_);
  const State& shape = mode.parts[0].z;
  double size =
      std::max(shape[plus].lpNorm<Eigen::Infinity>(), shape[minus].lpNorm<Eigen::Infinity>()) /
      (largest_speed(d_, z) > 0 ? largest_speed(d_, z)
                                : mode.rate.real() * side_lengths(d_.mesh).minCoeff());
  if (d_.problem.is_buoyant() || (d_.problem.heat && !d_.problem.sources.empty())) {
    const double range = z.back().maxCoeff() - z.back().minCoeff();
    const double scale = range > 1e-9 * (1 + z.back().lpNorm<Eigen::Infinity>())
                             ? range
                             : 0.01;  // a uniform T has none
    size = std::max(size, shape.back().lpNorm<Eigen::Infinity>() / scale);
  }
  x_ += side * 0.05 / size * unknowns_of(d_, shape);
  tau_ = longest_ = 0.5 * mode.rate.real() / std::norm(mode.rate);
  pushed_at_ = last_.number;
  last_.residual = least_ = HUGE_VAL;
  stalled_ = 0;
  linearise();
}

Solution SteadySearch::solution() const {
  const State z = elsasser_fields(d_, x_);
  const State pressures = elsasser_pressures(d_, x_);
  const State at_rest = elsasser_fields(d_, Vector::Zero(x_.size()));
  const SolvedEquation solved{
      last_.tau, z, at_rest, pressures, elsasser_fields(d_, load_ - stabilising_), t_};
  return {shared_, t_, z, total_pressure(d_, solved), solved};
}

}  // namespace elsa
