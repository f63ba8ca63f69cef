// The root of a function that is dear to evaluate.
#pragma once

#include <functional>

namespace elsa {

struct Evaluation {
  double x = 0;
  double value = 0;
};

/// From two points on either side of it, by false position with Anderson and Björck's weights, and
/// by bisection where that stalls. The root is a point that was evaluated, with nine digits. Throws
/// std::runtime_error if the function jumps across zero.
Evaluation find_root(const std::function<double(double)>& f, Evaluation a, Evaluation b);

}  // namespace elsa
