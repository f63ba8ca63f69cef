#include "timestep/dln.hpp"

#include <cmath>

#include "tests/support.hpp"
#include "timestep/time_loop.hpp"

using namespace elsa;

namespace {

/// z′ = −rate · z + cos t
class Relaxation final : public System {
 public:
  explicit Relaxation(double rate) : rate_(rate) {}
  void prepare(const Implicit& equation) override { equation_ = equation; }
  State sweep(const State& /*lagged*/) override {
    const double known = equation_.alpha * equation_.base[0][0] + std::cos(equation_.t);
    return {Vector::Constant(1, known / (equation_.alpha + rate_))};
  }
  [[nodiscard]] double norm(const Vector& z) const override { return z.norm(); }

 private:
  double rate_;
  Implicit equation_;
};

/// From z = 1 to t = 1, in steps of the proportions 1 : 3 : ½ : 2, or in equal ones.
double end_value(const Scheme& scheme, double rate, int steps, bool rough) {
  constexpr std::array lengths{1.0, 3.0, 0.5, 2.0};
  std::vector<double> times(steps);
  double t = 0;
  for (int k = 0; k < steps; ++k) times[k] = t += rough ? lengths[k % 4] : 1;
  for (double& time : times) time /= t;
  Relaxation system(rate);
  Iteration iteration(system, {});
  History history = start_at(0, {Vector::Ones(1)});
  advance(history, 1, scheme, PrescribedSteps(times), iteration);
  return history.now().z[0][0];
}

}  // namespace

TEST_CASE("DLN is of second order on rough steps, and for delta = 1 it is the midpoint rule") {
  const double exact = (std::cos(1.0) + std::sin(1.0) + std::exp(-1.0)) / 2;
  for (const double delta : {0.3, 2.0 / 3, usual_dln_delta}) {
    const auto error = [&](int steps) {
      return end_value(dln_scheme(delta), 1, steps, true) - exact;
    };
    CHECK(std::log2(error(200) / error(400)) == near(2, 0.02));
  }
  CHECK(end_value(dln_scheme(1), 1, 8, true) == near(end_value(midpoint_step, 1, 8, true), 1e-14));
  for (const double delta : {0.0, 1.1}) check_says(refusal([&] { dln_scheme(delta); }), "delta");
}

TEST_CASE("DLN damps a stiff mode that the midpoint rule lets ring") {
  CHECK(end_value(midpoint_step, 1e12, 10, false) == near(1, 1e-6));
  const double root = (3 - std::sqrt(5.0)) / 2;  // it is a double one
  CHECK(end_value(dln_scheme(), 1e12, 10, false) ==
        near((1 + 10 * (1 / root - 1)) * std::pow(root, 10), 1e-6));
}
