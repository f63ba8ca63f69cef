// Lesson 8: the energy of an ideal Orszag-Tang vortex, on a mesh far too coarse for it.
#include <fmt/format.h>

#include <numbers>

#include "apps/draw/plot.hpp"
#include "mhd/measures.hpp"
#include "mhd/simulation.hpp"

using namespace elsa;
using std::sin, std::numbers::pi;

int main(int /*argc*/, char** argv) {
  const Problem ideal{
      .mesh = structured_mesh({{0, 0}, {2 * pi, 2 * pi}}, 8, 8), .physics = {}, .periodic = {0, 1}};
  const Field vortex = [](const Vector2& x, double /*t*/) {
    return elsasser({-sin(x[1]), sin(x[0]), 0}, {-sin(x[1]), sin(2 * x[0]), 0});
  };
  const Path program = argv[0];
  Plot plot{program.filename(), "Drift of the energy", "t", "|E / E₀ − 1|", Axes::log_y};

  for (const auto& [name, method] : {std::pair{"PIM", Method{}},
                                     {"PIM, one iterate", Method{.tolerance = 1e9}},
                                     {"BDF2-AB2", Method{.scheme = SchemeKind::bdf2}}}) {
    Simulation simulation(ideal, method);
    const Discretisation& d = simulation.discretisation();
    History history = start_at(0, project(d, interpolate(d, vortex, 0), 0));
    const double first = energies(d, history.now().z).energy();

    Curve& drift = plot.curves.emplace_back(Curve{name});
    EachStep watch([&](const History&, const Step& step, const Decision&) {
      drift.add(step.end.t, std::abs(energies(d, step.end.z).energy() / first - 1));
    });
    simulation.run(history, 2, ConstantSteps(0.02), {&watch});
    const double worst = std::ranges::max(drift.y);
    fmt::print("{:16}  largest drift {}\n", name,
               worst < 1e-13 ? "under 1e-13" : fmt::format("{:.1e}", worst));
  }
  draw(plot, program.parent_path());
}
