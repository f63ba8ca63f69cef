// A case that says its accuracy is solved in passes, each with under half the error of the
// last. A pass tells the next where to put its cells, and the next tells how wrong it was.
#pragma once

#include "apps/run/findings.hpp"
#include "apps/run/meshes.hpp"
#include "mhd/simulation.hpp"

namespace elsa {

/// All that the passes need in order to go on.
struct PassState {
  long number = 0;    ///< from 1. It is 0 in a run that has no passes
  std::string times;  ///< the case's [time], which they must all share
  MeshPlan plan;
  long regridded_at = 0;  ///< the number of a step
  double steps = 1;       ///< their length, over that in the first pass
  double earlier_steps = 1;
  long failures = 0;  ///< in a row
  std::vector<Survey> surveys;
  Findings earlier;
  Findings present;
};

/// Equal for two cases whose passes can be compared.
std::string times_of(const Case& c);

class Passes {
 public:
  /// Keeps a reference to the case. It begins with the first pass, unless one was saved.
  Passes(const Case& c, const StartOn& start, const PassState* saved);

  /// Of the present pass, on its present mesh.
  [[nodiscard]] Problem problem() const;
  [[nodiscard]] Method method() const;

  /// Whether the step that begins at t is to be on another mesh. The second makes that the present
  /// one.
  [[nodiscard]] bool wants_regrid(double t) const;
  void note_regrid(const History& history);

  /// The nearness to its steady state at which a march may stop.
  [[nodiscard]] double steady_distance() const;

  /// The mesh that the solutions will be on, and those: of a march, and of a case without time.
  void use(const Discretisation& d);
  void observe(const Simulation& simulation, const Record& row, Columns& columns, bool is_last);
  void observe(const Solution& state, const std::vector<Mode>& modes, Columns& columns);

  /// For output.summary: what the pass has read so far, and the numbers at its end.
  std::vector<Track>& tracks() { return state_.present.tracks; }
  void add_summary(double end) { observations_.add_summary(end); }

  /// After a pass, and after one that has failed: plans the next, if one is needed and can help.
  void conclude(std::span<const Doubt> doubts);
  void fail();

  [[nodiscard]] bool has_next() const { return next_.has_value(); }
  void begin_next();

  [[nodiscard]] const PassState& state() const { return state_; }
  [[nodiscard]] const Solution& last_still() const { return still_; }  ///< it may be empty

  /// These are for a pass that has been concluded. The second is empty if the accuracy is met.
  [[nodiscard]] const Result& worst() const;
  [[nodiscard]] std::string shortfall() const;
  [[nodiscard]] std::string summary() const;
  void report(Doubts& doubts) const;

 private:
  [[nodiscard]] long slab_at(double t) const;
  [[nodiscard]] std::size_t mesh_for(double t) const;
  [[nodiscard]] bool shortens_steps() const;
  [[nodiscard]] bool is_conclusive(const Findings& findings, long comparisons) const;
  [[nodiscard]] bool is_chaotic() const;
  [[nodiscard]] std::optional<MeshPlan> finer_meshes(const Eigen::Vector4d& scales,
                                                     double growth) const;
  [[nodiscard]] PassState following(MeshPlan plan, bool halves_steps) const;
  Eigen::MatrixXd& survey_at(double t);
  void look(const Solution& solution, Columns& columns);

  const Case& case_;
  SingularPoints singular_;
  PassState state_;
  Observations observations_;
  std::unique_ptr<Surveyor> surveyor_;
  Solution still_;
  std::optional<PassState> next_;
  double share_ = 0;      ///< of the gap between the last two passes that is taken for the error
  std::string obstacle_;  ///< why there is no next pass, though one is needed
};

}  // namespace elsa
