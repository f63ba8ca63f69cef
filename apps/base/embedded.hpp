// The files that are built into the programs, by their paths within data/ or apps/.
#pragma once

#include <map>
#include <string>

namespace elsa {

const std::map<std::string, std::string>& embedded_files();

inline const std::string& embedded(const std::string& path) { return embedded_files().at(path); }

}  // namespace elsa
