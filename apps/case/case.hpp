// A user's problem, read from a case file and checked. notes/cases.md describes every key.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "apps/case/expectation.hpp"
#include "apps/common/files.hpp"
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

struct Line {
  std::string name;
  std::vector<Vector2> points;
};

struct NamedFormula {
  std::string name;
  Formula formula;  ///< of x, y, t and whatever other names it uses
};

/// A boundary whose force is asked for.
struct Body {
  std::string name;
  std::set<int> parts;
};

inline std::string force_column(const Body& body, int direction) {
  return (direction == 0 ? "force_x_" : "force_y_") + body.name;
}

struct OutputPlan {
  double every = 0;
  std::vector<Vector2> probes;
  std::vector<Line> lines;
  std::vector<NamedFormula> integrals;
  std::vector<Body> walls;
  std::vector<NamedFormula> derived;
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
  Field exact;  ///< empty if there is none
  TimePlan time;
  OutputPlan output;
  std::vector<Expectation> expectations;
  std::vector<TimedData> timed_data;
  Fingerprint fingerprint;
  std::map<std::string, int> placing;  ///< the number of each boundary part that has a table
  std::vector<MeshDoubt> mesh_doubts;  ///< they have been told
};

/// How often `elsa converge` halves the size of the mesh and the step.
struct Refinement {
  int space = 0;
  int time = 0;
};

/// Throws std::invalid_argument with the file, the line and the key of what is wrong.
Case read_case(const Path& file, const std::vector<std::string>& settings,
               Refinement refinement = {});

/// The text that a run keeps of its case. It names the copy of the mesh file, if there is one.
std::string case_as_run(const Case& c, const std::string& mesh_copy);

/// Only as far as its mesh, so that one can look at that while the rest is still wrong.
Case read_mesh_of_case(const Path& file);

}  // namespace elsa
