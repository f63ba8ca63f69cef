// The quantities that the gallery compares, by the names that data/benchmarks.csv gives them.
#include <algorithm>
#include <cmath>

#include "apps/common/text.hpp"
#include "apps/output/page.hpp"
#include "apps/report/gallery.hpp"

namespace elsa {
namespace {

const Record& row_at(const Table& history, double t) {
  return *std::ranges::min_element(
      history, {}, [t](const Record& row) { return std::abs(row.number("time") - t); });
}

/// The worse of u and b: the largest error along the line over the largest exact value.
double profile_error(const Table& line) {
  double worst = 0;
  for (const std::string name : {"ux", "bx"}) {
    const double size = largest_size(column(line, "exact_" + name));
    for (const Record& row : line) {
      worst = std::max(worst, std::abs(row.number(name) - row.number("exact_" + name)) / size);
    }
  }
  return worst;
}

double growth_rate(const Record& first, const Record& last) {
  return std::log(last.number("mode") / first.number("mode")) /
         (last.number("time") - first.number("time"));
}

double drift(const Table& history, const std::string& name) {
  const auto [low, high] = std::ranges::minmax(column(history, name));
  return (high - low) / std::abs(history[0].number(name == "magnetic_helicity" ? name : "energy"));
}

}  // namespace

double measure_quantity(const Path& run, const std::string& quantity) {
  const Table history = read_csv(run / "history.csv");
  const std::vector<std::string> words = split(quantity, ' ');
  const auto largest = [&](const std::string& name) { return largest_size(column(history, name)); };

  if (quantity == "error / size") return largest("error_u") / std::sqrt(2 * largest("kinetic"));
  if (quantity == "order in time") {
    const Table coarse = read_csv(Path(run.string() + "_coarse") / "history.csv");
    return std::log(largest_size(column(coarse, "error_u")) / largest("error_u")) /
           std::log(coarse.back().number("step_size") / history.back().number("step_size"));
  }
  if (quantity == "profile error") return profile_error(last_profile(run / "line-profile.csv"));
  if (quantity.starts_with("growth rate from")) {
    return growth_rate(row_at(history, std::stod(words.at(3))),
                       row_at(history, std::stod(words.at(5))));
  }
  if (quantity == "balance residual / energy")
    return largest("balance_residual") / largest("energy");
  if (quantity == "largest speed in L2") return std::sqrt(2 * largest("kinetic"));
  if (quantity == "pressure difference") {
    const Table probes = last_profile(run / "probes.csv");
    return probes.at(0).number("p") - probes.at(1).number("p");
  }
  if (words[0] == "largest") return largest(words.at(1));
  if (words[0] == "drift") return drift(history, words.at(2));
  if (words.at(1) == "at") return row_at(history, std::stod(words.at(2))).number(words[0]);

  const auto [low, high] =
      std::ranges::minmax(column(last_profile(run / ("line-" + words.at(3) + ".csv")), words[1]));
  return words[0] == "min" ? low : high;
}

}  // namespace elsa
