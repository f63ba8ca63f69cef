#include "mhd/terms/equations.hpp"

#include <cmath>

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"
#include "mhd/terms/physics.hpp"

namespace elsa {
namespace {

/// One quadrature point's share of (f, v).
void add_to_load(const Discretisation& d, int cell, const QuadraturePoint& q, const Vector3& f,
                 Vector& load) {
  for (int c = 0; c < d.problem.components; ++c) {
    for (int i = 0; i < 6; ++i) {
      load[c * d.space.size() + d.space.unknown(cell, i)] += q.weight * f[c] * q.phi[i];
    }
  }
}

/// One evaluation of the forcing gives both f⁺ and f⁻, so here the threads share out the cells.
void integrate_forcing(const Discretisation& d, double t, State& load, double& size) {
  std::array<State, 2> parts;
  std::array<double, 2> squares{};
  run_both([&](int half) {
    const Stopwatch stopwatch(Activity::assembly);
    State& part = parts[half] = State(2, Vector::Zero(d.field_size()));
    if (!d.problem.forcing) return;
    squares[half] = integrate_half(d.mesh, half, 0.0, [&](int cell, const QuadraturePoint& q) {
      const ElsasserValue f = d.problem.forcing(q.x, t);
      for (const int s : {plus, minus}) add_to_load(d, cell, q, f[s], part[s]);
      return (f[plus].squaredNorm() + f[minus].squaredNorm()) / 2;
    });
  });
  load = combine(1, parts[0], 1, parts[1]);
  size = std::sqrt(squares[0] + squares[1]);
}

/// When the time that an equation stands for begins. That of a whole step is taken to the bit, so
/// that no jump of B₀ falls between two steps.
double start_of(const Implicit& equation, const History* past) {
  const double start = equation.t - 1 / equation.alpha;
  if (past == nullptr || past->levels.empty()) return start;
  return !equation.rest.empty() || std::abs(start - past->now().t) * equation.alpha < 1e-3
             ? past->now().t
             : start;
}

/// −(∂B₀/∂t, w), since Faraday's law is for B₀ + b. The rate is the scheme's own difference, which
/// for DLN mixes two steps so that it belongs to the equation's time.
void add_change_of_b0(const Discretisation& d, const Implicit& equation, const History* past,
                      Vector& f) {
  const auto mean_rate = [&](double from, double to) -> Vector {
    return (applied_field(d, to) - applied_field(d, from)) / (to - from);
  };
  Vector rate = mean_rate(start_of(equation, past), equation.t_end);
  if (equation.only_corrects)  // from the mean over the last half of that time, on to its end
    rate = 2 * mean_rate(equation.t - 0.5 / equation.alpha, equation.t) - rate;
  if (!equation.rest.empty() && past != nullptr && past->levels.size() > 1) {
    const double share =
        (past->now().t + equation.t_end - 2 * equation.t) / (equation.t_end - past->levels.at(1).t);
    rate += share * (mean_rate(past->levels.at(1).t, past->now().t) - rate);
  }
  f.segment(d.system_size(), rate.size()) -= apply_to_components(d.mass, rate);
}

}  // namespace

void update_load(const Discretisation& d, const Implicit& equation, const History* past,
                 State& load, double& size) {
  const Problem& problem = d.problem;
  check_walls_in_time(problem, d.boundary.periodic(), start_of(equation, past), equation.t_end);
  const bool has_timed_terms = !d.added->loads.empty() || problem.changing_b0;
  if (!load.empty() && problem.steady_forcing && !has_timed_terms) return;
  integrate_forcing(d, equation.t, load, size);
  if (problem.heat) load.emplace_back(Vector::Zero(d.space.size()));
  if (!has_timed_terms && !problem.balances_gravity) return;
  Vector f = Vector::Zero(unknown_count(d));
  for (const auto& add_load : d.added->loads) add_load(equation.t, f);
  if (problem.changing_b0) add_change_of_b0(d, equation, past, f);
  add_balance_of_forcing(d, equation.t, f);
  load = combine(1, load, 1, elsasser_fields(d, f));
}

}  // namespace elsa
