// What kind of flow a case is: its parameters, and the numbers Re, Rm, Pm and Ha.
#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <set>

#include "apps/base/text.hpp"
#include "apps/draw/axes.hpp"
#include "apps/pages/run_page.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

struct Scale {
  double value = 0;
  std::string origin;

  [[nodiscard]] std::string text(const char* name) const {
    return fmt::format("{} = {}, {}", name, number_text(value, 4), origin);
  }
};

double parameter(const Case& c, const std::string& name) {
  const auto found = std::ranges::find(c.parameters, name, &std::pair<std::string, double>::first);
  return found == c.parameters.end() ? 0 : std::abs(found->second);
}

double largest_length(const Discretisation& d, const Vector& field) {
  return field.reshaped(d.space.size(), Eigen::AutoSize).rowwise().norm().maxCoeff();
}

Scale length_scale(const Case& c) {
  const Physics& physics = c.problem.physics;
  const double b_times_length = parameter(c, "Ha") * std::sqrt(physics.nu * physics.nu_m);
  if (physics.b0.norm() > 0 && std::isnormal(b_times_length / physics.b0.norm()))
    return {b_times_length / physics.b0.norm(), "the length that the parameter Ha implies"};
  if (parameter(c, "L") > 0) return {parameter(c, "L"), "the parameter L"};
  const Rectangle box = bounding_box(c.problem.mesh.vertices);
  return {(box.high - box.low).minCoeff(), "the width of the domain"};
}

std::string ratio(double above, double below) {
  if (below > 0) return number_text(above / below, 3);
  return above > 0 ? "∞" : "0/0";
}

/// Where it can, it spares the reading of a file.
State first_state(const StoredRun& run) {
  const Case& c = run.as_run();
  if (!c.marches()) return run.last().z;
  const bool is_in_formulas = c.start.from.empty() && !c.start.random && !c.problem.heat;
  if (is_in_formulas || !run.has(frame_file(0)))
    return interpolate(run.discretisation(), c.initial, c.time.start);
  return run.solution(0).z;
}

double contrast_of(const State& z) {
  return z[temperature_group].maxCoeff() - z[temperature_group].minCoeff();
}

std::vector<Card> heat_cards(const Case& c, const Problem::Heat& heat, double speed, double length,
                             double contrast) {
  if (!heat.buoyancy) return {{"Pe", ratio(speed * length, heat.kappa), "Péclet number\nU L / κ"}};
  double lift = 0;
  for (int cell = 0; cell < c.problem.mesh.cell_count(); ++cell)
    lift = std::max(
        lift,
        heat.buoyancy(Element(c.problem.mesh, cell).position(Vector3::Constant(1.0 / 3))).norm());
  const double nu = c.problem.physics.nu;
  return {{"Pr", ratio(nu, heat.kappa), "Prandtl number\nν / κ"},
          {"Ra", ratio(lift * contrast * std::pow(length, 3), nu * heat.kappa),
           "Rayleigh number\nbuoyancy · ΔT L³ / (ν κ)"}};
}

void add_pseudo_vacuum(Page& page, const Problem& problem) {
  std::set<std::string> names;
  for (int part = 0; part < std::ssize(problem.mesh.parts); ++part) {
    if (problem.condition(part).conductance_in_plane().value_or(HUGE_VAL) < HUGE_VAL)
      names.insert(in_quotes(problem.mesh.parts[part].name));
  }
  if (names.empty()) return;
  page.aside(
      fmt::format("Elsa takes the insulator at {} for a pseudo-vacuum: it computes no field out "
                  "there, and lets the induced field leave at right angles, as it would enter "
                  "iron. That is exact along a duct, and for a flow that does not vary along the "
                  "wall. The flow is also right while b is small beside B₀, as in a liquid metal. "
                  "Otherwise a true vacuum would give somewhat other results.",
                  fmt::join(names, ", ")));
}

}  // namespace

void add_numbers(Page& page, const StoredRun& run) {
  const Case& c = run.as_run();
  const Discretisation& d = run.discretisation();
  const State start = first_state(run);
  const State now = run.last().z;
  const auto& [nu, nu_m, b0] = c.problem.physics;
  const auto largest = [&](Vector (*field)(const State&)) {
    return std::max(largest_length(d, field(start)), largest_length(d, field(now)));
  };
  const Scale length = length_scale(c);
  const Scale speed = parameter(c, "U") > 0
                          ? Scale{parameter(c, "U"), "the parameter U"}
                          : Scale{largest(velocity), "the largest speed at the start or the end"};
  Scale field{0, c.b0.empty() ? "that of B₀" : "the largest |B₀|"};
  const int samples = c.problem.changing_b0 ? 100 : 1;
  for (int k = 1; k <= samples; ++k) {
    const double t = std::lerp(c.time.start, c.time.end, std::sqrt(1.0 * k / samples));
    field.value = std::max(field.value, largest_length(d, applied_field(d, t)));
  }
  if (field.value == 0) field = {largest(induced_field), "the largest |b| at the start or the end"};
  if (field.value < 1e-10 * largest(velocity) || field.value == 0)
    field = {0, "as there is no field"};

  std::vector<Card> cards{
      {"Re", ratio(speed.value * length.value, nu), "Reynolds number\nU L / ν"},
      {"Rm", ratio(speed.value * length.value, nu_m), "magnetic Reynolds number\nU L / νₘ"},
      {"Pm", ratio(nu, nu_m), "magnetic Prandtl number\nν / νₘ"},
      {"Ha", ratio(field.value * length.value, std::sqrt(nu * nu_m)),
       "Hartmann number\nB L / √(ν νₘ)"}};
  std::string scales =
      fmt::format("{}\n{}\n{}", length.text("L"), speed.text("U"), field.text("B"));
  if (const std::optional<Problem::Heat>& heat = c.problem.heat) {
    const double contrast = std::max(contrast_of(start), contrast_of(now));
    std::ranges::move(heat_cards(c, *heat, speed.value, length.value, contrast),
                      std::back_inserter(cards));
    scales += "\n" + Scale{contrast, "the range of T at the start or the end"}.text("ΔT");
  }
  page.cards(cards);

  std::string given;
  for (const auto& [name, value] : c.parameters)
    given += fmt::format("{} = {}, ", name, number_text(value));
  given += fmt::format("ν = {}, νₘ = {}, ", number_text(nu), number_text(nu_m));
  given += !c.b0.empty() ? fmt::format("B₀ varies in {}", c.problem.changing_b0 ? "time" : "space")
                         : fmt::format("B₀ = ({}, {})", number_text(b0.x()), number_text(b0.y()));
  page.definitions({{"Parameters", given}, {"Scales", scales}});
  add_pseudo_vacuum(page, c.problem);
}

}  // namespace elsa
