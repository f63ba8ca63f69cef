// Writes a run's results as it goes, and a checkpoint whenever they are whole.
#pragma once

#include "apps/output/columns.hpp"
#include "apps/output/folder.hpp"
#include "apps/output/frames.hpp"
#include "apps/output/wall_forces.hpp"

namespace elsa {

class Recorder final : public Observer {
 public:
  Recorder(const Case& c, const Simulation& simulation, Columns& columns, const SteadyWatch& steady,
           const WallForces& forces, const RunFolder& folder, RunState& state);

  /// Replaces whatever results the folder holds with those of the initial state.
  void begin();

  /// Cuts the results back to what they were when the state was saved.
  void go_on();

  /// Writes the checkpoint.
  void save();

  /// The same after an exception, which may have left a step half written. It never throws.
  void salvage();

  void on_step(const History& history, const Step& step, const Decision& decision) override;

 private:
  void copy_case() const;
  void write_rows(const Record& history_row, const Moment& moment);

  const Case& case_;
  const Simulation& simulation_;
  const Discretisation& d_;
  const RunFolder& folder_;
  RunState& state_;
  RunState whole_;  ///< as it was after the last step that was written in full
  Columns& columns_;
  const SteadyWatch& steady_;  ///< it sees each step first
  const WallForces& forces_;
  ProbeLocator locator_;
  GrowingTables tables_;
  Frames frames_;
  std::string mesh_file_;  ///< its content, read before anything is removed
  std::size_t frames_saved_ = 0;
  double last_save_;
};

}  // namespace elsa
