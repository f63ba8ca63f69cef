// A formula of x, y and t with its exact derivatives. Differences would have to guess the thinnest
// layer, and would reach outside the domain.
#pragma once

#include <array>
#include <cstdint>

#include "apps/case/formula.hpp"
#include "mhd/exact/jet.hpp"

namespace elsa {

class JetFormula {
 public:
  using Point = std::array<double, 3>;  ///< x, y, t

  explicit JetFormula(const Formula& formula);

  /// `branches` tells which way each comparison, abs, min and so on went. Where it changes, the
  /// formula may have a jump or a kink.
  [[nodiscard]] Jet operator()(const Point& at, std::uint64_t& branches) const;

  /// Throws std::invalid_argument if a derivative is not finite.
  [[nodiscard]] Jet operator()(const Point& at) const;

  [[nodiscard]] const Formula& formula() const { return formula_; }

  using Node = std::function<Jet(const Point&, std::uint64_t& branches)>;

 private:
  Formula formula_;
  Node root_;
};

}  // namespace elsa
