// Writes a run's results as it goes, and a checkpoint whenever they are whole.
#pragma once

#include "apps/output/snapshot.hpp"
#include "apps/store/growing_tables.hpp"
#include "apps/store/stored_run.hpp"

namespace elsa {

/// Throws std::invalid_argument if a run of this case would replace a file that no run has written.
/// Returns those that one has.
std::vector<Path> protect_users_files(const Path& folder, const Case& c, bool appends);

class RunWriter {
 public:
  /// The folder stays as it is until the run has its first result. Keeps a reference to the run.
  /// `start` is the mark of its initial.from.
  RunWriter(const Run& run, const Path& folder, const std::string& start);

  /// Cuts the results back to what they were when this was saved.
  void go_on_from(const Checkpoint& saved);

  /// Writes the run's present result, if it has one.
  void add();

  /// For a run that has ended. `failure` is empty if it ended well.
  void finish(const std::string& failure);

  /// After an exception, which may have left a step half written. It never throws, and returns
  /// false if it has left an earlier run in the folder alone.
  bool salvage(const std::string& failure);

  [[nodiscard]] const StoredRun& stored() const { return stored_; }

 private:
  void follow_mesh();
  void clear();
  void copy_case() const;
  void write_passed_frames(const Moment& now);
  void write_frame(const Moment& moment);
  void write_modes() const;
  void write_series() const;
  void save();

  const Run& run_;
  const Case& case_;
  Path folder_;
  std::shared_ptr<Checkpoint> checkpoint_;  ///< as of the last step that was written in full
  StoredRun stored_;
  std::vector<double> output_times_;
  GrowingTables tables_;
  std::shared_ptr<const Discretisation> d_;
  std::unique_ptr<ProbeLocator> locator_;
  std::optional<EnergySpectrum> spectrum_;
  std::string mesh_file_;  ///< its content, read before anything is removed
  std::size_t frames_saved_ = 0;
  double last_save_;
};

}  // namespace elsa
