// The pictures of a moment.
#pragma once

#include "apps/draw/picture.hpp"
#include "apps/output/quantities.hpp"

namespace elsa {

/// NAME-vorticity and so on, for each quantity that has something to show. They refer to the
/// moment.
std::vector<Picture> field_pictures(const Moment& moment, const std::string& name);

}  // namespace elsa
