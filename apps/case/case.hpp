// A user's problem, read from a case file and checked. notes/cases.md describes every key.
#pragma once

#include <map>
#include <optional>
#include <set>

#include <fmt/format.h>

#include <complex>

#include "apps/base/files.hpp"
#include "apps/case/expectation.hpp"
#include "fem/io/mesh_doubts.hpp"
#include "timestep/adaptive.hpp"

namespace elsa {

struct TimePlan {
  double start = 0;
  double end = 0;
  double step = 0;
  std::optional<AdaptiveOptions> adaptive;
  double steady = 0;  ///< stop when |dz/dt| / |z| is under this
};

using TimedScalar = std::function<double(const Vector2& x, double t)>;

struct ModePlan {
  int count = 6;
  std::complex<double> near = 0;  ///< growth + i frequency
};

struct RandomData {
  int seed = 1;
  Formula spectrum;                  ///< of k
  std::array<double, 2> energies{};  ///< of u and b, as means over the area
  double correlation = 0;
};

/// What the start has beside the formulas for u and b.
struct StartPlan {
  TimedScalar temperature;
  Path from;  ///< another run's folder, or empty
  std::optional<RandomData> random;
};

struct Line {
  std::string name;
  std::vector<Vector2> points;
};

struct NamedFormula {
  std::string name;
  Formula formula;  ///< of x, y, t and whatever other names it uses
};

/// A boundary whose force, and heat, is asked for.
struct Body {
  std::string name;
  std::set<int> parts;
};

inline std::string force_column(const Body& body, int direction) {
  return fmt::format("force_{}_{}", "xy"[direction], body.name);
}

inline std::string heat_column(const Body& body) { return fmt::format("heat_{}", body.name); }

struct OutputPlan {
  double every = 0;
  std::vector<Vector2> probes;
  std::vector<Line> lines;
  std::vector<NamedFormula> integrals;
  std::vector<Body> walls;
  std::vector<NamedFormula> derived;
  bool spectrum = false;
};

/// A forcing or boundary values that change with time.
struct TimedData {
  std::set<int> parts = {};  ///< none for data inside the domain
  bool is_force = false;
  Field field = nullptr;
  std::vector<double> likely_times = {};
};

/// What a resumed run must share with the first, by the name of its key.
using Fingerprint = std::map<std::string, std::string>;

struct Case {
  Entry document;  ///< with --set applied
  std::string title;
  std::string comment;  ///< the one that opens the file, without its signs
  std::vector<std::pair<std::string, double>> parameters;
  Path mesh_file;  ///< empty unless the mesh was read from one
  Problem problem;
  std::function<Eigen::Matrix2d(const Vector2&)> b0_gradient;  ///< of problem.varying_b0
  Method method;
  Field initial;
  StartPlan start;
  Field exact;  ///< empty if there is none
  TimedScalar exact_temperature;
  TimePlan time;  ///< all zero unless the case marches
  std::optional<double> steady_tolerance;
  std::optional<ModePlan> modes;
  OutputPlan output;
  std::vector<Expectation> expectations;
  std::vector<TimedData> timed_data;
  Fingerprint fingerprint;
  std::map<std::string, int> placing;  ///< the number of each boundary part that has a table
  std::vector<MeshDoubt> mesh_doubts;  ///< they have been told

  [[nodiscard]] bool marches() const { return !steady_tolerance && !modes; }
};

/// How often `elsa converge` halves the size of the mesh and the step.
struct Refinement {
  int space = 0;
  int time = 0;
};

/// Throws std::invalid_argument with the file, the line and the key of what is wrong.
Case read_case(const Path& file, const std::vector<std::string>& settings,
               Refinement refinement = {});

/// In bytes, with any solver that the run may take.
double memory_for(const Case& c);

/// The text that a run keeps of its case. It names the copy of the mesh file, if there is one.
std::string case_as_run(const Case& c, const std::string& mesh_copy);

/// Only as far as its mesh, so that one can look at that while the rest is still wrong.
Case read_mesh_of_case(const Path& file);

}  // namespace elsa
