// Fields u and b given as formulas of x, y and t.
#pragma once

#include <optional>

#include "apps/case/scope.hpp"
#include "mhd/exact/exact.hpp"

namespace elsa {

/// Those that it spells out, and the values of its parameters.
std::vector<double> numbers_in(const Formula& formula);

/// Two, or three in 2.5D.
const std::vector<Entry>& vector_entries(const Entry& vector);

/// Its variables are x, y and t, and it is refused if it uses t.
Formula steady_formula(const Entry& entry, Scope& scope);

/// The keys u, b and p of a table. A missing one is zero.
class FieldFormulas {
 public:
  FieldFormulas(const Entry& table, Scope& scope);

  [[nodiscard]] Field field() const;

  /// With their derivatives. Throws std::invalid_argument unless they are smooth on that mesh.
  [[nodiscard]] ExactSolution exact_solution(const Mesh& mesh, double start, double end) const;

  /// The numbers in the formulas that use t. Switches and pulses are often at those times.
  [[nodiscard]] std::vector<double> numbers_beside_time() const;

  [[nodiscard]] int components() const { return components_; }
  [[nodiscard]] bool depends_on_time() const;
  [[nodiscard]] std::string canonical() const;

 private:
  static constexpr std::size_t pressure = 6;
  std::array<std::optional<Formula>, 7> formulas_;  ///< u₁ u₂ u₃ b₁ b₂ b₃ p; none for zero
  int components_ = 2;
};

}  // namespace elsa
