#include "apps/output/pictures.hpp"

#include <fmt/format.h>

namespace elsa {

std::vector<Picture> field_pictures(const Moment& moment, const std::string& name) {
  std::vector<Picture> pictures;
  for (const Quantity& quantity : quantities()) {
    if (quantity.picture.empty()) continue;
    Picture picture{fmt::format("{}-{}", name, quantity.name),
                    fmt::format("{}, t = {:g}", quantity.picture, moment.level.t),
                    quantity.of(moment)};
    if (quantity.contours) picture.contours = quantity.contours(moment);
    if (picture.colour && (picture.contours || !quantity.contours)) pictures.push_back(picture);
  }
  return pictures;
}

}  // namespace elsa
