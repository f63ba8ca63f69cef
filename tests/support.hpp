// What the tests share. They run from the top of the checkout.
#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <random>

#include "apps/base/files.hpp"

namespace elsa {

/// Within a relative tolerance. doctest's own Approx adds an absolute one.
inline doctest::Approx near(double value, double tolerance) {
  return doctest::Approx(value).epsilon(tolerance).scale(0);
}

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// The message of the std::invalid_argument that the action throws; "" if it throws none.
std::string refusal(const std::function<void()>& action);

/// Checks that the text holds the part, and shows both if not.
void check_says(const std::string& text, const std::string& part);

/// Asks for two threads, and fails the test if they are refused. Only a build without OpenMP is
/// excused, with a message.
bool use_two_threads();

/// The same on every platform.
double uniform(std::mt19937& random, double low, double high);

/// A whole number from the environment.
int setting(const char* name, int otherwise);

/// A few bytes changed, dropped, repeated or cut off.
std::string mutate(std::string bytes, std::mt19937& random);

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// An empty folder that is removed afterwards.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  Path operator/(const std::string& name) const { return path_ / name; }

  /// A shell command, run in the folder with the programs on its PATH.
  [[nodiscard]] Outcome run(const std::string& command) const;

  /// The same, which must succeed. Returns its standard output.
  std::string ok(const std::string& command) const;  // NOLINT(modernize-use-nodiscard)

 private:
  Path path_;
};

/// What goes before a command to run it on the machine of tests/mocks/machine.cpp.
std::string on_mock(const std::string& setting);

/// The folder that the tests were built in.
Path build_folder();

}  // namespace elsa
