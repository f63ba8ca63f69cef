// u is the curl of a sum of waves, each with its shell's energy shared out equally. b has the same
// waves, turned in phase by ±arccos(correlation).
#include "mhd/exact/random_fields.hpp"

#include <numbers>
#include <random>
#include <stdexcept>

#include "mhd/measure/norms.hpp"
#include "mhd/measure/spectrum.hpp"

namespace elsa {
namespace {

using Phase = std::complex<double>;

/// exp(i k·x) with k = 2π (m/Lx, n/Ly).
struct RandomWave {
  int m = 0;
  int n = 0;
  Vector2 k;
  Phase amplitude;
  double turn = 1;  ///< ±1
};

/// Those of the half plane, by m and then n.
std::vector<RandomWave> draw_waves(const RandomWaves& data, const Discretisation& d,
                                   const Vector2& lengths) {
  const double width = shell_width(d.problem);
  const std::vector<double>& energies = data.shells;
  const auto shell_of = [&](const Vector2& k) {
    return static_cast<std::size_t>(std::lround(k.norm() / width));
  };
  const int most = static_cast<int>(energies.size());
  std::vector<RandomWave> waves;
  std::vector<int> counts(energies.size(), 0);
  for (int m = 0; m <= most; ++m) {
    for (int n = m == 0 ? 1 : -most; n <= most; ++n) {
      const Vector2 k = 2 * std::numbers::pi * Vector2(m, n).cwiseQuotient(lengths);
      if (shell_of(k) >= energies.size()) continue;
      std::array<std::uint32_t, 2> bits{};
      std::seed_seq{data.seed, m, n}.generate(bits.begin(),
                                              bits.end());  // the standard fixes its bits
      waves.push_back({m, n, k, std::polar(1.0, std::ldexp(std::numbers::pi * bits[0], -31)),
                       bits[1] >> 31U == 0 ? 1.0 : -1.0});
      ++counts[shell_of(k)];
    }
  }
  for (RandomWave& wave : waves)
    wave.amplitude *= std::sqrt(energies[shell_of(wave.k)] / counts[shell_of(wave.k)]);
  return waves;
}

/// The sum of the waves, and the same with each turned by a right angle in phase. The sum over n is
/// shared by the nodes of one height.
State sum_waves(const std::vector<RandomWave>& waves, const Discretisation& d,
                const Rectangle& box) {
  std::map<double, std::vector<int>> heights;
  for (int node = 0; node < d.space.size(); ++node)
    heights[d.space.nodes[node].y()].push_back(node);
  State sums(2, Vector::Zero(d.field_size()));
  for (const auto& [y, nodes] : heights) {
    Eigen::MatrixXcd by_m = Eigen::MatrixXcd::Zero(4, waves.back().m + 1);
    for (const RandomWave& wave : waves) {
      const Phase value = wave.amplitude * std::polar(1.0, wave.k.y() * (y - box.low.y()));
      const Vector2 across = Vector2(wave.k.y(), -wave.k.x()).normalized();
      by_m.col(wave.m).head<2>() += value * across;
      by_m.col(wave.m).tail<2>() += Phase(0, wave.turn) * value * across;
    }
    for (const int node : nodes) {
      const double angle =
          2 * std::numbers::pi * (d.space.nodes[node] - box.low).x() / (box.high - box.low).x();
      for (int m = 0; m < by_m.cols(); ++m) {
        const Phase along = std::polar(1.0, m * angle);
        for (int k = 0; k < 4; ++k)
          sums[k / 2][k % 2 * d.space.size() + node] += (by_m(k, m) * along).real();
      }
    }
  }
  return sums;
}

}  // namespace

int last_resolved_shell(const Problem& problem) {
  const Mesh& mesh = problem.mesh;
  double coarsest = 0;
  for (const auto& [a, b] : mesh.edges)
    coarsest = std::max(coarsest, (mesh.vertices[a] - mesh.vertices[b]).lpNorm<Eigen::Infinity>());
  return static_cast<int>(std::numbers::pi / coarsest / shell_width(problem) + 1e-6);
}

State random_fields(const RandomWaves& data, const Discretisation& d) {
  if (!is_periodic_rectangle(d.problem, 2) || data.shells.size() < 2)
    throw std::invalid_argument(
        "random fields need a doubly periodic rectangle, and a shell beside the mean");
  const Rectangle box = bounding_box(d.mesh.vertices);
  State pair = sum_waves(draw_waves(data, d, box.high - box.low), d, box);
  if (d.problem.heat) pair.emplace_back(Vector::Zero(d.space.size()));
  pair = project(d, pair, 0);

  // The two are orthogonal and of one size but for the error of the mesh, which goes here.
  const Vector along = pair[0] / l2_norm(d, pair[0]);
  Vector across = pair[1] - pair[1].dot(apply_to_components(d.mass, along)) * along;
  across /= l2_norm(d, across);
  const auto size = [&](int field) { return std::sqrt(2 * data.energies[field] * area(d.mesh)); };
  const Vector u = size(0) * along;
  const Vector b =
      size(1) * (data.correlation * along + std::sqrt(1 - std::pow(data.correlation, 2)) * across);
  return {u + b, u - b};
}

}  // namespace elsa
