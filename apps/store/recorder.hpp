// Writes a run's results as it goes, and a checkpoint whenever they are whole.
#pragma once

#include "apps/output/columns.hpp"
#include "apps/store/folder.hpp"
#include "apps/store/frames.hpp"

namespace elsa {

class Recorder {
 public:
  Recorder(const Case& c, const Discretisation& d, Columns& columns, const RunFolder& folder,
           RunState& state);

  /// Replaces whatever results the folder holds with those of the state as it is now.
  void begin(const Vector& pressure = {}, const StepFacts& facts = {});

  /// Leaves only the case, and a checkpoint that says "begin again".
  void clear();

  /// Cuts the results back to what they were when the state was saved.
  void go_on();

  /// Writes the checkpoint.
  void save();

  /// The same after an exception, which may have left a step half written. It never throws.
  void salvage();

  /// For the step that the state has just taken.
  void add_step(const Vector& pressure, const StepFacts& facts, bool is_last);

 private:
  void copy_case() const;
  void write_rows(const Record& history_row, const Moment& moment);

  const Case& case_;
  const Discretisation& d_;
  const RunFolder& folder_;
  RunState& state_;
  RunState whole_;  ///< as it was after the last step that was written in full
  Columns& columns_;
  std::shared_ptr<PsiFinder> psi_finder_;
  ProbeLocator locator_;
  GrowingTables tables_;
  Frames frames_;
  std::string mesh_file_;  ///< its content, read before anything is removed
  std::size_t frames_saved_ = 0;
  double last_save_;
};

}  // namespace elsa
