// The fields are sampled on a uniform grid, and transformed along each periodic direction. Across
// walls their energy is simply added up.
#include "mhd/measure/spectrum.hpp"

#include <bit>
#include <numbers>
#include <stdexcept>
#include <unsupported/Eigen/FFT>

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

void transform_columns(Eigen::MatrixXcd& values) {
  Eigen::FFT<double> fft;
  Eigen::VectorXcd transformed;
  for (auto column : values.colwise()) {
    fft.fwd(transformed, Eigen::VectorXcd(column));
    column = transformed / std::sqrt(values.rows());
  }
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

EnergySpectrum::EnergySpectrum(const Discretisation& d) : periodic_(d.problem.periodic) {
  if (!is_periodic_rectangle(d.problem, 1))
    throw std::invalid_argument(
        "a spectrum needs a rectangle without holes that is periodic in x, y or both");
  width_ = shell_width(d.problem);
  const Rectangle box = bounding_box(d.mesh.vertices);
  lengths_ = box.high - box.low;
  for (const int k : {0, 1}) counts_[k] = samples_along(d.mesh, k, lengths_[k]);
  // The shells end at the shortest wave that the nodes can hold. The last takes what lies beyond.
  shell_count_ = std::numeric_limits<int>::max();
  shell_count_ = shell_of(counts_[0] / 4, counts_[1] / 4) + 1;

  // At Gauss's points of their squares, the kinks between cells cancel from a sum of samples.
  const Vector2 offset(0.5 - std::numbers::sqrt3 / 6, 0.5 + std::numbers::sqrt3 / 6);
  const auto place = [&](int direction, int i) {  // between walls, those of each two squares
    const bool is_periodic = std::ranges::count(periodic_, direction) > 0;
    return (is_periodic ? i + offset[direction] : i - i % 2 + 2 * offset[i % 2]) /
           counts_[direction];
  };
  const Locator locator(d.mesh);
  sampling_.resize(Eigen::Index{counts_[0]} * counts_[1], d.space.size());
  sampling_.reserve(Eigen::VectorXi::Constant(sampling_.rows(), 6));
  for (int row = 0; row < sampling_.rows(); ++row) {
    const int i = row % counts_[0];
    const int j = row / counts_[0];
    const Vector2 share(place(0, i), place(1, j));
    const std::optional<Location> at = locator.find(box.low + share.cwiseProduct(lengths_), 1e-3);
    for (int k = 0; at && k < 6; ++k)
      sampling_.insert(row, d.space.unknown(at->cell, k)) = at->basis.phi[k];
  }
}

int EnergySpectrum::shell_of(int i, int j) const {
  const std::array index{i, j};
  double k = 0;
  for (const int c : periodic_)
    k = std::hypot(k,
                   2 * std::numbers::pi * std::min(index[c], counts_[c] - index[c]) / lengths_[c]);
  return std::min(static_cast<int>(std::lround(k / width_)), shell_count_ - 1);
}

Vector EnergySpectrum::of(const Vector& field) const {
  Eigen::MatrixXd power = Eigen::MatrixXd::Zero(counts_[0], counts_[1]);
  for (Eigen::Index start = 0; start < field.size(); start += sampling_.cols()) {
    const Vector samples = sampling_ * field.segment(start, sampling_.cols());
    Eigen::MatrixXcd waves = samples.reshaped(counts_[0], counts_[1]).cast<std::complex<double>>();
    for (const int direction : {0, 1}) {
      if (std::ranges::count(periodic_, direction) > 0) transform_columns(waves);
      waves.transposeInPlace();
    }
    power += waves.cwiseAbs2();
  }
  Vector shells = Vector::Zero(shell_count_);
  for (int j = 0; j < counts_[1]; ++j) {
    for (int i = 0; i < counts_[0]; ++i) shells[shell_of(i, j)] += power(i, j);
  }
  return shells * lengths_.prod() / (2.0 * counts_[0] * counts_[1]);
}

}  // namespace elsa
