// What kind of flow a case is: its parameters, and the numbers Re, Rm, Pm and Ha.
#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <set>

#include "apps/base/text.hpp"
#include "apps/draw/axes.hpp"
#include "apps/pages/run_page.hpp"

namespace elsa {
namespace {

using Number = std::optional<double>;

Number parameter(const Case& c, const std::string& name) {
  const auto found = std::ranges::find(c.parameters, name, &std::pair<std::string, double>::first);
  return found == c.parameters.end() ? Number() : found->second;
}

/// A Reynolds number depends on the scales that its user has in mind. So the case's own parameter
/// stands, and Elsa works out another only from that, or from parameters called U and L.
std::vector<Card> known_numbers(const Case& c) {
  const auto& [nu, nu_m, b0] = c.problem.physics;
  const Number length = parameter(c, "L");
  const Number speed = parameter(c, "U");
  std::vector<Card> cards;
  const auto add = [&](const std::string& name, const std::string& title, Number above,
                       double below, const std::string& formula) {
    if (const Number own = parameter(c, name)) {
      cards.push_back({name, number_text(*own, 4), title + "\nas the case gives it"});
    } else if (above && (*above > 0 || below > 0)) {
      cards.push_back(
          {name, below > 0 ? number_text(*above / below, 3) : "∞", title + "\n" + formula});
    }
  };
  Number reach;  // U L
  std::string origin = "U L";
  if (speed && length) reach = std::abs(*speed * *length);
  for (const auto& [name, diffusion, symbol] :
       {std::tuple{"Rm", nu_m, "Rm νₘ"}, {"Re", nu, "Re ν"}}) {
    if (const Number own = parameter(c, name))
      std::tie(reach, origin) = std::pair(*own * diffusion, symbol);
  }
  add("Re", "Reynolds number", reach, nu, origin + " / ν");
  if (c.walls.has_field) {
    add("Rm", "magnetic Reynolds number", reach, nu_m, origin + " / νₘ");
    add("Pm", "magnetic Prandtl number", nu, nu_m, "ν / νₘ");
    const bool is_known = length && b0.norm() > 0 && !parameter(c, "Q") && !parameter(c, "N");
    add("Ha", "Hartmann number", is_known ? Number(b0.norm() * std::abs(*length)) : Number(),
        std::sqrt(nu * nu_m), "B₀ L / √(ν νₘ)");
  }
  if (!c.problem.heat) return cards;
  add("Pr", "Prandtl number", nu, c.problem.heat->kappa, "ν / κ");
  add("Pe", "Péclet number", reach, c.problem.heat->kappa, origin + " / κ");
  add("Ra", "Rayleigh number", std::nullopt, 0, "");
  return cards;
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
  const auto& [nu, nu_m, b0] = c.problem.physics;
  if (const std::vector<Card> cards = known_numbers(c); !cards.empty()) page.cards(cards);
  std::string given;
  for (const auto& [name, value] : c.parameters)
    given += fmt::format("{} = {}, ", name, number_text(value));
  given += fmt::format("ν = {}, νₘ = {}, ", number_text(nu), number_text(nu_m));
  given += !c.b0.empty() ? fmt::format("B₀ varies in {}", c.problem.changing_b0 ? "time" : "space")
                         : fmt::format("B₀ = ({}, {})", number_text(b0.x()), number_text(b0.y()));
  page.definitions({{"Parameters", given}});
  add_pseudo_vacuum(page, c.problem);
}

}  // namespace elsa
