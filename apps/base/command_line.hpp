// Flags. CLI11 splits the words and prints the help; the values are read and checked here.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "apps/base/names.hpp"

namespace CLI {
class App;
}

namespace elsa {

/// Thrown after --help or --version has been answered.
struct NothingLeftToDo {};

class CommandLine {
 public:
  CommandLine(const std::string& name, const std::string& about, const std::string& examples);

  using Action = std::function<void()>;
  CommandLine subcommand(const std::string& name, const std::string& about,
                         const std::string& examples, const Action& action);

  /// A flag with a value, or an argument if the name has no dashes. `read` may throw
  /// std::invalid_argument with what it expected, such as "a positive number".
  using Reader = std::function<void(const std::string&)>;
  void add(const std::string& name, const std::string& shape, const std::string& help,
           const Reader& read);

  void add_switch(const std::string& name, bool& value, const std::string& help);
  void add_text(const std::string& name, const std::string& shape, std::string& value,
                const std::string& help);
  void add_required(const std::string& name, std::string& value, const std::string& help);
  void add_repeated(const std::string& name, const std::string& shape,
                    std::vector<std::string>& values, const std::string& help);
  void add_arguments(const std::string& name, std::vector<std::string>& values,
                     const std::string& help);
  void add_integer(const std::string& name, int& value, int least, int most,
                   const std::string& help);
  void add_positive(const std::string& name, double& value, const std::string& help);
  void add_non_negative(const std::string& name, double& value, const std::string& help);
  void add_pair(const std::string& name, Vector2& value, const std::string& help);

  /// As many numbers as the shape has names, as in LOW,HIGH.
  void add_numbers(const std::string& name, const std::string& shape, std::vector<double>& values,
                   const std::string& help);

  template <class Choice>
  void add_choice(const std::string& name, Choice& value, const std::string& help) {
    add_word(name, words_for(value), help + " (default " + name_of(value) + ")",
             [&value](std::size_t i) { value = names(value)[i].second; });
  }

  /// Returns the action of the subcommand, if one is chosen. Throws std::invalid_argument for bad
  /// input.
  Action parse(int argc, const char* const* argv);

  [[nodiscard]] bool was_given(const std::string& name) const;

 private:
  explicit CommandLine(std::shared_ptr<CLI::App> app) : app_(std::move(app)) {}
  void add_word(const std::string& name, const std::vector<std::string>& words,
                const std::string& help, const std::function<void(std::size_t)>& choose);

  std::shared_ptr<CLI::App> app_;
  Action chosen_;
};

}  // namespace elsa
