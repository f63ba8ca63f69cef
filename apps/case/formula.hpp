// A number or a formula of a case file, ready to evaluate.
#pragma once

#include "apps/case/entry.hpp"
#include "apps/case/formula_tape.hpp"

namespace elsa {

/// The named numbers and formulas that formulas may use.
struct Constants {
  std::vector<std::string> names;
  std::function<double(const std::string&)> value;
  std::map<std::string, const Entry*> definitions = {};  ///< named formulas of x, y and t
};

class Formula {
 public:
  using Point = std::array<double, 3>;  ///< x, y, t

  /// Throws std::invalid_argument with the place and the cause of a mistake.
  Formula(Entry entry, const std::vector<std::string>& variables, const Constants& constants);

  /// With the variables in their order. Two threads may call it at once. Throws
  /// std::invalid_argument if the value is not finite.
  double operator()(std::span<const double> values) const;

  /// Of a formula of x, y and t. With this it can serve as a TimedScalar.
  double operator()(const Vector2& x, double t) const { return (*this)(Point{x.x(), x.y(), t}); }

  /// With the variables in their order, whatever the value.
  [[nodiscard]] double unchecked(std::span<const double> values) const;

  /// Of a formula of x, y and t, with its exact derivatives. Throws if one is not finite.
  [[nodiscard]] Jet jet(const Point& at) const;

  /// The same, whatever they are. `branches` tells which way each comparison, abs, min and so on
  /// went. Where it changes, the formula may have a jump or a kink.
  [[nodiscard]] Jet jet(const Point& at, std::uint64_t& branches) const;

  /// Of one whose variables are x, y and t, and then others: its derivatives by those others.
  /// Throws NoValue, with the place, if they or its value are not finite.
  double with_slopes(std::span<const double> values, std::span<double> slopes) const;
  [[nodiscard]] bool is_affine() const { return tape_.is_affine(variables_.size()); }
  [[nodiscard]] bool may_jump() const { return tape_.may_jump(variables_.size()); }

  [[nodiscard]] const std::string& key() const { return entry_.path; }
  [[nodiscard]] const std::vector<std::string>& variables() const { return variables_; }
  [[nodiscard]] bool uses(std::size_t variable) const { return used_[variable]; }

  /// Its numbers, names and signs, with each constant as its value.
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }

  [[noreturn]] void refuse(const std::string& reason) const { entry_.refuse(reason); }

  /// Throws std::invalid_argument with the formula's place, and the nearest name that is known.
  [[noreturn]] void refuse_name(const std::string& name, std::vector<std::string> known) const;

  /// Without spaces and with the constants' values, so that equal text means an equal function.
  [[nodiscard]] const std::string& canonical() const { return canonical_; }

 private:
  class Parser;
  [[nodiscard]] std::string describe(std::span<const double> values) const;

  Entry entry_;
  std::vector<std::string> variables_;
  std::vector<std::string> other_names_;  ///< of the constants and the definitions
  std::vector<bool> used_;
  std::vector<std::string> words_;
  std::string canonical_;
  Tape tape_;
};

/// Accepts ** for ^, and the signs that text copied from a paper has. The last token is "", for the
/// end. Throws std::invalid_argument for a sign that no formula has, and for text over the limits.
std::vector<std::string> tokenise(const std::string& formula);

bool is_name(const std::string& token);
bool is_valid_name(const std::string& name);

}  // namespace elsa
