// The words that flags and case files use for the library's choices.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "mhd/method.hpp"

namespace elsa {

template <class Choice>
using Names = std::vector<std::pair<std::string, Choice>>;

/// Two of the words for a scheme name its nonlinear solver too.
struct SchemeWord {
  SchemeKind scheme = SchemeKind::midpoint;
  Nonlinear nonlinear = Nonlinear::automatic;

  bool operator==(const SchemeWord& other) const = default;
};

inline Names<SchemeWord> names(SchemeWord /*any*/) {
  return {{"pim", {SchemeKind::midpoint, Nonlinear::partitioned}},
          {"bdf2", {SchemeKind::bdf2}},
          {"monolithic", {SchemeKind::midpoint, Nonlinear::newton}},
          {"backward-euler", {SchemeKind::backward_euler}},
          {"midpoint", {SchemeKind::midpoint}},
          {"dln", {SchemeKind::dln}}};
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

/// Throws std::invalid_argument if the word names another nonlinear solver than the method has.
inline void take_scheme(SchemeWord word, Method& method) {
  method.scheme = word.scheme;
  if (method.nonlinear == Nonlinear::automatic) method.nonlinear = word.nonlinear;
  if (word.nonlinear == Nonlinear::automatic || word.nonlinear == method.nonlinear) return;
  throw std::invalid_argument(name_of(method.nonlinear) + " does not go with " + name_of(word) +
                              ", which implies " + name_of(word.nonlinear) +
                              ". Choose the scheme midpoint");
}

/// The scheme and its nonlinear solver, by one name where they have one.
inline std::string describe(const Method& method) {
  if (method.scheme == SchemeKind::midpoint)
    return name_of(SchemeWord{method.scheme, method.nonlinear});
  return name_of(SchemeWord{method.scheme}) +
         (method.nonlinear == Nonlinear::newton ? " with newton" : "");
}

/// The names alone, in their order.
template <class Choice>
std::vector<std::string> words_for(Choice any) {
  std::vector<std::string> words;
  for (const auto& [name, value] : names(any)) words.push_back(name);
  return words;
}

}  // namespace elsa
