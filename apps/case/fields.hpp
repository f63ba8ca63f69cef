// Fields u and b given as formulas of x, y and t.
#pragma once

#include <optional>

#include "apps/case/scope.hpp"
#include "mhd/exact.hpp"

namespace elsa {

/// The keys u, b and p of a table. A missing one is zero.
class FieldFormulas {
 public:
  FieldFormulas(const Entry& table, Scope& scope);

  [[nodiscard]] Field field() const;

  /// With derivatives by differences, at these spacings in space and in time.
  [[nodiscard]] ExactSolution exact_solution(double h, double dt) const;

  [[nodiscard]] int components() const { return components_; }
  [[nodiscard]] bool depends_on_time() const;
  [[nodiscard]] std::string canonical() const;

 private:
  static constexpr std::size_t pressure = 6;
  std::array<std::optional<Formula>, 7> formulas_;  ///< u₁ u₂ u₃ b₁ b₂ b₃ p; none for zero
  int components_ = 2;
};

/// A spacing for differences on this mesh: small enough to stay inside it, if round-off allows.
double difference_spacing(const Mesh& mesh);

}  // namespace elsa
