// Several runs on one page.
#pragma once

#include "apps/pages/page.hpp"
#include "apps/store/stored_run.hpp"

namespace elsa {

struct LabelledRun {
  std::string label;
  StoredRun stored;
};

/// Adds to the list those that it does not have yet.
void add_new(std::vector<std::string>& list, const std::vector<std::string>& more);

/// Throws std::invalid_argument if a page there would take the place of a run's, or of the user's.
void check_page_folder(const Path& folder);

/// Those of the runs' checkpoints, each after its run's label.
std::vector<std::string> warnings_of(const std::vector<LabelledRun>& runs);

/// Each line's profiles at the last time, over one another.
void add_profiles(Page& page, const std::vector<LabelledRun>& runs);

/// Each column of the histories, over one another.
void add_histories(Page& page, const std::vector<LabelledRun>& runs);

/// The last rows side by side, and any modes over one another.
void add_endings(Page& page, const std::vector<LabelledRun>& runs);

/// For the table of a sweep, whose first columns are its one or two keys, and may hold words. Each
/// other column is drawn against the first. `runs` has the run of each row, for its error bars.
void add_trends(Page& page, const Table& rows, const std::vector<StoredRun>& runs,
                const std::vector<std::string>& keys);

/// These columns and the energies, over two keys.
void add_maps(Page& page, Table rows, const std::vector<std::string>& keys,
              std::vector<std::string> columns);

}  // namespace elsa
