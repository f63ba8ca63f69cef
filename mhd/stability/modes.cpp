// One shift σ shows the modes whose λ lie within a few |σ| of it. So the fastest growing are looked for
// with a ladder of real shifts, from the highest frequency that could grow down to zero.
#include "mhd/stability/modes.hpp"

#include <algorithm>
#include <cmath>

#include "mhd/measure/scales.hpp"
#include "mhd/stability/arnoldi.hpp"
#include "mhd/stability/linearised.hpp"
#include "mhd/stability/rates.hpp"

namespace elsa {
namespace {

using Complex = std::complex<double>;

constexpr double converged = 1e-10;
constexpr double rung = 4;  // a shift σ answers for the λ from σ/4 to 4σ away

/// Which modes are wanted.
struct Goal {
  int count = 1;
  std::optional<Complex> near = std::nullopt;
  double least = -HUGE_VAL;  ///< merit

  [[nodiscard]] double merit(Complex rate) const { return near ? -std::abs(rate - *near) : rate.real(); }

  /// The merit that a further mode must beat.
  [[nodiscard]] double bar(std::vector<Complex> rates) const {
    std::ranges::sort(rates, std::greater{}, [&](Complex rate) { return merit(rate); });
    return std::max(least, std::ssize(rates) < count ? -HUGE_VAL : merit(rates[count - 1]));
  }

  /// The nearest λ that has at least this merit.
  [[nodiscard]] Complex raised(Complex rate, double bar) const {
    if (merit(rate) >= bar) return rate;
    return near ? *near + (rate - *near) * (bar / merit(rate)) : Complex(bar, rate.imag());
  }
};

class ModeFinder {
 public:
  explicit ModeFinder(const Solution& state) : state_(state), equations_(state) {}

  /// Returns whether `near` was an eigenvalue, whose mode would drown all others in its rounding.
  bool find_nearest(int count, Complex near);
  void find_fastest(const Goal& goal);
  [[nodiscard]] std::vector<Mode> best(const Goal& goal) const;

 private:
  /// Distances from the point at which the bar crosses the real axis.
  struct Band {
    double from = 0;
    double to = HUGE_VAL;
  };
  struct Outcome {
    bool has_found = false;
    double doubt = 0;                    ///< the largest distance in the ladder that is not ruled out
    std::vector<Complex> suspects = {};  ///< that would beat the bar, and have not converged
  };

  [[nodiscard]] std::vector<Complex> known_rates() const;
  [[nodiscard]] double largest_doubt(const Arnoldi& arnoldi, double bar, double to) const;
  Outcome look(const Goal& goal, Band band);
  Outcome look_until_none_is_new(const Goal& goal, Band band);

  const Solution& state_;
  Linearised equations_;
  double searched_ = 0;  ///< all modes this near to zero are known
  unsigned looks_ = 0;
};

std::vector<Complex> ModeFinder::known_rates() const {
  std::vector<Complex> rates;
  for (const Linearised::Known& known : equations_.known()) rates.push_back(known.rate);
  return rates;
}

/// Walks in along the bar, and along the real axis beyond it.
double ModeFinder::largest_doubt(const Arnoldi& arnoldi, double bar, double to) const {
  for (double distance = to; distance > 1e-9 * to; distance /= 1.1) {
    for (const Complex rate : {Complex(bar, distance), Complex(bar + distance)}) {
      if (std::abs(rate) > searched_ && !arnoldi.rules_out(1.0 / (equations_.shift() - rate)))
        return 1.1 * distance;
    }
  }
  return 0;
}

/// Arnoldi's iteration at the present shift, until it has found modes that beat the bar, or has ruled
/// them out in the band.
ModeFinder::Outcome ModeFinder::look(const Goal& goal, Band band) {
  const Complex shift = equations_.shift();
  const auto with_margin = [&](double bar) {  // a mode on the bar could never be ruled out
    return bar == -HUGE_VAL ? bar : bar + 1e-6 * std::abs(goal.near ? bar : shift.real() - bar);
  };
  const double old_bar = with_margin(goal.bar(known_rates()));
  const int most = (200 + 3 * goal.count) * (shift.imag() != 0 ? 2 : 1);
  Arnoldi arnoldi([&](const Vector& v) { return equations_.invert(v); }, fixed_noise(equations_.rows(), ++looks_));
  for (int size = 12;; size += 4 + size / 5) {
    const bool is_last = !arnoldi.grow(size) || size >= most;
    std::vector<Arnoldi::Ritz> pairs = arnoldi.ritz_pairs();
    std::ranges::sort(pairs, {}, &Arnoldi::Ritz::residual);
    const auto rate_of = [&](const Arnoldi::Ritz& pair) { return shift - 1.0 / pair.value; };
    Outcome outcome;
    std::vector<Complex> rates = known_rates();
    for (const Arnoldi::Ritz& pair : pairs) {
      if (pair.residual > converged) break;
      outcome.has_found |= goal.merit(rates.emplace_back(rate_of(pair))) > old_bar;
    }
    const double bar = goal.bar(rates);
    bool is_sure = bar > -HUGE_VAL;
    for (const Arnoldi::Ritz& pair : pairs) {
      const Complex rate = outcome.has_found ? rate_of(pair) : goal.raised(rate_of(pair), old_bar);
      const double distance = std::abs(rate - std::max(bar, -searched_));
      const bool matters = goal.near || (std::abs(rate) > searched_ && distance >= band.from && distance <= band.to);
      if (pair.residual <= converged || !matters || (outcome.has_found && goal.merit(rate) < bar) ||
          arnoldi.rules_out(1.0 / (shift - rate)))
        continue;
      is_sure = false;
      if (goal.merit(rate_of(pair)) > bar && pair.residual < 0.01) outcome.suspects.push_back(rate);
    }
    if (!goal.near && !outcome.has_found && is_sure) outcome.doubt = largest_doubt(arnoldi, old_bar, band.to);
    if (!is_sure) outcome.doubt = band.from;
    if (!is_last && (!is_sure || outcome.doubt > band.from)) continue;

    std::vector<Eigen::VectorXcd> found;
    for (const Arnoldi::Ritz& pair : pairs) {
      if (pair.residual <= converged && goal.merit(rate_of(pair)) >= std::max(bar, old_bar))
        found.push_back(arnoldi.vector_of(pair));
    }
    equations_.learn(found);
    return outcome;
  }
}

/// One run of the iteration finds only one mode of a repeated eigenvalue.
ModeFinder::Outcome ModeFinder::look_until_none_is_new(const Goal& goal, Band band) {
  Outcome outcome = look(goal, band);
  for (int k = 0; outcome.has_found && k < 20 + goal.count; ++k) outcome = look(goal, band);
  return outcome;
}

bool ModeFinder::find_nearest(int count, Complex near) {
  const double scale = std::abs(near) + slow_rate(state_);
  const auto is_clear = [&](Complex shift) {
    try {
      equations_.set_shift(shift);
      Vector v = fixed_noise(equations_.rows(), 0);
      for (int k = 0; k < 3; ++k) v = equations_.invert(v.normalized());  // the power method
      return v.norm() < 1e6 / scale;
    } catch (const std::runtime_error&) {  // the matrix is singular
      return false;
    }
  };
  const bool hits = !is_clear(near);
  if (hits && !is_clear(near + 1e-3 * scale))
    throw std::runtime_error("the modes' linear system is singular. Try a finer mesh");
  const Goal goal{count, equations_.shift()};
  look_until_none_is_new(goal, {});
  if (near == 0.0 && std::ssize(known_rates()) >= count) searched_ = -goal.bar(known_rates());
  return hits;
}

void ModeFinder::find_fastest(const Goal& goal) {
  const Rates rates = rates_of(state_, std::max(goal.bar(known_rates()), -searched_));
  for (double to = rates.frequency, floor = rates.growth; to > 1e-3 * slow_rate(state_); floor = 0) {
    const double bar = std::max(goal.bar(known_rates()), -searched_);
    if (std::hypot(bar, to) <= searched_ && bar + to <= searched_) break;
    const double distance = std::max(to / rung, floor - bar);
    equations_.set_shift(std::max(bar, 0.0) + 1.01 * distance);
    const Band band{distance / rung, to};
    const Outcome outcome = look_until_none_is_new(goal, band);
    for (std::size_t k = 0; k < std::min<std::size_t>(2, outcome.suspects.size()); ++k) {
      equations_.set_shift(outcome.suspects[k] + 1e-3 * distance);
      look({.count = 1, .near = equations_.shift()}, {});
    }
    to = std::min(outcome.doubt, band.from);
  }
}

std::vector<Mode> ModeFinder::best(const Goal& goal) const {
  std::vector<Linearised::Known> known = equations_.known();
  std::ranges::stable_sort(known, std::greater{}, [&](const auto& mode) { return goal.merit(mode.rate); });
  std::vector<Mode> modes;
  for (const Linearised::Known& mode : known) {
    if (std::ssize(modes) < goal.count && goal.merit(mode.rate) > goal.least)
      modes.push_back(equations_.mode_of(mode));
  }
  std::ranges::stable_sort(modes, std::greater{}, [](const Mode& mode) { return mode.rate.real(); });
  return modes;
}

}  // namespace

ModeSearch find_modes(const Solution& state, int count, std::optional<Complex> near) {
  if (count < 1) throw std::invalid_argument("find_modes: the count must be at least 1");
  check_steady_field(state.d->problem);
  if (near) near->imag(std::abs(near->imag()));
  ModeFinder finder(state);
  const bool hits = finder.find_nearest(count, near.value_or(0));
  if (!near) finder.find_fastest({count});
  const std::vector<Mode> modes = finder.best({count, near});
  return {modes, std::ssize(modes) == count, hits && near};
}

/// A shift of a pattern along a periodic side neither grows nor decays, but for the mesh's error.
std::optional<Mode> growing_mode(const Solution& state) {
  const Rates rates = rates_of(state, 0);
  if (rates.growth <= slowest_diffusion(*state.d)) return std::nullopt;  // diffusion beats any strain
  const Goal goal{.least = 1e-5 * rates.typical};
  ModeFinder finder(state);
  finder.find_fastest(goal);
  const std::vector<Mode> modes = finder.best(goal);
  return modes.empty() ? std::nullopt : std::optional(modes[0]);
}

}  // namespace elsa
