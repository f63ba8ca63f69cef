// Runs gnuplot. No shell is involved, and text reaches a script only through gnuplot_text.
#pragma once

#include "apps/common/files.hpp"

namespace elsa {

/// In single quotes, where gnuplot runs no backticks and expands no macros.
std::string gnuplot_text(const std::string& text);

/// Writes the script into the folder as NAME.gp, and runs it there.
void run_gnuplot(const Path& folder, const std::string& name, const std::string& script);

bool has_gnuplot();

}  // namespace elsa
