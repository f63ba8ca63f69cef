// Problems, simulations, the two systems, a system of one's own, and the measures.
#include <cmath>
#include <cstdio>
#include <numbers>

#include "fem/forms.hpp"
#include "fem/norms.hpp"
#include "mhd/balance.hpp"
#include "mhd/flux_function.hpp"
#include "mhd/forms.hpp"
#include "mhd/measures.hpp"
#include "mhd/monolithic.hpp"
#include "mhd/paper_solutions.hpp"
#include "mhd/partitioned.hpp"
#include "mhd/simulation.hpp"
#include "timestep/adaptive.hpp"

using namespace elsa;
using std::numbers::pi;

namespace {

const Physics physics{0.04, 0.01, {1, 0.5}};

Problem wave() {
  return manufactured_problem(structured_mesh({{0.5, 0.5}, {1.5, 1.5}}, 4, 4), physics,
                              travelling_wave(physics));
}

void run_wave(const char* name, const Problem& problem, const Method& method,
              const StepControl& control = ConstantSteps(0.05)) {
  check_method(method);
  Simulation simulation(problem, method);
  const Discretisation& d = simulation.discretisation();
  const Field exact = travelling_wave(physics).field;
  History history = start_at(0, project(d, interpolate(d, exact, 0), 0));
  simulation.run(history, 0.2, control);
  const auto [in_plus, in_minus, in_u, in_b] = errors(d, history.now().z, exact, 0.2);
  const Vector p = total_pressure(d, simulation.system().pressures());
  std::printf("%s: %ld steps, %ld iterations, errors %.4e %.4e %.4e %.4e, p %.4e\n", name,
              history.steps, history.iterations, in_plus, in_minus, in_u, in_b, p[7]);
}

void methods() {
  const SolverKind direct = SolverKind::direct;
  run_wave("pim", wave(), {SchemeKind::pim, direct});
  run_wave("bdf2", wave(), {SchemeKind::bdf2, direct, BoundaryTiming::sampled});
  run_wave("monolithic", wave(), {SchemeKind::monolithic, direct});
  run_wave("backward Euler", wave(), {SchemeKind::backward_euler, direct});
  run_wave("Anderson", wave(),
           {SchemeKind::pim, SolverKind::reuse, BoundaryTiming::averaged, Acceleration::anderson,
            1e-8, 100, sum_of_changes, 1, 0});
  run_wave("adaptive", wave(), {.solver = direct}, AdaptiveSteps({1e-3, 0.01, 1e-4}));
  Problem other = wave();
  other.elements = Elements::scott_vogelius;
  other.extra_terms.push_back({mass, 0.5, 0.2});
  run_wave("a term, pim", other, {SchemeKind::pim, direct});
  run_wave("a term, monolithic", other, {SchemeKind::monolithic, direct});
}

/// Equation (5) again, from the protected members.
class OwnSystem final : public MhdSystem {
 public:
  explicit OwnSystem(const Discretisation& d) : MhdSystem(d, {SolverKind::direct}), p_(2) {}

  State sweep(const State& lagged) override {
    State z;
    for (const int s : {plus, minus}) {
      const Vector& w = lagged[opposite(s)];
      const SparseMatrix f = momentum_matrix(s, w);
      const Vector known = known_terms(s) - apply_to_components(d_.other_terms, w);
      const Vector x =
          solve_once(saddle_point_blocks(d_, f), d_.boundary.constraints(),
                     with_zero_pressure(d_, known), with_zero_pressure(d_, boundary_values()[s]));
      z.emplace_back(x.head(d_.field_size()));
      p_[s] = x.tail(d_.pressure_space.size());
    }
    return z;
  }
  [[nodiscard]] State pressures() const override { return p_; }
  [[nodiscard]] std::vector<SolvedSystem> solved() const override { return {}; }

 private:
  State p_;
};

void take_apart(const char* name, const Discretisation& d, MhdSystem& system) {
  const std::vector<SolvedSystem> solved = system.solved();
  Iteration iteration(system, {1e-8});
  History history = start_at(0, interpolate(d, travelling_wave(physics).field, 0));
  advance(history, 0.1, midpoint_step, ConstantSteps(0.05), iteration);
  std::printf("%s: %.6f, pressures %.5f %.5f, load %.6f, %ld factorisations\n", name,
              system.norm(history.now().z[minus]), system.pressures()[plus][5],
              system.pressures()[minus][5], system.load()[minus].sum(),
              system.counts().factorizations);
  for (const auto& [linear, solution] : solved) {
    const Vector y = linear->free_part(*solution);
    const double residual = (linear->matrix() * y - linear->right_side()).norm();
    std::printf("  %ld of %ld, |A| %.5f, |b| %.5f, y %.5f %.5f, %s, %ld factorisations\n", y.size(),
                solution->size(), linear->matrix().norm(), linear->right_side().norm(), y[3],
                y[y.size() - 30], residual < 1e-12 ? "solved" : "not solved",
                linear->counts().factorizations);
  }
}

void systems() {
  const Discretisation d(wave());
  const SystemOptions options{SolverKind::direct, BoundaryTiming::averaged, 0.01};
  PartitionedSystem partitioned(d, options);
  MonolithicSystem monolithic(d, options);
  OwnSystem own(d);
  take_apart("partitioned", d, partitioned);
  take_apart("monolithic", d, monolithic);
  take_apart("own", d, own);

  const State z = interpolate(d, hartmann_flow(physics).field, 0);
  const Element element(d.mesh, 3);
  std::printf("matrices %.5f %.5f %.5f %.5f %.5f %.5f\n", convection_matrix(d, minus, z[0]).norm(),
              convection(element, local_vector_field(d.space, 3, z[0])).norm(),
              convection_by(element, 1, local_values(d.space, 3, z[0])).norm(), d.own_terms.norm(),
              d.gradient[1].norm(), d.boundary.values(0.3)[plus].norm());
}

void helical_flow() {
  const ExactSolution exact = exact_solution([]<class Number>(Number x, Number y, Number) {
    const Number psi = sin(pi * x) * sin(pi * y);
    return Flow<Number>{{0.1 * sin(pi * y), Number{}, psi},
                        {sin(pi * x) * cos(pi * y), -cos(pi * x) * sin(pi * y), 2.0 * psi}};
  });
  const Problem problem{structured_mesh({{0, 0}, {2, 2}}, 6, 6),
                        {0.02, 0.03},
                        manufactured_forcing(exact, {0.02, 0.03}),
                        true,
                        {},
                        {0, 1},
                        3,
                        Elements::taylor_hood,
                        {}};
  Simulation simulation(problem, {.solver = SolverKind::direct, .tolerance = 1e-12});
  const Discretisation& d = simulation.discretisation();
  History history = start_at(0, project(d, interpolate(d, exact.field, 0), 0));
  EnergyBalance balance = begin_balance(d, history.now().z);
  double residual = 1;
  EachStep watch([&](const History&, const Step& step, const Decision&) {
    residual = update_balance(balance, d, simulation.system(), step).value_or(1);
  });
  simulation.set_scheme(midpoint_step);
  simulation.run(history, 0.2, ConstantSteps(0.1), {&watch});

  const auto& [t, z] = history.now();
  const Energies e = energies(d, z);
  const Vector b = induced_field(z);
  std::printf("helical: energy %.6f of %.6f, %.6f, dissipated %.6f, supplied %.6f, %s\n",
              e.energy(), energies(d, exact.field, t).energy(), e.cross_helicity,
              balance.dissipated, balance.supplied, std::abs(residual) < 1e-10 ? "closed" : "open");
  const auto [helicity, psi_squared] = InvariantMeter(d).measure(b).value_or(MagneticInvariants{});
  std::printf("  %.5f %.5f %.5f %.5f %.5f %.5f %.5f\n", helicity, psi_squared,
              FieldLines(d).flux_function(b).maxCoeff(), gradient_norm(d, velocity(z)),
              divergence_norm(d, b), largest_curl(d, b), dissipation_rate(d, z));
}

void channel() {
  const auto [nu, nu_m, b0] = physics;
  Problem problem{structured_mesh({}, 4, 4), {nu, nu_m, {b0.x(), 0}}};
  const Field inflow = [](const Vector2& x, double) {
    return elsasser({1 - x.y() * x.y(), 0, 0}, {0, 0, 0});
  };
  problem.boundary = {{BoundaryType::slip}, {BoundaryType::outflow}, {}, {{}, inflow}};
  Simulation simulation(problem, {SchemeKind::monolithic});
  const Discretisation& d = simulation.discretisation();
  History history = start_at(0, project(d, interpolate(d, nullptr, 0), 0));
  simulation.run(history, 0.2, ConstantSteps(0.1));
  std::printf("channel: %.4f, mean p %.4f, %zu slip edges, %s, G %.4f\n",
              l2_norm(d, velocity(history.now().z)),
              mean(d.mesh, d.pressure_space, total_pressure(d, simulation.system().pressures())),
              d.boundary.edges(BoundaryType::slip).size(), d.boundary.is_open() ? "open" : "closed",
              lindberg_amplitude(1.6015));
  std::printf("Lindberg's p %.4f\n", lindberg_flow(physics).derivatives({1, 0.5}, 1.6015).p.value);
}

}  // namespace

int main() {
  methods();
  systems();
  helical_flow();
  channel();
}
