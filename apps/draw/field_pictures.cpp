#include "apps/draw/field_pictures.hpp"

#include <fmt/format.h>

#include "mhd/measures.hpp"

namespace elsa {

const std::vector<std::pair<std::string, std::string>>& picture_kinds() {
  static const std::vector<std::pair<std::string, std::string>> kinds{
      {"vorticity", "vorticity and streamlines"},
      {"current", "current and field lines"},
      {"uz", "third component of u"},
      {"bz", "third component of b"}};
  return kinds;
}

std::vector<Picture> field_pictures(const Discretisation& d, FieldLines& lines, const Level& level,
                                    const std::string& name) {
  const std::array<Vector, 2> fields{velocity(level.z), induced_field(level.z)};
  const double negligible =
      1e-7 * (fields[0].lpNorm<Eigen::Infinity>() + fields[1].lpNorm<Eigen::Infinity>());
  const Eigen::Index planar = 2L * d.space.size();

  std::vector<Picture> pictures;
  for (int kind = 0; kind < 4; ++kind) {
    const Vector& field = fields[kind % 2];
    const bool is_planar = kind < 2;
    const Vector shown = is_planar ? field.head(planar) : field.tail(field.size() - planar);
    if (!(shown.array().abs() > negligible).any()) continue;

    const auto& [ending, description] = picture_kinds()[kind];
    Picture& picture = pictures.emplace_back();
    picture.name = fmt::format("{}-{}", name, ending);
    picture.title = fmt::format("{}, t = {:g}", description, level.t);
    picture.colour = [&d, shown, is_planar](int cell, const QuadraturePoint& q) {
      return is_planar ? local_vector_field(d.space, cell, shown).curl(q)
                       : q.phi.dot(local_values(d.space, cell, shown));
    };
    const Vector2 uniform = kind == 1 ? d.problem.physics.b0 : Vector2::Zero();
    picture.contours = is_planar ? lines.flux_function(shown, uniform) : shown;
  }
  return pictures;
}

}  // namespace elsa
