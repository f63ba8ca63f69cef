#include "mhd/stability/sighting.hpp"

namespace elsa {
namespace {

constexpr double converged = 1e-10;
constexpr double nearly_converged = 0.03;

/// The λ of the pairs whose residuals are no larger.
std::vector<Complex> rates_within(double residual, const std::vector<Arnoldi::Ritz>& pairs,
                                  Complex shift) {
  std::vector<Complex> rates;
  for (const Arnoldi::Ritz& pair : pairs) {
    if (pair.residual <= residual) rates.push_back(shift - 1.0 / pair.value);
  }
  return rates;
}

/// The λ nearest to a place that would beat the bar, and not just tie with a known mode. A shift
/// among the waves can tell apart those that tie when they are seen from zero.
Complex nearest_rival(Complex place, Complex shift, const std::vector<Complex>& known,
                      const Goal& goal, double bar) {
  const double margin =
      tie * (goal.near ? -bar : std::abs(shift.imag() == 0 ? place : place - shift));
  const Complex rival = goal.raised(place, bar);
  const auto ties = [&](Complex rate) { return std::abs(rate - rival) < margin; };
  return goal.near || std::ranges::any_of(known, ties) ? goal.raised(place, bar + margin) : rival;
}

}  // namespace

/// A mode could hide where a Ritz value has not converged, and anywhere along the bar or the real
/// axis beyond it. Each such place within reach is a doubt, until it is ruled out.
Sighting judge(const Arnoldi& arnoldi, Complex shift, std::vector<Complex> rates, const Goal& goal,
               double reach, double searched) {
  const std::vector<Arnoldi::Ritz> pairs = arnoldi.ritz_pairs();
  std::ranges::copy(rates_within(converged, pairs, shift), std::back_inserter(rates));
  const double bar = goal.bar(rates);
  Sighting sighting{.seen = rates_within(nearly_converged, pairs, shift),
                    .doubt = bar == -HUGE_VAL ? reach : 0};
  const Complex centre(bar, shift.imag());
  const auto is_doubt = [&](Complex place) {
    if (bar == -HUGE_VAL) return false;
    const Complex rate = nearest_rival(place, shift, rates, goal, bar);
    const double distance = std::abs(rate - centre);
    if (distance > reach || (!goal.near && std::abs(rate) <= searched) ||
        arnoldi.rules_out(1.0 / (shift - rate)))
      return false;
    sighting.doubt = std::max(sighting.doubt, 1.1 * distance);
    return true;
  };
  for (const Arnoldi::Ritz& pair : pairs) {
    const Complex rate = shift - 1.0 / pair.value;
    const double lead = goal.merit(rate) - bar;
    if (pair.residual > converged) {
      if (is_doubt(rate) && lead > 0 && pair.residual < nearly_converged)
        sighting.suspects.push_back(rate);
    } else if (lead >= 0) {
      sighting.found.push_back(pair);
      sighting.may_repeat |= goal.count > 1 && (lead > 0 || shift.imag() != 0);
    }
  }
  for (int k = 0; k < 220 && !goal.near; ++k) {  // down to a billionth of the reach
    const double distance = reach / std::pow(1.1, k);
    if (distance <= sighting.doubt || is_doubt(centre + Complex(0, distance)) ||
        is_doubt(centre + distance))
      break;
  }
  return sighting;
}

}  // namespace elsa
