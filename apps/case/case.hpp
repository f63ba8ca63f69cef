// A user's problem, read from a case file and checked. notes/cases.md describes every key.
#pragma once

#include <fmt/format.h>

#include <array>
#include <complex>
#include <map>
#include <optional>
#include <set>

#include "apps/base/doubts.hpp"
#include "apps/base/files.hpp"
#include "apps/base/names.hpp"
#include "apps/case/scope.hpp"
#include "fem/io/mesh_file.hpp"
#include "mhd/added.hpp"
#include "mhd/exact/random_fields.hpp"

namespace elsa {

struct TimePlan {
  double start = 0;
  double end = 0;
  double step = 0;  ///< of constant steps, or the longest first one
  SchemeWord scheme;
  std::string own_name = {};  ///< of an added scheme, which takes the place of that one
  NamedScheme own = {};
  long damped_start = 0;  ///< as given. A resumed run counts it from where it goes on
  double steady = 0;      ///< stop when |dz/dt| / |z| is under this
};

/// The keys u, b and p of a table: u₁ u₂ u₃ b₁ b₂ b₃ p, with none for zero.
using FieldFormulas = std::array<std::optional<Formula>, 7>;
constexpr std::size_t pressure_formula = 6;

struct ModePlan {
  int count = 6;
  std::optional<std::complex<double>> near;  ///< growth + i frequency; none for the fastest growing
};

struct RandomData {
  Formula spectrum;  ///< of k
  RandomWaves waves = {};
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

inline std::string torque_column(const Body& body) { return fmt::format("torque_{}", body.name); }
inline std::string heat_column(const Body& body) { return fmt::format("heat_{}", body.name); }

enum class Take : std::uint8_t { last, min, max, spread, growth, mean, time_of_max, frequency };
inline Names<Take> names(Take /*any*/) {
  return {{"last", Take::last},
          {"min", Take::min},
          {"max", Take::max},
          {"spread", Take::spread},
          {"growth", Take::growth},
          {"mean", Take::mean},
          {"time-of-max", Take::time_of_max},
          {"frequency", Take::frequency}};
}

/// One number that is taken from a table of the run.
struct Selection {
  std::string name;  ///< in output.summary
  std::string table = "history";
  std::string column;
  std::optional<Formula> formula;  ///< the column as a formula, unless it is a name of the user's
  int probe = 0;                   ///< counted from 1; 0 is none
  int minus_probe = 0;
  Take take = Take::last;
  std::optional<std::array<double, 2>> during;

  /// Its table has rows for each step, and not just for the output times.
  [[nodiscard]] bool follows_steps() const { return table == "history" || table == "probes"; }
};

/// [[expect]]: what a case says its answer is.
struct Expectation : Selection {
  std::optional<double> value;
  double bound = 0;  ///< on the relative error if there is a value, and otherwise on the size
  std::string source;
  std::string skipped_because;  ///< empty if it holds for these parameters
};

struct OutputPlan {
  double every = 0;
  std::vector<Vector2> probes;
  std::vector<Line> lines;
  std::vector<NamedFormula> integrals;
  std::vector<Body> walls;
  std::vector<NamedFormula> derived;
  bool spectrum = false;
  std::vector<Selection> summary;

  [[nodiscard]] bool defines(const std::string& column) const {
    return std::ranges::count(integrals, column, &NamedFormula::name) > 0 ||
           std::ranges::count(derived, column, &NamedFormula::name) > 0;
  }

  /// Also a wall's force, torque or heat.
  [[nodiscard]] bool asks_for(const std::string& column) const;
};

/// What settle_walls goes by.
struct WallPlan {
  std::set<int> silent;          ///< the parts of type value that say nothing of b
  bool has_field = false;        ///< the data make a field, or the modes include those of b
  bool drives_plane = false;     ///< the data move u or b in the plane
  bool are_of_format_1 = false;  ///< as in a run of that checkpoint format, which goes on with them
  double fineness = 1;           ///< of the grading toward corners, or 0 if the mesh stays as it is
  bool is_settled = false;
};

/// What Elsa chooses, so that the results meet an accuracy.
struct AccuracyPlan {
  double target = 0.01;
  bool governs_mesh = false;
  bool governs_steps = false;
  bool is_mesh_given = true;     ///< if it governs the mesh, that is where it begins
  bool rounds_polygons = false;  ///< straight edges stand for arcs, onto which new vertices go
  double most_triangles = 0;

  [[nodiscard]] bool governs() const { return governs_mesh || governs_steps; }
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
  std::vector<Formula> b0;  ///< its two components, unless it is constant
  WallPlan walls;
  AccuracyPlan accuracy;
  Method method;
  Field initial;
  StartPlan start;
  Field exact;  ///< empty if there is none
  FieldFormulas exact_formulas;
  TimedScalar exact_temperature;
  TimePlan time;  ///< all zero unless the case marches
  std::optional<double> steady_tolerance;
  bool must_be_stable = false;  ///< the steady state
  std::optional<ModePlan> modes;
  OutputPlan output;
  std::vector<Expectation> expectations;
  std::vector<TimedData> timed_data;     ///< the formulas that use t
  std::vector<std::string> source_keys;  ///< those of [forcing] that use the fields
  Fingerprint fingerprint;
  std::map<std::string, int> placing;  ///< the number of each boundary part that has a table
  std::string outline;                 ///< see KeptMesh
  bool is_stored = false;              ///< see CaseOptions
  bool is_new = true;  ///< neither stored nor resumed. An earlier release may have let more pass
  Doubts doubts;       ///< those of the mesh among them

  [[nodiscard]] std::string scheme_name() const {
    return time.own_name.empty() ? describe(method) : time.own_name;
  }
  [[nodiscard]] bool marches() const { return !steady_tolerance && !modes; }
};

/// The mesh of an earlier run, and what decided its walls.
struct KeptMesh {
  Mesh mesh;               ///< from a checkpoint of format 1, its parts have only their numbers
  std::string outline;     ///< all that the mesher was given for it, if it is the mesher's
  bool has_field = false;  ///< see WallPlan for these two
  bool has_walls_of_format_1 = false;
};

struct CaseOptions {
  std::vector<std::string> settings = {};  ///< of --set and --unset
  Doubts::Listener listener = nullptr;
  int space_halvings = 0;  ///< of the size of the mesh and of the step, for `elsa converge`
  int time_halvings = 0;

  /// It is taken in place of a new mesh of the same outline, since the mesher may have changed.
  const KeptMesh* kept = nullptr;

  /// This is the case of that run, and will not be solved. So any mesh is kept, and of any size.
  bool is_stored = false;

  bool is_fixed = false;  ///< no accuracy governs it: it keeps its first mesh and step
};

/// Throws std::invalid_argument with the file, the line and the key of what is wrong.
Case read_case(const Path& file, const CaseOptions& options = {});

/// The same, for the text that such a file would have.
Case parse_case(const std::string& text, const Path& file, const CaseOptions& options = {});

/// Gives the silent walls their condition, and grades the mesh toward their corners. Reading a case
/// does that, unless only the run of its initial.from can tell whether it has a field.
void settle_walls(Case& c, bool has_field);

/// The names that a formula has for the fields at a point, such as ux, ux_y and current.
const std::map<std::string, LocalSum>& local_names();

/// In bytes, with any solver that the run may take.
double memory_for(const Case& c, double triangles);

/// On its own mesh, or on a likely one if Elsa chooses it.
double memory_for(const Case& c);

/// The text that a run keeps of its case. It names the copy of the mesh file, if there is one.
std::string case_as_run(const Case& c, const std::string& mesh_copy);

/// Its mesh, which one can look at even while the rest of the case is wrong.
ExaminedMesh read_mesh_of_case(const Path& file, const CaseOptions& options);

/// A mesh file, with the doubts that a case on it would raise.
ExaminedMesh read_bare_mesh(const Path& file, Doubts doubts);

}  // namespace elsa
