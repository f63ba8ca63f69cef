// A formula as a list of steps, each of the form slot[result] = f(slot[a], slot[b]). The first
// slots hold the variables. The same steps give a value on doubles, and derivatives on Jets.
#pragma once

#include <cfenv>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mhd/exact/jet.hpp"

namespace elsa {

/// f(a, b). With one argument, b is 0.
struct Operation {
  using Function = double (*)(double a, double b);
  std::string name;
  int arguments;
  Function value;
  Jet (*jet)(const Jet& a, const Jet& b);
  Function branch = nullptr;  ///< if f has jumps or kinks: a number that changes at them
};

/// By the name or the sign that a formula has for it.
const Operation& operation_called(const std::string& name);

std::vector<std::string> function_names();

/// A debug build stops at the first NaN, but not while this lives. A formula's NaN may be meant,
/// and if it is not, a refusal that names the formula says more.
struct [[maybe_unused]] NansAllowed {
#ifdef ELSA_DEBUG
  NansAllowed() { std::feholdexcept(&before); }
  ~NansAllowed() { std::fesetenv(&before); }
  std::fenv_t before;
#endif
};

class Tape {
 public:
  explicit Tape(std::size_t variables) : constants_(variables) {}

  // These three return a slot. Constants are folded, and nothing is computed twice.
  int new_slot(std::optional<double> constant = {});
  int constant(double value);
  int apply(const std::string& name, int a, int b);

  [[nodiscard]] std::optional<double> constant_in(int slot) const { return constants_[slot]; }

  /// Records steps that run only where the condition is not zero, and put their value in `result`.
  void branch(int condition, int result, const std::function<int()>& record);

  void finish(int result);

  /// For double, or for Jet with x, y, t and `branches`. Two threads may call it at once.
  template <class Number>
  Number run(std::span<const double> variables, std::uint64_t* branches = nullptr) const;

  /// Its derivatives by the variables after x, y and t. Returns whether they are finite.
  bool slopes(std::span<const double> variables, std::span<double> result) const;

  /// Whether it is a + Σ c w in those variables w, with no t in any c.
  [[nodiscard]] bool is_affine(std::size_t variables) const;

  /// Whether it may jump as t or those variables change.
  [[nodiscard]] bool may_jump(std::size_t variables) const;

 private:
  struct Step {
    char sign;  ///< the start of the operation's name. ? skips the next b steps if slot a is zero
    int a = 0, b = 0, result = 0;
    const Operation* operation = nullptr;
  };

  std::vector<Step> steps_;
  std::vector<std::optional<double>> constants_;                  ///< for each slot
  std::map<std::tuple<std::string, int, int>, int> known_slots_;  ///< by what they hold
  int result_ = 0;
  bool has_root_ = false;
  mutable std::array<std::tuple<std::vector<double>, std::vector<Jet>>, 2> slots_;  ///< by thread
};

}  // namespace elsa
