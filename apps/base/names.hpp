// The words that flags and case files use for the library's choices.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "mhd/simulation.hpp"

namespace elsa {

template <class Choice>
using Names = std::vector<std::pair<std::string, Choice>>;

inline Names<SchemeKind> names(SchemeKind /*any*/) {
  return {{"pim", SchemeKind::pim},
          {"bdf2", SchemeKind::bdf2},
          {"monolithic", SchemeKind::monolithic},
          {"backward-euler", SchemeKind::backward_euler},
          {"midpoint", SchemeKind::midpoint},
          {"dln", SchemeKind::dln}};
}
inline Names<Nonlinear> names(Nonlinear /*any*/) {
  return {{"auto", Nonlinear::automatic},
          {"partitioned", Nonlinear::partitioned},
          {"newton", Nonlinear::newton}};
}
inline Names<SolverKind> names(SolverKind /*any*/) {
  return {{"reuse", SolverKind::reuse}, {"direct", SolverKind::direct}};
}
inline Names<BoundaryTiming> names(BoundaryTiming /*any*/) {
  return {{"averaged", BoundaryTiming::averaged}, {"sampled", BoundaryTiming::sampled}};
}
inline Names<Acceleration> names(Acceleration /*any*/) {
  return {{"none", Acceleration::none}, {"anderson", Acceleration::anderson}};
}
inline Names<Elements> names(Elements /*any*/) {
  return {{"taylor-hood", Elements::taylor_hood}, {"scott-vogelius", Elements::scott_vogelius}};
}
inline Names<BoundaryType> names(BoundaryType /*any*/) {
  return {{"value", BoundaryType::value},
          {"slip", BoundaryType::slip},
          {"outflow", BoundaryType::outflow}};
}
inline Names<MagneticWall> names(MagneticWall /*any*/) {
  return {{"conducting", MagneticWall::conducting}, {"insulating", MagneticWall::insulating}};
}

template <class Choice>
std::string name_of(Choice choice) {
  for (const auto& [name, value] : names(choice)) {
    if (value == choice) return name;
  }
  return "";
}

/// The scheme and its nonlinear solver, by one name where they have one.
inline std::string describe(const Method& method) {
  if (nonlinear_of(method) == Nonlinear::automatic) return name_of(method.scheme);
  const bool by_newton = nonlinear_of(method) == Nonlinear::newton;
  if (method.scheme == SchemeKind::midpoint) return by_newton ? "monolithic" : "pim";
  const bool says_newton = by_newton && method.scheme != SchemeKind::monolithic;
  return name_of(method.scheme) + (says_newton ? " with newton" : "");
}

/// The names alone, in their order.
template <class Choice>
std::vector<std::string> words_for(Choice any) {
  std::vector<std::string> words;
  for (const auto& [name, value] : names(any)) words.push_back(name);
  return words;
}

}  // namespace elsa
