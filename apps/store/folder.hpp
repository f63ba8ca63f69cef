// The folder that a run writes into. It may hold the user's own files too, which are never touched.
#pragma once

#include <vector>

#include "apps/base/files.hpp"

namespace elsa {

constexpr const char* checkpoint_file = "checkpoint.elsa";
constexpr const char* finished_mark = ".elsa-finished";  ///< a sweep leaves it in its runs
constexpr const char* doomed_mark =
    ".elsa-to-replace";  ///< and this in those that it is to replace
constexpr const char* lock_file = ".elsa-lock";
constexpr const char* picture_folder = "elsa-pictures";
constexpr const char* news_file = "elsa-pictures/news.js";
constexpr const char* history_file = "history.csv";
constexpr const char* probes_file = "probes.csv";
constexpr const char* series_file = "fields.pvd";
constexpr const char* spectrum_file = "spectrum.csv";
constexpr const char* modes_file = "modes.csv";
constexpr const char* accuracy_file = "accuracy.csv";
constexpr const char* summary_file = "summary.csv";
constexpr const char* earlier_summary =
    "elsa-earlier-summary.csv";                    ///< while a run is taken further
constexpr const char* newton_file = "newton.csv";  ///< the steps of a steady solve
constexpr const char* case_copy = "case-as-run.toml";
constexpr const char* mesh_copy = "mesh-as-run.msh";

/// A run that is to replace another goes on in here, until it has ended.
constexpr const char* unfinished_folder = "elsa-unfinished";

class RunFolder {
 public:
  /// Makes the folder, and keeps other runs out of it for as long as this object lives.
  explicit RunFolder(Path path);

  /// The run in unfinished_folder takes the place of the earlier one.
  void take_replacement() const;

 private:
  Path path_;
  Stream lock_{nullptr, std::fclose};
};

/// Throws std::invalid_argument if a kill has left it with parts of two runs.
void check_is_whole(const Path& folder);

/// The folder itself, unless an unfinished run is waiting in it.
Path latest_run_in(const Path& folder);

/// The files that the run in it is known to have written, its checkpoint aside.
std::vector<Path> results_in(const Path& folder);
bool has_own_page(const Path& folder);

/// These throw std::invalid_argument. The first does so if Elsa has never been in the folder, and
/// finds files where its pictures go.
void check_pictures_are_own(const Path& folder);
[[noreturn]] void refuse_foreign_file(const Path& file);

/// Those that fields.pvd lists.
std::vector<double> times_in_series(const Path& folder);

/// Such as fields-0007.vtu.
std::string frame_file(std::size_t frame);
/// Such as mode-0001.vtu, counted from 1.
std::string mode_file(std::size_t mode);

inline std::string line_file(const std::string& name) { return "line-" + name + ".csv"; }

/// Whether a run has written this file for one of its lines.
bool is_line_file(const Path& path);

}  // namespace elsa
