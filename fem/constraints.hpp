// Walls, periodicity, slip and a pinned pressure all say one thing: some unknowns are not free.
// The full vector is x = P y + g, where y holds the free unknowns and g the given values.
#pragma once

#include <vector>

#include "fem/algebra.hpp"

namespace elsa {

class Constraints {
 public:
  explicit Constraints(int size);

  /// x[i] takes a given value.
  void fix(int i);

  /// x[i] = factor · x[master]. Ties may form chains and loops. Unknowns that are both fixed keep
  /// their own values, and a loop that only zero can satisfy fixes its unknowns.
  void tie(int i, int master, double factor = 1);

  /// Adds the constraints of a smaller system whose unknowns start at offset.
  void embed(const Constraints& part, int offset);

  /// x[i] = factor · x[root], where root is free or fixed, and tied to nothing.
  struct Link {
    int root = 0;
    double factor = 1;
  };
  [[nodiscard]] Link resolve(int i) const;
  [[nodiscard]] bool is_fixed(int i) const { return fixed_[resolve(i).root]; }
  [[nodiscard]] int size() const { return static_cast<int>(links_.size()); }

 private:
  std::vector<Link> links_;
  std::vector<bool> fixed_;
};

}  // namespace elsa
