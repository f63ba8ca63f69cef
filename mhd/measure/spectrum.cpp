// The fields are sampled on a grid of Gauss's points, which is finer where the mesh is, and
// integrated against the waves of each periodic direction. Across walls their energy is simply
// added up.
#include "mhd/measure/spectrum.hpp"

#include <bit>
#include <map>
#include <numbers>
#include <stdexcept>

#include "fem/mesh/curved.hpp"
#include "fem/mesh/locate.hpp"

namespace elsa {
namespace {

/// Four to the narrowest cell, as far as memory allows, and a power of two.
int samples_along(const Mesh& mesh, int direction, double length) {
  double narrowest = length;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Rectangle box = extent(mesh, cell);
    narrowest = std::min(narrowest, (box.high - box.low)[direction]);
  }
  return static_cast<int>(
      std::bit_ceil(static_cast<unsigned>(std::min(4 * length / narrowest, 1024.0))));
}

/// The ends of the intervals along a direction, from 0 to 1: `count` equal ones, cut again at the
/// cells that are narrower than those.
std::vector<double> interval_ends(const Mesh& mesh, int direction, int count) {
  const Rectangle whole = bounding_box(mesh.vertices);
  const double length = (whole.high - whole.low)[direction];
  std::multimap<double, double> narrow;  // where each begins, by its width
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Rectangle box = extent(mesh, cell);
    const double width = (box.high - box.low)[direction] / length;
    if (width < 1.0 / count) narrow.emplace(width, (box.low - whole.low)[direction] / length);
  }
  std::set<double> ends;
  for (int i = 0; i <= count; ++i) ends.insert(1.0 * i / count);
  for (const auto& [width, start] : narrow) {
    const auto next = ends.lower_bound(start - width / 2);
    if (std::ssize(ends) < 2L * count && next != ends.end() && *next > start + width / 2)
      ends.insert(start);
  }
  return {ends.begin(), ends.end()};
}

}  // namespace

double shell_width(const Problem& problem) {
  double longest = 0;
  for (const int direction : problem.periodic)
    longest = std::max(longest, side_lengths(problem.mesh)[direction]);
  return 2 * std::numbers::pi / longest;
}

bool is_periodic_rectangle(const Problem& problem, int directions) {
  return std::ssize(problem.periodic) >= directions &&
         area(problem.mesh) > (1 - 1e-6) * side_lengths(problem.mesh).prod();
}

int shell_count(const Problem& problem) {
  double shortest = 0;  // the k of the shortest wave that the nodes can hold
  for (const int c : problem.periodic) {
    const double length = side_lengths(problem.mesh)[c];
    const int last = samples_along(problem.mesh, c, length) / 4;
    shortest = std::hypot(shortest, 2 * std::numbers::pi / length * last);
  }
  return static_cast<int>(std::lround(shortest / shell_width(problem))) + 1;
}

EnergySpectrum::EnergySpectrum(const Discretisation& d, int shells) {
  if (!is_periodic_rectangle(d.problem, 1))
    throw std::invalid_argument(
        "a spectrum needs a rectangle without holes that is periodic in x, y or both");
  width_ = shell_width(d.problem);
  const Rectangle box = bounding_box(d.mesh.vertices);
  const Vector2 lengths = box.high - box.low;
  std::array<std::vector<double>, 2> places;
  for (const int c : {0, 1}) {
    const int count = samples_along(d.mesh, c, lengths[c]);
    const std::vector<double> ends = interval_ends(d.mesh, c, count / 2);
    weights_[c].resize(2 * std::ssize(ends) - 2);
    for (int i = 0; i < weights_[c].size(); ++i) {
      places[c].push_back(
          std::lerp(ends[i / 2], ends[i / 2 + 1], 0.5 + sign(i % 2) * std::numbers::sqrt3 / 6));
      weights_[c][i] = lengths[c] * (ends[i / 2 + 1] - ends[i / 2]) / 2;
    }
    if (std::ranges::count(d.problem.periodic, c) == 0) continue;
    const int last = count / 4;
    numbers_[c] = 2 * std::numbers::pi / lengths[c] * Vector::LinSpaced(2 * last + 1, -last, last);
    const Eigen::MatrixXd phases =
        lengths[c] * numbers_[c] * Vector::Map(places[c].data(), weights_[c].size()).transpose();
    waves_[c] = (std::complex(0.0, -1.0) * phases).array().exp().matrix() *
                (weights_[c] / std::sqrt(lengths[c])).asDiagonal();
  }
  shell_count_ = shells > 0 ? shells : elsa::shell_count(d.problem);

  const Locator locator(d.mesh);
  sampling_.resize(weights_[0].size() * weights_[1].size(), d.space.size());
  sampling_.reserve(Eigen::VectorXi::Constant(sampling_.rows(), 6));
  for (int row = 0; row < sampling_.rows(); ++row) {
    const Vector2 share(places[0][row % places[0].size()], places[1][row / places[0].size()]);
    const std::optional<Location> at = locator.find(box.low + share.cwiseProduct(lengths), 1e-3);
    for (int k = 0; at && k < 6; ++k)
      sampling_.insert(row, d.space.unknown(at->cell, k)) = at->basis.phi[k];
  }
}

Vector EnergySpectrum::of(const Vector& field) const {
  Vector shells = Vector::Zero(shell_count_);
  double total = 0;
  for (Eigen::Index start = 0; start < field.size(); start += sampling_.cols()) {
    const Eigen::MatrixXd samples = Vector(sampling_ * field.segment(start, sampling_.cols()))
                                        .reshaped(weights_[0].size(), weights_[1].size());
    total += weights_[0].dot(samples.cwiseAbs2() * weights_[1]);
    Eigen::MatrixXcd parts = samples;
    for (const int c : {0, 1}) {
      if (waves_[c].size() > 0) parts = waves_[c] * parts;
      if (waves_[c].size() == 0) parts = weights_[c].cwiseSqrt().asDiagonal() * parts;
      parts.transposeInPlace();
    }
    const auto number = [&](int c, int i) { return waves_[c].size() > 0 ? numbers_[c][i] : 0; };
    for (int j = 0; j < parts.cols(); ++j) {
      for (int i = 0; i < parts.rows(); ++i)
        shells[std::min(shell_count_ - 1L, std::lround(std::hypot(number(0, i), number(1, j)) /
                                                       width_))] += std::norm(parts(i, j));
    }
  }
  shells[shell_count_ - 1] += std::max(0.0, total - shells.sum());  // all the shorter waves
  return shells / 2;
}

}  // namespace elsa
