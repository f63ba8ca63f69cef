// The marks of lessons 14 to 17.
#pragma once

#include "apps/course/marks/support.hpp"

namespace marks {

inline Pair numbers(double plus, double minus) {
  return {Vector::Constant(1, plus), Vector::Constant(1, minus)};
}

inline bool is_pair(const Pair& z, double plus, double minus) {
  return z[0].size() == 1 && z[1].size() == 1 && is_zero(z[0][0] - plus) &&
         is_zero(z[1][0] - minus);
}

inline std::string midpoint() {
  Pair guess;
  const Pair next = midpoint_step(numbers(1, 10), numbers(3, 30), [&](const Pair& given) {
    guess = given;
    return numbers(7, 70);
  });
  require(is_pair(guess, 4, 40),
          "after the levels 1 and 3, the guess for the half step should be 4, in each field");
  require(is_pair(next, 11, 110),
          "from 3 through the half step 7, the new level should be 11, in each field");
  return "the guess and the extrapolation are right";
}

/// How far solve_field is from two given fields, if the loads are those that they need in (5).
inline double miss_of_solve(double nu_m, const Point& b0, double carrier,
                            const Point& drift = {0, 0}) {
  Problem p{square(4), 0.3, nu_m, 0.2, b0, {}, {}};
  const auto swirl = [&](double k) {
    return solve_flow(p.mesh, p.m, p.m * bubble(p.mesh, k), bubble(p.mesh, k));
  };
  const Pair now{swirl(1), swirl(2)};
  const Pair lagged{carrier * swirl(3), carrier * swirl(4)};
  const Vector through = field_at_nodes(p.mesh, [&](const Point&) { return drift; });
  const Pair z{swirl(5) + through, swirl(6) - through};
  const Vector applied = field_at_nodes(p.mesh, [&](const Point&) { return b0; });
  for (const int s : {0, 1}) {
    const Vector u = (z[s] + lagged[1 - s]) / 2;
    const Vector b = (z[s] - lagged[1 - s]) / 2;
    p.loads[s] = p.m * (z[s] - now[s]) / (p.tau / 2) + p.k * (p.nu * u + nu_m * b) +
                 convection_by(p.mesh, lagged[1 - s] + (2 * s - 1) * applied) * z[s];
    p.given[s] = z[s];
  }
  return (solve_field(p, 0, now, lagged) - z[0]).norm() +
         (solve_field(p, 1, now, lagged) - z[1]).norm();
}

inline std::string one_field() {
  require(is_zero(miss_of_solve(0.3, {0, 0}, 0)),
          "it is wrong even without a carrier. Check 2/τ, on both sides, and ν⁺ and the load");
  require(is_zero(miss_of_solve(0.3, {0, 0}, 1)),
          "the carrier is wrong. It is the other field, lagged, with its divergence");
  require(is_zero(miss_of_solve(0.3, {1, 2}, 1)),
          "B₀ is wrong. z⁺ is carried by w − B₀, and z⁻ by w + B₀");
  require(is_zero(miss_of_solve(0.07, {1, 2}, 1)),
          "it is wrong if ν ≠ νₘ. The right side has −ν⁻ K w, with ν⁻ = (ν − νₘ)/2");
  require(is_zero(miss_of_solve(0.07, {1, 2}, 1, {2, 1})),
          "the boundary values are wrong. They are this field's `given`");
  return "it solves (5) for both fields";
}

/// Whether `iterate` takes the step from one iterate to the next for a change of this size.
inline bool measures(const Pair& from, const Pair& to, const Matrix& m, double change) {
  const auto sweeps_for = [&](double tolerance) {
    int sweeps = 0;
    iterate(
        [&](const Pair&) {
          ++sweeps;
          return to;
        },
        from, m, tolerance);
    return sweeps;
  };
  return sweeps_for(1.001 * change) == 1 && sweeps_for(0.999 * change) == 2;
}

inline std::string iteration() {
  const Matrix m = Eigen::MatrixXd::Constant(1, 1, 1e4).sparseView();
  int sweeps = 0;
  double factor = 0.5;
  const Solver sweep = [&](const Pair& z) {
    require(++sweeps <= 1000, "it goes on for ever");
    return numbers(100 + factor * (z[0][0] - 100), 1 + factor * (z[1][0] - 1));
  };
  const Pair z = iterate(sweep, numbers(200, 2), m, 1e-3);  // δ± = 1/(2ᵏ + 1)
  require(sweeps == 11,
          fmt::format("it stopped after {} sweeps, and δ⁺ + δ⁻ first meets the tolerance after "
                      "11. Each δ is relative to its own field",
                      sweeps));
  require(is_pair(z, 100 + 100.0 / 2048, 1 + 1.0 / 2048), "return the newest iterate");
  require(measures(numbers(1, 1), numbers(2, 2), m, 1), "each δ is relative to the new iterate");
  require(measures(numbers(1, 1), numbers(2, 5), m, 1.3),
          "add the two fields' δ, each from its own field");
  const Matrix uneven = Eigen::Matrix2d{{9, 0}, {0, 16}}.sparseView();
  require(measures({Point(1, 0), Point(0, 1)}, {Point(1, 1), Point(1, 1)}, uneven, 1.4),
          "the norm is that of L², which is √(zᵀ M z), and not that of the coefficients");
  factor = -1;
  sweeps = 0;
  try {
    iterate(sweep, numbers(150, 1.5), m, 1e-3);
  } catch (const std::exception&) {
    if (sweeps == 200) return "it stops at the tolerance, and throws if it cannot reach that";
  }
  throw std::runtime_error("an iteration that has not converged in 200 sweeps must throw");
}

inline std::string predictor() {
  require(is_zero(predict({{{0, 0}, {1, 1}, {2, 4}}}, 3) - 9), "it does not continue 0, 1, 4 by 9");
  require(is_zero(predict({{{1, 1}, {1.5, 2.25}, {3.5, 12.25}}}, 4.5) - 20.25),
          "it continues a parabola at equal steps only");
  return "it is exact for a parabola";
}

inline std::string estimate() {
  for (const std::array<double, 3>& steps : {std::array{0.1, 0.1, 0.1}, {0.1, 0.3, 0.2}}) {
    std::array<Level, 4> levels{{{1, -7}}};  // of the midpoint rule, for y′ = 3t²
    for (int n = 0; n < 3; ++n) {
      const auto [t, y] = levels[n];
      levels[n + 1] = {t + steps[n], y + steps[n] * 3 * std::pow(t + steps[n] / 2, 2)};
    }
    const double error = std::pow(steps[2], 3) / 4 / std::abs(levels[3].y);
    const double ratio = local_error({levels[0], levels[1], levels[2]}, levels[3]) / error;
    require(is_zero(ratio - 1),
            fmt::format(
                "for y′ = 3t², at {} steps, your estimate is {:.3g} times the true relative error. "
                "Check R, and that no division is one of whole numbers",
                steps[0] == steps[1] ? "equal" : "unequal", ratio));
  }
  const Levels flat{{{0, 1}, {1, 1}, {2, 1}}};
  require(local_error(flat, {3, 0.5}) > 0 && local_error(flat, {3, 2}) > 0,
          "your estimate can be negative. Take the size of the difference");
  return "it is the true error for y′ = 3t², at any steps";
}

inline std::string controller() {
  require(is_zero(next_step(2, 1e-4, 1e-4) - 1.9),
          "an error that equals the tolerance should give ζ τ");
  require(is_zero(next_step(2, 8e-4, 1e-4) - 0.95),
          "eight times the error should halve the step, since it goes as τ³");
  require(is_zero(next_step(2, 1e-12, 1e-4) - 3) && is_zero(next_step(2, 1e3, 1e-4) - 0.4),
          "a step may grow at most 1.5 times, and shrink at most to a fifth");
  return "the steps follow (12)";
}

inline std::string forcing() {
  constexpr double h = 1e-4;
  const auto u_and_b = [](double y) -> Point {
    const double plus = hartmann({0, y}, 1).x();
    const double minus = hartmann({0, y}, -1).x();
    return Point(plus + minus, plus - minus) / 2;
  };
  for (const double b0 : {0, 3}) {
    for (const double y : {-0.7, 0.4}) {
      const Point slope = (u_and_b(y + h) - u_and_b(y - h)) / (2 * h);
      const Point bend = (u_and_b(y + h) - 2 * u_and_b(y) + u_and_b(y - h)) / (h * h);
      const Point f = (hartmann_forcing({1, y}, 1, b0) + hartmann_forcing({1, y}, -1, b0)) / 2;
      const Point g = hartmann_forcing({1, y}, 1, b0) - f;
      require(std::abs(f.x() + b0 * slope[1] + nu * bend[0] + 1) < 1e-5,
              b0 == 0 ? "f₁ is wrong without a field. It has −ν u″ and ∂p/∂x"
                      : "the tension −B₀ b′ in f₁ is wrong");
      require(std::abs(g.x() + b0 * slope[0] + nu * bend[1]) < 1e-5,
              b0 == 0 ? "g₁ is wrong without a field. It is −νₘ b″"
                      : "the stretching −B₀ u′ in g₁ is wrong");
      require(std::abs(f.y() + u_and_b(y)[1] * slope[1]) < 1e-5 && is_zero(g.y()),
              "the second component is wrong. f₂ is ∂p/∂y, and g₂ is zero");
    }
  }
  return "with it the exact fields solve (1)";
}

inline std::string table_row() {
  const Mesh mesh = rectangle({0, -1}, {6, 1}, 48);
  const Vector z =
      field_at_nodes(mesh, [](const Point& x) -> Point { return hartmann(x, -1) + Point(3, 4); });
  const double found = hartmann_error(mesh, z, -1);
  require(
      std::abs(found - 5 * std::sqrt(12)) < 1e-3,
      fmt::format("a field that is off by (3, 4) on an area of 12 has the L² error 5 √12, not {:g}",
                  found));
  const std::array<double, 2> errors = hartmann_row(16, 1);
  const std::string row =
      fmt::format("your solver's errors are {:.4e} and {:.4e}", errors[0], errors[1]);
  require(std::abs(errors[0] / 3.5146e-3 - 1) < 1e-4,
          row +
              ", and the paper's first is 3.5146e-03. Do you integrate by the samples? Are the "
              "earlier exercises right?");
  return row + ", as in the paper";
}

inline const std::vector<Exercise> method{
    {"14.1", midpoint}, {"15.1", one_field},  {"15.2", iteration}, {"16.1", predictor},
    {"16.2", estimate}, {"16.3", controller}, {"17.1", forcing},   {"17.2", table_row}};

}  // namespace marks
