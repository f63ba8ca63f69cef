#include "mhd/terms/equations.hpp"

#include <cmath>

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"
#include "mhd/terms.hpp"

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

}  // namespace

void update_load(const Discretisation& d, double t, State& load, double& size) {
  const auto& added_loads = d.added->loads;
  if (!load.empty() && d.problem.steady_forcing && added_loads.empty()) return;
  integrate_forcing(d, t, load, size);
  if (d.problem.heat) load.emplace_back(Vector::Zero(d.space.size()));
  if (added_loads.empty()) return;
  Vector f = Vector::Zero(unknown_count(d));
  for (const auto& add_load : added_loads) add_load(t, f);
  load = combine(1, load, 1, elsasser_fields(d, f));
}

}  // namespace elsa
