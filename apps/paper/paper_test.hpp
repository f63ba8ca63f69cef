// One of the paper's three tests: its settings, its flags, and how it is run and measured.
#pragma once

#include <limits>
#include <optional>

#include "apps/base/csv.hpp"
#include "apps/base/program.hpp"
#include "mhd/exact/exact.hpp"
#include "mhd/measure/norms.hpp"
#include "mhd/simulation.hpp"

namespace elsa {

enum class MeshKind : std::uint8_t { structured, delaunay };
inline Names<MeshKind> names(MeshKind /*any*/) {
  return {{"structured", MeshKind::structured}, {"delaunay", MeshKind::delaunay}};
}

struct PaperTest {
  std::string name;
  std::string about;
  std::string examples;

  Rectangle domain;
  MeshKind mesh = MeshKind::structured;
  int n = 16;
  Physics physics;
  bool steady = false;  ///< the exact solution does not depend on t

  double start = 0;
  double end = 1;
  int exact_levels = 1;  ///< 2 if z₁ is exact too, as it always is for BDF2-AB2
  int steps = 0;         ///< constant ones; 0 for n in each unit of time, or for adaptive ones
  bool adaptive = false;
  SchemeWord scheme = {SchemeKind::midpoint, Nonlinear::partitioned};
  Method method = Method::paper();

  int stop_after = std::numeric_limits<int>::max();  ///< steps
  bool csv = false;
  bool trace = false;
  std::string history_file = {};
  std::string dump_folder = {};
};

/// Overwrites the defaults in `test` with what the user asks for.
void read_flags(int argc, const char* const* argv, PaperTest& test,
                const std::function<void(CommandLine&)>& add_own_flags = nullptr);

/// As the user would type it.
inline std::string as_flag(const std::string& name, const std::string& value) {
  return "--" + name + " " + value;
}

/// Solves the manufactured problem, and prints the errors.
void run_test(const PaperTest& test, const ExactSolution& exact);

/// Measures a run against the exact solution, as the paper does.
class ErrorLog {
 public:
  ErrorLog(const PaperTest& test, const Simulation& simulation, const Field& exact);

  /// The one that the simulation has just taken.
  void add_step();

  /// For a person, or as CSV.
  void print_summary() const;

 private:
  void write_row(const Errors& error);
  [[nodiscard]] Record summary() const;

  const PaperTest& test_;
  const Simulation& simulation_;
  const Discretisation& d_;
  const Field& exact_;
  Errors whole_;                ///< the largest so far
  std::optional<Errors> half_;  ///< only the midpoint rule has half steps
  std::optional<Energies> exact_energies_;
  bool has_rows_ = false;
};

}  // namespace elsa
