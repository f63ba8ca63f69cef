// How the commands of several tests begin.
#pragma once

#include <string>

inline const std::string elsa_run = "elsa run --no-pictures ";

/// b = 0 on the sides of a rectangle, and on those of a channel.
inline const std::string paper_channel = "--set 'boundary={top.b=[0, 0], bottom.b=[0, 0]}' ";
inline const std::string paper_box =
    paper_channel + "--set 'boundary={left.b=[0, 0], right.b=[0, 0]}' ";

inline const std::string stored = elsa_run + "\"$ELSA/tests/data/stored.toml\" ";
