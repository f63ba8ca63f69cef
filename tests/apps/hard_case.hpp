// Runs a case of tests/data/hard, each of which invites a wrong answer.
#pragma once

#include "apps/base/csv.hpp"
#include "tests/apps/fixed_examples.hpp"
#include "tests/support.hpp"

namespace elsa {

class HardCase {
 public:
  explicit HardCase(const std::string& name, const std::string& folder = "tests/data/hard/") {
    const std::string text = read_file(folder + name + ".toml");
    write_file(file(), folder == "data/examples/" ? with_fixed_mesh(name, text) : text);
    const Path mesh = folder + name + ".msh";
    if (exists(mesh)) copy_file(mesh, scratch / mesh.filename());
  }

  Outcome run(const std::string& flags = "") const {  // NOLINT(modernize-use-nodiscard)
    const char* mode = contains(flags, "--resume") ? "" : "--overwrite ";
    return scratch.run("elsa run c.toml --no-pictures --threads 1 " + (mode + flags));
  }

  /// It must succeed, with no warning.
  Outcome run_quietly(const std::string& flags = "") const {  // NOLINT(modernize-use-nodiscard)
    Outcome outcome = run(flags);
    INFO(flags, "\n", outcome.err);
    CHECK(outcome.status == 0);
    CHECK(!contains(outcome.err, "warning:"));
    return outcome;
  }

  /// The warning must stand on the page too.
  void check_warns(const std::string& flags, const std::string& words) const {
    const std::string err = run(flags).err;
    check_says(err, "warning: ");
    check_says(err, words);
    check_says(read_file(scratch / "c-out/index.html"), words);
  }

  [[nodiscard]] Path file() const { return scratch / "c.toml"; }
  [[nodiscard]] Table table(const std::string& name) const {
    return read_csv(scratch / "c-out" / (name + ".csv"));
  }
  [[nodiscard]] double probe(const std::string& name) const {
    return table("probes").back().number(name);
  }
  [[nodiscard]] double last(const std::string& name) const {
    return table("history").back().number(name);
  }

  /// It must be refused before anything is written.
  void check_refuses(const std::string& flags, const std::string& words) const {
    const Outcome outcome = run(flags + " --out refused");
    INFO(flags);
    CHECK(outcome.status == 2);
    check_says(outcome.err, words);
    CHECK(!exists(scratch / "refused"));
  }

  Scratch scratch;
};

inline HardCase example(const std::string& name) { return HardCase(name, "data/examples/"); }

}  // namespace elsa
