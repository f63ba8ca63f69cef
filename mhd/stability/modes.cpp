// One shift σ shows the modes whose λ lie within a few |σ| of it. So the fastest growing are looked
// for with a ladder of real shifts, from the highest frequency that could grow down to zero.
#include "mhd/stability/modes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mhd/measure/scales.hpp"
#include "mhd/stability/linearised.hpp"
#include "mhd/stability/rates.hpp"
#include "mhd/stability/sighting.hpp"

namespace elsa {
namespace {

constexpr double rung = 4;  // a shift σ answers for the λ from σ/4 to 4σ away

class ModeFinder {
 public:
  explicit ModeFinder(const Solution& state) : state_(state), equations_(state) {}

  /// Returns whether `near` was an eigenvalue, whose mode would drown all others in its rounding.
  bool find_nearest(int count, Complex near);
  /// Returns whether all faster ones have been ruled out.
  bool find_fastest(const Goal& goal);
  [[nodiscard]] std::vector<Mode> best(const Goal& goal) const;

 private:
  [[nodiscard]] std::vector<Complex> known_rates() const;
  Sighting look(const Goal& goal, double allowed_doubt, double reach, bool is_smooth = false);
  void follow_up(std::vector<Complex> suspects, const Goal& goal, double bar, double distance);
  void search_crowds(std::vector<Complex> seen, const Goal& goal);

  const Solution& state_;
  Linearised equations_;
  double searched_ = 0;         ///< all modes this near to zero are known
  std::vector<double> crowds_;  ///< the frequencies about which it has searched
  unsigned looks_ = 0;
};

std::vector<Complex> ModeFinder::known_rates() const {
  std::vector<Complex> rates;
  for (const Linearised::Known& known : equations_.known()) rates.push_back(known.rate);
  return rates;
}

/// Runs the iteration at the present shift until its doubt is small enough. One run finds only one
/// mode of a repeated eigenvalue, so another follows for as long as that could matter.
Sighting ModeFinder::look(const Goal& goal, double allowed_doubt, double reach, bool is_smooth) {
  const int most = (160 + 3 * goal.count) * (equations_.shift().imag() != 0 ? 2 : 1);
  for (int run = 0;; ++run) {
    const Vector noise = fixed_noise(equations_.rows(), ++looks_);
    Arnoldi arnoldi([&](const Vector& v) { return equations_.invert(v); },
                    is_smooth ? equations_.smoothed(noise) : noise);
    Sighting sighting{.doubt = HUGE_VAL};
    bool can_grow = true;
    for (int size = 8; can_grow && sighting.doubt > allowed_doubt; size += 4 + size / 6) {
      can_grow = arnoldi.grow(std::min(size, most)) && size < most;
      sighting = judge(arnoldi, equations_.shift(), known_rates(), goal, reach, searched_);
    }
    std::vector<Eigen::VectorXcd> vectors;
    vectors.reserve(sighting.found.size());
    for (const Arnoldi::Ritz& pair : sighting.found) vectors.push_back(arnoldi.vector_of(pair));
    const std::size_t had = equations_.known().size();
    equations_.learn(vectors);
    const bool had_false = equations_.known().size() < had + vectors.size();
    if (!(sighting.may_repeat || had_false) || run > 20 + goal.count) return sighting;
  }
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
  look(goal, 0, HUGE_VAL);
  if (near == 0.0 && std::ssize(known_rates()) >= count) searched_ = -goal.bar(known_rates());
  return hits;
}

/// Each gets a shift of its own, at which it is found as often as it occurs.
void ModeFinder::follow_up(std::vector<Complex> suspects, const Goal& goal, double bar,
                           double distance) {
  std::ranges::sort(suspects, std::greater{}, [](Complex rate) { return rate.real(); });
  for (int left = goal.count + 2; const Complex rate : suspects) {
    const bool is_for_next_rung = std::abs(rate - bar) < distance / rung;
    if (is_for_next_rung || rate.real() < goal.bar(known_rates()) || left-- <= 0) continue;
    equations_.set_shift(rate + 1e-3 * distance);
    const auto is_here = [&](Complex known) { return std::abs(known - rate) < 1e-2 * distance; };
    for (int count = std::min(goal.count, 2);; count += 2) {
      look({count, equations_.shift()}, 0, HUGE_VAL);
      if (count >= goal.count || std::ranges::count_if(known_rates(), is_here) < count) break;
    }
  }
}

/// Many waves may have nearly one frequency, as Alfvén's do, and from afar they look like one.
void ModeFinder::search_crowds(std::vector<Complex> seen, const Goal& goal) {
  constexpr double width = 0.01;  // of a crowd, over its frequency
  std::ranges::copy(known_rates(), std::back_inserter(seen));
  std::ranges::sort(seen, std::greater{}, [](Complex rate) { return rate.real(); });
  for (const Complex rate : seen) {
    const double bar = goal.bar(known_rates());
    const double reach = width * rate.imag();
    const auto is_near = [&](double other) { return std::abs(other - rate.imag()) < reach; };
    if (std::abs(rate.real() - bar) >= reach || std::ranges::any_of(crowds_, is_near) ||
        std::ssize(crowds_) > goal.count + 1)
      continue;
    equations_.set_shift({std::max(bar, 0.0) + reach / 3, crowds_.emplace_back(rate.imag())});
    look(goal, 0, reach);
  }
}

bool ModeFinder::find_fastest(const Goal& goal) {
  bool is_sure = true;
  const Rates rates = rates_of(state_, std::max(goal.bar(known_rates()), -searched_));
  for (double to = rates.frequency, floor = rates.growth; to > 1e-3 * slow_rate(state_);
       floor = -HUGE_VAL) {
    const double bar = std::max(goal.bar(known_rates()), -searched_);
    if (std::hypot(bar, to) <= searched_ && bar + to <= searched_) break;
    const double distance = std::max(to / rung, floor - bar);
    const double shift = std::max(bar, 0.0) + 1.01 * distance;
    equations_.set_shift(shift);
    const Sighting sighting = look(goal, distance / rung, to);
    follow_up(sighting.suspects, goal, bar, distance);
    // Weakly damped waves lie too densely to be ruled out. The least damped are the longest.
    for (double reached = NAN; sighting.doubt > distance / rung; is_sure = false) {
      const double before = std::exchange(reached, goal.sum_of_best(known_rates()));
      if (reached <= before + 1e-9 * distance) break;
      if (equations_.shift() != shift) equations_.set_shift(shift);
      const Sighting smooth = look(goal, distance / rung, to, true);
      follow_up(smooth.suspects, goal, bar, distance);
      search_crowds(smooth.seen, goal);
    }
    to = std::min(sighting.doubt, distance / rung);
  }
  return is_sure;
}

std::vector<Mode> ModeFinder::best(const Goal& goal) const {
  std::vector<Linearised::Known> known = equations_.known();
  std::ranges::stable_sort(known, std::greater{},
                           [&](const auto& mode) { return goal.merit(mode.rate); });
  std::vector<Mode> modes;
  for (const Linearised::Known& mode : known) {
    if (std::ssize(modes) < goal.count && goal.merit(mode.rate) > goal.least)
      modes.push_back(equations_.mode_of(mode));
  }
  std::ranges::stable_sort(modes, std::greater{},
                           [](const Mode& mode) { return mode.rate.real(); });
  return modes;
}

}  // namespace

ModeSearch find_modes(const Solution& state, int count, std::optional<Complex> near) {
  if (count < 1) throw std::invalid_argument("find_modes: the count must be at least 1");
  check_steady_field(state.d->problem);
  if (near) near->imag(std::abs(near->imag()));
  ModeFinder finder(state);
  const bool hits = finder.find_nearest(count, near.value_or(0));
  const bool is_sure = near || finder.find_fastest({count});
  const std::vector<Mode> modes = finder.best({count, near});
  const bool is_tied =
      !near && !modes.empty() && -modes[0].rate.real() < tie * modes[0].rate.imag();
  return {modes, std::ssize(modes) == count, hits && near, is_sure && !is_tied};
}

/// A shift of a pattern along a periodic side neither grows nor decays, but for the mesh's error.
double neutral_growth(const Solution& state) {
  const Rates rates = rates_of(state, 0);
  return std::max(1e-5 * rates.typical, 1e-9 * rates.growth);
}

std::optional<Mode> growing_mode(const Solution& state, double margin) {
  const Rates rates = rates_of(state, 0);
  // Diffusion beats any strain. But a source can feed a uniform field, which does not diffuse.
  if (rates.growth <= (state.d->problem.uses_fields() ? 0 : slowest_diffusion(*state.d)))
    return std::nullopt;
  const Goal goal{.least = neutral_growth(state) - margin};
  ModeFinder finder(state);
  finder.find_fastest(goal);
  const std::vector<Mode> modes = finder.best(goal);
  return modes.empty() ? std::nullopt : std::optional(modes[0]);
}

}  // namespace elsa
