// index.html of a run: its history as plots, and pictures of its fields.
#pragma once

#include "apps/draw/page.hpp"
#include "apps/output/checkpoint.hpp"

namespace elsa {

void write_run_page(const Case& c, const Path& folder, const RunState& state);

/// The pictures that a run has drawn. `prefix` leads from the page to the run's folder.
std::vector<FilmFrame> film_of_run(const Path& folder, const std::vector<double>& output_times,
                                   const Mesh& mesh, const std::string& prefix = "");

/// The rows of a line's file that belong to its last time.
Table last_profile(const Path& file);

/// Each component of u and b that is not zero along a line, beside the exact one if there is one.
Plot profile_plot(const Table& rows, const std::string& file_name, const std::string& line_name);

}  // namespace elsa
