// The root of a function that is dear to evaluate.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "apps/commands/sweep.hpp"
#include "fem/io/text.hpp"

namespace elsa {

Evaluation find_root(const std::function<double(double)>& f, Evaluation a, Evaluation b) {
  if (a.value == 0) return a;
  const double small = 1e-4 * std::max(std::abs(a.value), std::abs(b.value));
  const double least_size = 1e-3 * std::abs(b.x - a.x);
  double weight = 1;  // of a, which shrinks while that end stays
  bool stalls = false;
  std::vector<Evaluation> others{a};
  for (int k = 0; k < 40; ++k) {
    // The slope to a far point may be much steeper than that at b.
    const Evaluation nearest =
        std::ranges::min(others, {}, [&](const Evaluation& e) { return std::abs(e.x - b.x); });
    const double secant =
        b.value == 0 ? 0 : (b.x - nearest.x) * b.value / (b.value - nearest.value);
    const double tolerance = 1e-6 * std::max(std::abs(b.x), least_size);
    if (std::abs(secant) <= tolerance && std::abs(b.value) <= small) return b;
    if (std::abs(b.x - a.x) <= tolerance / 10) break;

    const double share =
        stalls ? 0.5 : std::clamp(b.value / (b.value - weight * a.value), 0.0, 0.999);
    double x = parse_number(fmt::format("{:.9g}", std::lerp(b.x, a.x, share))).value_or(b.x);
    if (x == b.x || x == a.x) x = parse_number(fmt::format("{:.9g}", (a.x + b.x) / 2)).value_or(x);
    const Evaluation next{x, f(x)};
    const bool stays = (next.value < 0) == (b.value < 0);
    const double gain = 1 - next.value / (stays ? b.value : a.value);
    stalls = gain < 0.1;
    weight = stays && !stalls ? weight * gain : 1;
    others.push_back(b);
    if (!stays) a = b;
    b = next;
  }
  throw std::runtime_error(fmt::format(
      "there is no root: between {:.9g} and {:.9g} the value jumps from {:.3g} to {:.3g}", a.x, b.x,
      a.value, b.value));
}

}  // namespace elsa
