// The library as a program of one's own uses it: Method{}, a loop over steps, and measures.
#include "mhd/simulation.hpp"

#include <cmath>
#include <numbers>

#include "fem/norms.hpp"
#include "mhd/measures.hpp"
#include "mhd/stability/modes.hpp"
#include "mhd/stability/steady.hpp"
#include "tests/support.hpp"

using namespace elsa;
using std::numbers::pi;

namespace {

Problem channel(const Physics& physics) {
  return {.mesh = structured_mesh({{0, -1}, {1, 1}}, 2, 8), .physics = physics, .periodic = {0}};
}

Field along_x(const std::function<double(double y, double t)>& speed) {
  return
      [speed](const Vector2& x, double t) { return elsasser({speed(x.y(), t), 0, 0}, {0, 0, 0}); };
}

Solution step_to(Simulation& simulation, double end) {
  while (simulation.time() < end) simulation.step(end);
  return simulation.solution();
}

}  // namespace

TEST_CASE("with Method{} a shear flow decays at its rate, where rule (6) stops too early") {
  const auto peak = [](const Method& method) {
    Simulation simulation(channel({0.01, 1e6}), method);
    simulation.start(along_x([](double y, double) { return std::cos(pi * y / 2); }), 0);
    return velocity(step_to(simulation, 16).z).maxCoeff();
  };
  const double exact = std::exp(-0.01 * pi * pi / 4 * 16);
  CHECK(peak({}) == near(exact, 1e-3));
  CHECK(peak({.step = 0.25}) == near(exact, 1e-3));
  Method paper = Method::paper();
  paper.step = 0.25;
  CHECK(peak(paper) > 0.9);
}

TEST_CASE("the steps of Method{} pass over no pulse, and land on each end that is asked for") {
  Problem box{.mesh = structured_mesh({}, 2, 2), .physics = {1, 1}, .periodic = {0, 1}};
  box.forcing = along_x([](double, double t) { return std::exp(-std::pow((t - 7.3) / 0.02, 2)); });
  Simulation simulation(box, Method{});
  simulation.start(nullptr, 0);
  CHECK(step_to(simulation, 1).t == 1);
  CHECK(velocity(step_to(simulation, 10).z)[0] == near(0.02 * std::sqrt(pi), 2e-3));
}

TEST_CASE("a jump in the data that falls on an earlier end is followed") {
  // A force is switched on at t = 1. The mode cos(π y/2) then grows as (1 − exp(−k (t − 1)))/k.
  const double k = pi * pi / 4;
  for (const double hair : {-1e-15, 0.0}) {
    Problem problem = channel({1, 1});
    problem.forcing =
        along_x([hair](double y, double t) { return t > 1 + hair ? std::cos(pi * y / 2) : 0; });
    Simulation simulation(problem, Method{});
    simulation.start(nullptr, 0);
    step_to(simulation, 1);
    CHECK(velocity(step_to(simulation, 1.5).z).maxCoeff() ==
          near((1 - std::exp(-k / 2)) / k, 2e-3));
  }
}

TEST_CASE("a wall that starts or stops at an end has not yet done so there") {
  for (const double first : {0.0, 1.0}) {
    Problem problem = channel({1, 1});
    problem.boundary = {{}, {}, {.value = along_x([first](double, double t) {
                                   return t < 0.3 ? first : 1 - first;
                                 })}};
    Simulation simulation(problem, Method{});
    simulation.start(nullptr, 0);
    const auto middle = [](const Solution& at) {
      return mean(at.d->mesh, at.d->space, velocity(at.z));
    };
    const auto spun_up = [](double t) {  // the mean speed, to three digits
      return 0.5 - 4 / (pi * pi) * std::exp(-pi * pi * t / 4);
    };
    CHECK(std::abs(middle(step_to(simulation, 3 * 0.1)) - first * spun_up(0.3)) < 1e-3);
    CHECK(std::abs(force_on(simulation.solution(), "top").x()) < 5);
    CHECK(std::abs(middle(step_to(simulation, 1)) - first * spun_up(1) -
                   (1 - 2 * first) * spun_up(0.7)) < 1e-3);
  }
}

TEST_CASE("a jump of the applied field is counted once, wherever the ends and the steps fall") {
  // Between conductors the whole field along them stays as it was.
  for (const double moment : {0.0, 0.3 - 1e-11, std::nextafter(0.3, 0.0), 0.3, 0.305}) {
    for (const Method& method :
         {Method{}, {.step = 0.1}, {.scheme = SchemeKind::backward_euler, .step = 0.1}}) {
      Problem problem = channel({1, 1});
      problem.boundary.assign(4, {.magnetic = MagneticWall::conducting});
      problem.changing_b0 = [moment](const Vector2&, double t) {
        return Vector2(t > moment ? 1 : 0, 0);
      };
      Simulation simulation(problem, method);
      simulation.start(nullptr, 0);
      for (const double end : {0.3, 3 * 0.1, 0.6}) {
        const Solution now = step_to(simulation, end);
        CHECK(energies(*now.d, now.z, now.t).magnetic < 1e-10);
      }
      INFO(moment);
      CHECK(induced_field(simulation.solution().z)[0] == near(-1, 1e-6));
    }
  }
}

TEST_CASE("the spectrum of a channel adds up to its energy, though its walls differ") {
  const Discretisation d(channel({1, 1}));
  const State z = interpolate(d, along_x([](double y, double) { return 1 + y; }), 0);
  CHECK(EnergySpectrum(d).of(velocity(z)).sum() == near(energies(d, z).kinetic, 1e-10));
}

TEST_CASE("two ends that lie a hair apart do not spoil the steps after them") {
  for (const double gap : {1e-16, 3e-12}) {
    for (const Method& method : {Method{}, {.nonlinear = Nonlinear::newton}, {.step = 0.02}}) {
      Simulation simulation(channel({1, 1}), method);
      simulation.start(along_x([](double y, double) { return std::cos(pi * y / 2); }), 0);
      for (const double end : {0.5 - gap, 0.5, 1.0}) CHECK(step_to(simulation, end).t == end);
      CHECK(velocity(simulation.solution().z).maxCoeff() == near(std::exp(-pi * pi / 4), 5e-3));
    }
  }
}

TEST_CASE("an end so far that no step can be short enough is refused") {
  Simulation simulation(channel({1, 1}), Method{});
  simulation.start(along_x([](double y, double) { return std::cos(pi * y / 2); }), 0);
  check_says(refusal([&] { simulation.step(HUGE_VAL); }), "finite end");
  CHECK_THROWS_WITH(simulation.step(1e9), doctest::Contains("nearer end"));
  CHECK(velocity(step_to(simulation, 1).z).maxCoeff() == near(std::exp(-pi * pi / 4), 5e-3));
}

TEST_CASE("a steady state is that of the data at the time of its guess") {
  Problem problem = channel({1, 1});
  problem.forcing = along_x([](double, double t) { return 1 + t; });
  Simulation simulation(problem, Method{});
  simulation.start(nullptr, 2);
  SteadySearch search(simulation.solution());
  while (!search.is_steady()) search.step();
  CHECK(force_on(search.solution(), "top").x() == near(3, 1e-10));
}

TEST_CASE("boundary conditions that would have no effect are refused") {
  Problem problem = channel({1, 1});
  problem.boundary.assign(4, {.temperature = [](const Vector2&, double) { return 1.0; }});
  check_says(refusal([&] { const Discretisation d(problem); }), "no heat");
  problem.boundary.assign(5, {});
  check_says(refusal([&] { const Discretisation d(problem); }), "more boundary conditions");
}

TEST_CASE("a solution gives its forces, also after its simulation has gone") {
  Solution last;
  {
    Problem problem = channel({1, 1});
    problem.forcing = along_x([](double, double) { return 3.0; });
    Simulation simulation(problem, {.scheme = SchemeKind::backward_euler, .step = 5});
    simulation.start(nullptr, 0);
    check_says(refusal([&] { force_on(simulation.solution(), "top"); }), "before a step");
    last = step_to(simulation, 50);
  }
  CHECK(force_on(last, "top").x() == near(3, 1e-6));
  check_says(refusal([&] { force_on(last, "lid"); }), "It has bottom, right, top, left");
  check_says(refusal([&] { force_on(last, "left"); }), "periodic");
  check_says(refusal([&] { heat_through(last, "top"); }), "no heat");

  SteadySearch search(last);
  while (!search.is_steady()) search.step();
  CHECK(force_on(search.solution(), "bottom").x() == near(3, 1e-10));
  CHECK(find_modes(search.solution(), 1).modes.at(0).rate.real() == near(-pi * pi / 4, 1e-3));
}

TEST_CASE("a spectrum has a wave's energy in that wave's shell") {
  const Discretisation d({.mesh = structured_mesh({}, 16, 16), .physics = {}, .periodic = {0, 1}});
  const EnergySpectrum spectrum(d);
  const State z = interpolate(d, along_x([](double y, double) { return std::sin(4 * pi * y); }), 0);
  CHECK(spectrum.wavenumber(2) == near(4 * pi, 1e-14));
  CHECK(spectrum.of(velocity(z))[2] == near(0.25, 2e-3));
  const Discretisation walled({structured_mesh({}, 2, 2), {}});
  check_says(refusal([&] { const EnergySpectrum none(walled); }), "periodic");
}

TEST_CASE("a step that cannot be taken is refused with its cause") {
  Simulation simulation(channel({1, 1}), Method{});
  check_says(refusal([&] { simulation.step(1); }), "needs a start");
  check_says(refusal([&] { find_modes(simulation.solution(), 1); }), "needs a start");
  check_says(refusal([&] { simulation.start(start_at(0, State(2, Vector::Zero(3))), 0); }),
             "not of this mesh");
  simulation.start(nullptr, 2);
  check_says(refusal([&] { simulation.step(2); }), "after the present time");
  simulation.set_scheme(backward_euler_step);
  check_says(refusal([&] { simulation.step(3); }), "Method::step");

  Simulation by_dln(channel({1, 1}), {.scheme = SchemeKind::dln});
  by_dln.start(nullptr, 0);
  check_says(refusal([&] { by_dln.step(1); }), "adaptive steps do not go with dln");
}
