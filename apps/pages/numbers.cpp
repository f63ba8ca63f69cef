#include "apps/pages/numbers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "apps/draw/axes.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/norms.hpp"

namespace elsa {
namespace {

struct Scale {
  double value = 0;
  std::string origin;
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

double contrast_of(const State& z) {
  return z[temperature_group].maxCoeff() - z[temperature_group].minCoeff();
}

std::vector<Card> heat_cards(const Case& c, double speed, double length, double contrast) {
  if (!c.problem.heat) return {};
  const Problem::Heat& heat = *c.problem.heat;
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

}  // namespace

void add_numbers(Page& page, const Case& c, const Discretisation& d, const State& start,
                 const State& now) {
  const auto& [nu, nu_m, b0] = c.problem.physics;
  const auto largest = [&](Vector (*field)(const State&)) {
    return std::max(largest_length(d, field(start)), largest_length(d, field(now)));
  };
  const Scale length = length_scale(c);
  const Scale speed = parameter(c, "U") > 0
                          ? Scale{parameter(c, "U"), "the parameter U"}
                          : Scale{largest(velocity), "the largest speed at the start or the end"};
  Scale field{largest_length(d, d.b0), c.problem.varying_b0 ? "the largest |B₀|" : "that of B₀"};
  if (field.value == 0) field = {largest(induced_field), "the largest |b| at the start or the end"};
  if (field.value < 1e-10 * largest(velocity) || field.value == 0)
    field = {0, "as there is no field"};

  std::vector<Card> cards{
      {"Re", ratio(speed.value * length.value, nu), "Reynolds number\nU L / ν"},
      {"Rm", ratio(speed.value * length.value, nu_m), "magnetic Reynolds number\nU L / νₘ"},
      {"Pm", ratio(nu, nu_m), "magnetic Prandtl number\nν / νₘ"},
      {"Ha", ratio(field.value * length.value, std::sqrt(nu * nu_m)),
       "Hartmann number\nB L / √(ν νₘ)"}};
  const double contrast = c.problem.heat ? std::max(contrast_of(start), contrast_of(now)) : 0;
  std::ranges::move(heat_cards(c, speed.value, length.value, contrast), std::back_inserter(cards));
  page.cards(cards);
  std::vector<std::string> given;
  given.reserve(c.parameters.size() + 1);
  for (const auto& [name, value] : c.parameters)
    given.push_back(fmt::format("{} = {}", name, number_text(value)));
  given.push_back(fmt::format("ν = {}, νₘ = {}", number_text(nu), number_text(nu_m)));
  given.push_back(c.problem.varying_b0
                      ? "B₀ varies in space"
                      : fmt::format("B₀ = ({}, {})", number_text(b0.x()), number_text(b0.y())));
  const auto describe = [](const char* name, const Scale& scale) {
    return fmt::format("{} = {}, {}", name, number_text(scale.value, 4), scale.origin);
  };
  page.definitions(
      {{"Parameters", fmt::format("{}", fmt::join(given, ", "))},
       {"Scales",
        fmt::format("{}\n{}\n{}", describe("L", length), describe("U", speed),
                    describe("B", field)) +
            (c.problem.heat
                 ? "\n" + describe("ΔT", {contrast, "the range of T at the start or the end"})
                 : "")}});
}

}  // namespace elsa
