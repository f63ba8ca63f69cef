// What one run of Arnoldi's iteration, at one shift, has shown of the wanted modes.
#pragma once

#include <algorithm>
#include <optional>

#include "mhd/stability/arnoldi.hpp"

namespace elsa {

using Complex = std::complex<double>;

constexpr double tie = 1e-4;  ///< of |λ|. So close to a known mode, no other can be ruled out

/// Which modes are wanted.
struct Goal {
  int count = 1;
  std::optional<Complex> near = std::nullopt;
  double least = -HUGE_VAL;  ///< merit

  [[nodiscard]] double merit(Complex rate) const {
    return near ? -std::abs(rate - *near) : rate.real();
  }

  /// The merit that a further mode must beat.
  [[nodiscard]] double bar(std::vector<Complex> rates) const {
    std::ranges::sort(rates, std::greater{}, [&](Complex rate) { return merit(rate); });
    return std::max(least, std::ssize(rates) < count ? -HUGE_VAL : merit(rates[count - 1]));
  }

  /// It rises whenever a mode is found that is among the wanted.
  [[nodiscard]] double sum_of_best(const std::vector<Complex>& rates) const {
    double sum = 0;
    for (int k = 1; k <= count; ++k) sum += Goal{k, near, least}.bar(rates);
    return sum;
  }

  /// The nearest λ that has at least this merit.
  [[nodiscard]] Complex raised(Complex rate, double bar) const {
    if (merit(rate) >= bar) return rate;
    return near ? *near + (rate - *near) * (bar / merit(rate)) : Complex(bar, rate.imag());
  }
};

struct Sighting {
  std::vector<Arnoldi::Ritz> found = {};  ///< converged, and among the wanted
  std::vector<Complex> suspects = {};     ///< would be among them, and have nearly converged
  std::vector<Complex> seen = {};         ///< all that have nearly converged
  double doubt = 0;  ///< how far from the bar, at the shift's frequency, a wanted mode may hide
  bool may_repeat = false;  ///< a second mode with the λ of one that was found would count
};

/// `rates` are those known before, among them all within `searched` of zero. It answers for the λ
/// within `reach` of the bar.
Sighting judge(const Arnoldi& arnoldi, Complex shift, std::vector<Complex> rates, const Goal& goal,
               double reach, double searched);

}  // namespace elsa
