// Pictures of meshes and fields, as PNG.
#pragma once

#include <optional>

#include "apps/common/files.hpp"
#include "fem/space.hpp"

namespace elsa {

/// Edges that stand out, with their entry in the legend.
struct Mark {
  std::string label;
  std::vector<std::array<Vector2, 2>> edges = {};
  bool is_doubt = false;
};

std::vector<Mark> marks_of_parts(const Mesh& mesh);

struct Picture {
  std::string name;  ///< of its files
  std::string title;
  CellFunction colour = nullptr;                  ///< without one, the triangles are drawn
  std::optional<Vector> contours = std::nullopt;  ///< a P2 function, such as ψ
  std::vector<Mark> marks = {};
};

/// Whether the domain is so long that its pictures need the whole width of a page.
bool is_wide(const Mesh& mesh);

/// Writes NAME.gp with NAME-colours.csv and NAME-lines.csv, from which gnuplot makes NAME.png.
void draw(const Picture& picture, const Mesh& mesh, const Path& folder);

/// Removes all those but the PNG.
void remove_sources(const Picture& picture, const Path& folder);

}  // namespace elsa
