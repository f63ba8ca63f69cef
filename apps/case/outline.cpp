#include "apps/case/outline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fem/periodic_outline.hpp"

namespace elsa {
namespace {

using std::numbers::pi;
constexpr std::size_t most_pieces = 10'000;

struct Arc {
  Vector2 centre;
  Vector2 start;
  double angle = 0;  ///< counter-clockwise

  Vector2 operator()(double s) const {
    const Vector2 r = start - centre;
    return start + (std::cos(s * angle) - 1) * r + std::sin(s * angle) * Vector2(-r.y(), r.x());
  }
};

Arc arc_through(const Vector2& start, const Vector2& through, const Vector2& end) {
  const Vector2 p = through - start;
  const Vector2 q = end - start;
  if (std::abs(cross(p, q)) <= 1e-9 * p.norm() * q.norm()) {
    throw std::invalid_argument("the three points of an arc must not lie on a line");
  }
  const Vector2 centre = circumcentre(start, through, end);
  double angle =
      std::atan2(cross(start - centre, end - centre), (start - centre).dot(end - centre));
  if (angle * cross(p, q) < 0) angle += std::copysign(2 * pi, cross(p, q));
  return {centre, start, angle};
}

class OutlineReader {
 public:
  OutlineReader(Scope& scope, const MeshQuality& quality) : scope_(scope), quality_(quality) {}

  void add_loop(const Entry& loop) {
    outline_.loops.emplace_back();
    if (loop.kind == Entry::Kind::table) {
      add_circle(loop);
      return;
    }
    const std::vector<Entry>& pieces = loop.as_list(2, most_pieces);
    for (const Entry& piece : pieces) piece.allow({"from", "through", "part"});
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const Entry& piece = pieces[i];
      const Vector2 start = scope_.point(piece.at("from"));
      const Vector2 end = scope_.point(pieces[(i + 1) % pieces.size()].at("from"));
      if (const Entry* through = piece.find("through")) {
        add_arc(through->blame([&] { return arc_through(start, scope_.point(*through), end); }),
                piece);
      } else if (start != end) {  // a loop may repeat its first point at its end
        outline_.loops.back().push_back({start, part_of(piece)});
      }
    }
  }

  [[nodiscard]] const Outline& outline() const { return outline_; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }

 private:
  void add_circle(const Entry& circle) {
    circle.allow({"centre", "radius", "part"});
    const Vector2 centre = scope_.point(circle.at("centre"));
    add_arc({centre, centre + Vector2(scope_.positive(circle.at("radius")), 0), 2 * pi}, circle);
  }

  void add_arc(const Arc& arc, const Entry& piece) {
    arcs_.push_back(arc);
    const int fewest = static_cast<int>(std::ceil(std::abs(arc.angle) / (pi / 6) - 1e-9));
    for (const double s : piece.blame([&] { return divide_curve(arc, quality_, fewest); })) {
      outline_.loops.back().push_back({arc(s), part_of(piece)});
    }
  }

  int part_of(const Entry& piece) {
    const Entry* entry = piece.find("part");
    const std::string name = entry != nullptr ? entry->as_text() : "wall";
    std::vector<BoundaryPart>& parts = outline_.parts;
    const int index =
        static_cast<int>(std::ranges::find(parts, name, &BoundaryPart::name) - parts.begin());
    if (index == std::ssize(parts)) parts.push_back({name, index + 1});
    return index;
  }

  Scope& scope_;
  const MeshQuality& quality_;
  Outline outline_{{}, {}};
  std::vector<Arc> arcs_;
};

double positive_size(const Formula& size, const Vector2& x) {
  const double value = size(std::array{x.x(), x.y()});
  if (value <= 0) size.refuse("must be positive, and is not at " + to_string(x));
  return value;
}

/// The polygon of a hole reaches a little into the true hole, where the formula need not hold.
double size_near(const Formula& size, const Vector2& x, const std::vector<Arc>& arcs) {
  try {
    return positive_size(size, x);
  } catch (const std::invalid_argument&) {
    for (const Arc& arc : arcs) {
      const double share = (x - arc.centre).norm() / (arc.start - arc.centre).norm();
      if (share > std::cos(pi / 12) - 1e-9 && share < 1 + 1e-12)
        return positive_size(size, arc.centre + (x - arc.centre) * (1 + 1e-9) / share);
    }
    throw;
  }
}

}  // namespace

Mesh read_outline(const Entry& table, Scope& scope, double scale,
                  const std::vector<int>& periodic) {
  MeshQuality quality;
  OutlineReader reader(scope, quality);
  quality.size = [&, size = scope.formula(table.at("size"), {"x", "y"})](const Vector2& x) {
    return scale * size_near(size, x, reader.arcs());
  };
  scope.read_positive(table, "smallest_angle", quality.smallest_angle);

  reader.add_loop(table.at("outline"));
  if (const Entry* holes = table.find("holes")) {
    for (const Entry& hole : holes->as_list(0, most_pieces)) reader.add_loop(hole);
  }
  Mesh mesh =
      table.blame([&] { return periodic_delaunay_mesh(reader.outline(), quality, periodic); });
  if (!is_connected(mesh)) table.refuse("a hole lies outside the outline, or inside another hole");
  return mesh;
}

}  // namespace elsa
