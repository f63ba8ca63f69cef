// How the commands of several tests begin.
#pragma once

#include <string>

inline const std::string elsa_run = "elsa run --no-pictures ";
inline const std::string stored = elsa_run + "\"$ELSA/tests/data/stored.toml\" ";
