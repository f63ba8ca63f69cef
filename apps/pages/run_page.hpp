// index.html of a run. It leads with the physics, and is renewed as the run goes.
#pragma once

#include "apps/pages/film.hpp"
#include "apps/pages/page.hpp"
#include "apps/store/verdicts.hpp"

namespace elsa {

class RunPage {
 public:
  /// Keeps a reference to the run. None of its members throws.
  RunPage(const StoredRun& run, bool has_pictures);

  /// For a march that is going on: writes it if enough time has passed.
  void follow();

  void write(const std::vector<Judgement>& verdicts = {});

 private:
  void add_flow(Page& page);
  void add_solver(Page& page) const;

  const StoredRun& run_;
  const Case& case_;
  bool has_pictures_;
  Film film_;
  bool is_announced_ = false;
  double next_time_;  ///< in seconds
};

Outcomes outcomes_of(const std::vector<Judgement>& verdicts);

/// Such as "80 steps of … to t = 20, on 2048 triangles …".
std::string describe_run(const StoredRun& run);

}  // namespace elsa
