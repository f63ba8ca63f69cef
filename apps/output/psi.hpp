// The flux function of b as an output, with b = (∂ᵧψ, −∂ₓψ).
#pragma once

#include "mhd/measure/flux_function.hpp"

namespace elsa {

class PsiFinder {
 public:
  explicit PsiFinder(const Discretisation& d) : d_(d) {}

  /// It is zero on the wall if b crosses no part of a single wall, and otherwise has no mean. There
  /// is none if b has a net flux out of a hole.
  std::optional<Vector> find(const Vector& b);

 private:
  const Discretisation& d_;
  std::optional<FieldLines> solver_;
};

}  // namespace elsa
