// Films, which ffmpeg encodes.
#pragma once

#include "apps/draw/canvas.hpp"

namespace elsa {

/// As .gif or .mp4, by the ending of the name. All frames have one size. If ffmpeg is missing, it
/// is installed as make would install it.
void write_movie(const Path& file, int count, const std::function<Pixels(int)>& frame);

}  // namespace elsa
