// Pictures of meshes and fields.
#pragma once

#include <optional>

#include "apps/draw/colours.hpp"

namespace elsa {

/// Edges that stand out, with their entry in the legend.
struct Mark {
  std::string label;
  std::vector<std::array<Vector2, 2>> edges = {};
  bool is_doubt = false;
};

std::vector<Mark> marks_of_parts(const Mesh& mesh);

struct Picture {
  std::string name;  ///< of its file
  std::string title;
  CellFunction colour = nullptr;                  ///< without one, the triangles are drawn
  std::optional<Vector> contours = std::nullopt;  ///< a P2 function, such as ψ
  std::vector<Mark> marks = {};
  std::optional<ColourRange> range = std::nullopt;  ///< by default the one that fits
  std::optional<Rectangle> box = std::nullopt;      ///< by default the whole mesh
  int width = 0;                                    ///< in pixels. 0 lets the box decide
  int height = 0;
  bool has_edges = false;  ///< over its colours too
};

/// Whether the domain is so long that its pictures need the whole width of a page.
bool is_wide(const Mesh& mesh);

/// It refers to both.
Drawing lay_out(const Picture& picture, const Mesh& mesh);

/// Writes NAME.png.
void draw(const Picture& picture, const Mesh& mesh, const Path& folder);

/// The field at the middle of each pixel of the box, and white outside the mesh.
Pixels colour_field(const Mesh& mesh, const CellFunction& field, const ColourRange& range,
                    const Rectangle& box, int width, int height);

/// Twenty evenly spaced contours of a P2 function, in pieces about this share of the box long.
std::vector<Polyline> contours(const Mesh& mesh, const Vector& f, const Rectangle& box,
                               double fineness);

}  // namespace elsa
