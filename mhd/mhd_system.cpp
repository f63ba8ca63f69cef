#include "mhd/mhd_system.hpp"

#include <cmath>

#include "fem/norms.hpp"
#include "fem/profile.hpp"
#include "fem/threads.hpp"
#include "mhd/measures.hpp"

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

}  // namespace

void MhdSystem::prepare(const Implicit& equation) {
  alpha_ = equation.alpha;
  if (load_.empty() || !d_.problem.steady_forcing) assemble_load(equation.t);
  known_terms_ = load_;
  run_both(
      [&](int s) { known_terms_[s] += alpha_ * apply_to_components(d_.mass, equation.base[s]); });
  if (options_.boundary == BoundaryTiming::sampled) {
    given_ = d_.boundary.values(equation.t);
  } else {
    const State at_end = d_.boundary.values(equation.t_end);
    given_ = combine(equation.theta, at_end, 1 - equation.theta, equation.base);
  }
}

SparseMatrix MhdSystem::momentum_matrix(int s, const Vector& w) const {
  SparseMatrix f = convection_matrix(d_, s, w);
  add(f, alpha_, d_.mass);
  add(f, 1, d_.own_terms);
  return f;
}

/// One evaluation of the forcing gives both f⁺ and f⁻, so here the threads share out the cells.
void MhdSystem::assemble_load(double t) {
  std::array<State, 2> parts;
  std::array<double, 2> squares{};
  run_both([&](int half) {
    const Stopwatch stopwatch(Activity::assembly);
    State& load = parts[half] = State(2, Vector::Zero(d_.field_size()));
    if (!d_.problem.forcing) return;
    squares[half] = integrate_half(d_.mesh, half, 0.0, [&](int cell, const QuadraturePoint& q) {
      const ElsasserValue f = d_.problem.forcing(q.x, t);
      for (const int s : {plus, minus}) add_to_load(d_, cell, q, f[s], load[s]);
      return (f[plus].squaredNorm() + f[minus].squaredNorm()) / 2;
    });
  });
  load_ = combine(1, parts[0], 1, parts[1]);
  forcing_norm_ = std::sqrt(squares[0] + squares[1]);
}

double MhdSystem::norm(const Vector& z) const { return l2_norm(d_, z); }

SolverCounts MhdSystem::counts() const {
  SolverCounts sum;
  for (const auto& [system, solution] : solved()) sum += system->counts();
  return sum;
}

Vector total_pressure(const Discretisation& d, const State& pressures) {
  Vector p = (pressures[plus] + pressures[minus]) / 2;
  if (!d.boundary.is_open()) p.array() -= mean(d.mesh, d.pressure_space, p);
  return p;
}

}  // namespace elsa
