// A number or a formula of a case file, ready to evaluate.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include <map>

#include "apps/case/entry.hpp"

namespace elsa {

/// The named numbers and formulas that formulas may use.
struct Constants {
  std::vector<std::string> names;
  std::function<double(const std::string&)> value;
  std::map<std::string, const Entry*> definitions = {};  ///< named formulas of x, y and t
};

class Formula {
 public:
  Formula(const Entry& entry, const std::vector<std::string>& variables,
          const Constants& constants);

  /// With the variables in their order. Two threads may call it at once. Throws
  /// std::invalid_argument if the value is not finite.
  double operator()(std::span<const double> values) const;

  /// The same, whatever the value.
  [[nodiscard]] double unchecked(std::span<const double> values) const;

  [[nodiscard]] const std::vector<std::string>& variables() const;
  [[nodiscard]] bool uses(std::size_t variable) const;

  /// Its numbers, names and signs, with each constant as its value.
  [[nodiscard]] const std::vector<std::string>& words() const;

  [[noreturn]] void refuse(const std::string& reason) const;

  /// Throws std::invalid_argument with the formula's place, and the nearest name that is known.
  [[noreturn]] void refuse_name(const std::string& name, std::vector<std::string> known) const;

  /// Without spaces and with the constants' values, so that equal text means an equal function.
  [[nodiscard]] const std::string& canonical() const;

 private:
  struct Compiled;
  std::shared_ptr<Compiled> compiled_;
};

std::vector<std::string> function_names();

}  // namespace elsa
