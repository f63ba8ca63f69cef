// Lesson 19: how large factors become, and what old ones are still good for.
#include <umfpack.h>  // first, since Eigen would wrap OpenMP's header in extern "C" with it

#include <Eigen/SparseCholesky>
#include <Eigen/UmfPackSupport>

#include "notes/lessons/lesson.hpp"

using namespace elsa;

namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Factors = Eigen::UmfPackLU<Sparse>;

constexpr double kappa = 0.001;
constexpr double reduction = 1e-6;
constexpr int most_solves = 60;

/// 2/τ + a·∇ − κΔ for a = (ax, ay), by differences at the inner nodes of n × n cells.
Sparse half_step(int n, double tau, double ax, double ay) {
  const int m = n - 1;
  const int size = m * m;
  const double diffusion = kappa * n * n;
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0; i < size; ++i) {
    const auto join = [&](int j, double a) {
      entries.emplace_back(i, j, a * n / 2 - diffusion);
      entries.emplace_back(j, i, -a * n / 2 - diffusion);
    };
    entries.emplace_back(i, i, 2 / tau + 4 * diffusion);
    if (i % m + 1 < m) join(i + 1, ax);
    if (i + m < size) join(i + m, ay);
  }
  Sparse a(size, size);
  a.setFromTriplets(entries.begin(), entries.end());
  return a;
}

template <class Ordering>
Eigen::Index entries_of_factor(const Sparse& a) {
  const Eigen::SimplicialLLT<Sparse, Eigen::Lower, Ordering> factors(a);
  return factors.matrixL().nestedExpression().nonZeros();
}

void count_fill() {
  for (const int n : {32, 64, 128}) {
    const Sparse a = half_step(n, 1, 0, 0);
    fmt::print("n = {:3}: A has {:5} entries, L by rows {:7}, L reordered {:6}\n", n, a.nonZeros(),
               entries_of_factor<Eigen::NaturalOrdering<int>>(a),
               entries_of_factor<Eigen::AMDOrdering<int>>(a));
  }
}

/// The norm of the residual after each solve with the old factors. x itself is not needed for that.
Curve residuals(const Sparse& a, const Factors& old, bool is_gcr) {
  Vector r = Vector::NullaryExpr(a.rows(), [](double i) { return std::sin(i * i); }).normalized();
  std::vector<Vector> images;
  Curve curve;
  curve.add(0, 1);
  for (int k = 1; k <= most_solves && r.norm() > reduction && r.norm() < 100; ++k) {
    const Vector direction = old.solve(r);
    Vector image = a * direction;
    if (is_gcr) {
      for (const Vector& earlier : images) image -= image.dot(earlier) * earlier;
      images.push_back(image.normalized());
      image = r.dot(images.back()) * images.back();
    }
    r -= image;
    curve.add(k, r.norm());
  }
  return curve;
}

std::string outcome(const Curve& curve) {
  return curve.y.back() <= reduction ? fmt::format("{:2} solves", curve.y.size() - 1) : "fails";
}

void use_old_factors(double tau) {
  const Sparse first = half_step(32, tau, 1, 0);
  const Factors old(first);
  Plot plot{"19-residuals", "Solving with old factors", "solves", "residual", Axes::log_y};
  for (const double change : {0.01, 0.1, 0.5, 1.3}) {
    const Sparse a = half_step(32, tau, 1, change);
    Curve plain = residuals(a, old, false);
    Curve gcr = residuals(a, old, true);
    fmt::print("change {:4}: GCR {}, plain {}\n", change, outcome(gcr), outcome(plain));
    plain.label = fmt::format("plain, δ = {}", change);
    gcr.label = fmt::format("GCR, δ = {}", change);
    if (change > 0.1) plot.curves.insert(plot.curves.end(), {plain, gcr});
  }
  draw(plot, lesson_folder());
}

}  // namespace

int main(int argc, char** argv) {
  double tau = 1.0 / 16;
  CommandLine flags("19-solvers", "Counts the entries of factors, and solves with old ones.", "");
  flags.add_positive("--step", tau, "the time step");
  return run_lesson(flags, argc, argv, [&] {
    count_fill();
    use_old_factors(tau);
  });
}
