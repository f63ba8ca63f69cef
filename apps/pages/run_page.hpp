// index.html of a run. It leads with the physics, and is renewed as the run goes.
#pragma once

#include <set>

#include "apps/pages/film.hpp"
#include "apps/pages/page.hpp"
#include "apps/store/verdicts.hpp"

namespace elsa {

class FilmFolder {
 public:
  /// Keeps a reference to the run.
  explicit FilmFolder(const StoredRun& run);

  /// Adds the new frames. A long film keeps only every second frame, every fourth, and so on.
  void update();

 private:
  void write_frame(std::size_t number);

  const StoredRun& run_;
  Path folder_;  ///< of the pictures
  Film film_;
  std::string stamp_;
  long pass_ = -1;
  std::set<std::string> meshes_;  ///< the files that have been written
};

class RunPage {
 public:
  /// Keeps a reference to the run. None of its members throws.
  RunPage(const StoredRun& run, bool has_pictures);

  /// For a march that is going on: writes it if enough time has passed.
  void follow();

  void write(const std::vector<Judgement>& verdicts = {});

 private:
  const StoredRun& run_;
  const Case& case_;
  bool has_pictures_;
  FilmFolder film_;
  bool is_announced_ = false;
  double next_time_;  ///< these three are in seconds
  double last_step_ = 0;
  double longest_step_ = 0;
};

std::vector<Notice> outcomes_of(const std::vector<Judgement>& verdicts);

/// Such as "80 steps of … to t = 20, on 2048 triangles …".
std::string describe_run(const StoredRun& run);

// The parts of the page.

/// The parameters, and those of Re, Rm, Pm and Ha whose scales are known.
void add_numbers(Page& page, const StoredRun& run);

void add_modes(Page& page, const ModePlan& plan, const StoredRun& run, bool has_pictures);

/// What the flow did: its profiles, its spectra, and its columns and probes through time.
void add_flow_plots(Page& page, const StoredRun& run);

/// What the solver did, in a march or in a steady solve.
std::vector<Plot> solver_plots(const StoredRun& run);

TextTable mode_table(const StoredRun& run);

/// The results that an accuracy has governed, with their error bars, and the errors from [exact].
/// Those that are exactly zero, and the modes, are left out, as are all but the first probes.
TextTable results_with_bars(const StoredRun& run, long probes);

/// The last row and the summary, without what is zero or of the solver.
TextTable last_values(const StoredRun& run);

/// Where the search has looked, and whether a mode grows.
std::string describe_search(const ModePlan& plan, const StoredRun& run);

}  // namespace elsa
