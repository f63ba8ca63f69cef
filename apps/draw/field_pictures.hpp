// The standard pictures of a state.
#pragma once

#include "apps/draw/picture.hpp"
#include "mhd/flux_function.hpp"

namespace elsa {

/// NAME-vorticity with streamlines, NAME-current with field lines, and in 2.5D NAME-uz and NAME-bz.
/// One whose field is zero is left out. They refer to `d`.
std::vector<Picture> field_pictures(const Discretisation& d, FieldLines& lines, const Level& level,
                                    const std::string& name);

/// What follows NAME- in those, with a description of each.
const std::vector<std::pair<std::string, std::string>>& picture_kinds();

}  // namespace elsa
