// An outline of segments, arcs and circles, meshed by fem/mesh/delaunay.
#include <numbers>

#include "apps/case/tables.hpp"
#include "fem/mesh/curved.hpp"
#include "fem/mesh/delaunay.hpp"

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

  [[nodiscard]] Vector2 nearest(const Vector2& x) const {
    return centre + (start - centre).norm() * (x - centre).normalized();
  }
};

/// The mesher sees each piece of the outline as a part of its own, so that every edge that it makes
/// knows its arc.
struct Piece {
  int part = 0;
  Vector2 start;
  std::optional<Arc> arc;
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
  /// An edge of an arc turns by at most `turn`.
  OutlineReader(Scope& scope, const MeshQuality& quality, double turn)
      : scope_(scope), quality_(quality), turn_(turn) {}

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
        outline_.loops.back().push_back({start, add_piece(piece, start, std::nullopt)});
      }
    }
  }

  [[nodiscard]] const Outline& outline() const { return outline_; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return arcs_; }

  /// Equal text means an equal outline, with equal names.
  [[nodiscard]] std::string text() const {
    std::string text;
    for (const auto& [part, start, arc] : pieces_) {
      text += fmt::format("{:.12g},{:.12g},{:.12g},{};", start.x(), start.y(), arc ? arc->angle : 0,
                          parts_[part].name);
    }
    for (const std::vector<Corner>& loop : outline_.loops)
      text += fmt::format("{};", loop.empty() ? 0 : loop[0].part);
    return text;
  }

  /// With the user's names for its parts, unless it is a mesh of another outline.
  [[nodiscard]] std::optional<Mesh> adopt(Mesh kept) const {
    const double slack = 1e-9 * std::sqrt(area(kept));
    for (const Piece& piece : pieces_) {
      const auto starts_piece = [&](const BoundaryEdge& edge) {
        return (kept.vertices[edge.ends[0]] - piece.start).norm() <= slack;
      };
      if (std::ranges::none_of(kept.boundary, starts_piece)) return std::nullopt;
    }
    for (BoundaryPart& part : kept.parts) {
      if (part.number < 1 || part.number > std::ssize(parts_)) return std::nullopt;
      part = parts_[part.number - 1];
    }
    return kept;
  }

  /// Gives the mesher's result the user's parts and, if asked, the true shape of the arcs.
  [[nodiscard]] Mesh finish(const Mesh& made, bool curved) const {
    std::vector<Vector2> vertices = made.vertices;
    std::vector<EdgeLabel> labels;
    std::vector<std::pair<int, Arc>> on_arcs;
    for (const BoundaryEdge& edge : made.boundary) {
      const auto& [part, start, arc] = pieces_[made.parts[edge.part].number];
      labels.push_back({edge.ends, part});
      if (!curved || !arc) continue;
      on_arcs.emplace_back(edge.edge, *arc);
      vertices[edge.ends[0]] = arc->nearest(vertices[edge.ends[0]]);  // it may have cut a chord
    }
    Mesh mesh = make_mesh(vertices, made.triangles, labels, parts_);
    if (on_arcs.empty()) return mesh;
    std::vector<Vector2> middles = edge_middles(mesh);
    for (const auto& [edge, arc] : on_arcs) middles[edge] = arc.nearest(middles[edge]);
    curve_edges(mesh, middles, Folds::straighten);  // as in the tip of a cusp
    return mesh;
  }

 private:
  void add_circle(const Entry& circle) {
    circle.allow({"centre", "radius", "part"});
    const Vector2 centre = scope_.point(circle.at("centre"));
    add_arc({centre, centre + Vector2(scope_.positive(circle.at("radius")), 0), 2 * pi}, circle);
  }

  void add_arc(const Arc& arc, const Entry& piece) {
    arcs_.push_back(arc);
    const int number = add_piece(piece, arc.start, arc);
    const int fewest = static_cast<int>(std::ceil(std::abs(arc.angle) / turn_ - 1e-9));
    for (const double s : piece.blame([&] { return divide_curve(arc, quality_, fewest); })) {
      outline_.loops.back().push_back({arc(s), number});
    }
  }

  int add_piece(const Entry& piece, const Vector2& start, const std::optional<Arc>& arc) {
    const std::string name = piece.has("part") ? piece.at("part").as_text() : "wall";
    const int part =
        static_cast<int>(std::ranges::find(parts_, name, &BoundaryPart::name) - parts_.begin());
    if (part == std::ssize(parts_)) parts_.push_back({name, part + 1});
    const int number = static_cast<int>(pieces_.size());
    pieces_.push_back({part, start, arc});
    outline_.parts.push_back({name, number});
    return number;
  }

  Scope& scope_;
  const MeshQuality& quality_;
  double turn_;
  Outline outline_{{}, {}};
  std::vector<Arc> arcs_;
  std::vector<Piece> pieces_;
  std::vector<BoundaryPart> parts_;
};

/// Within its first loop, by the shoelace formula.
double area_of(const Outline& outline) {
  const std::vector<Corner>& loop = outline.loops[0];
  double twice = 0;
  for (std::size_t k = 2; k < loop.size(); ++k)
    twice += cross(loop[k - 1].point - loop[0].point, loop[k].point - loop[0].point);
  return twice != 0 ? std::abs(twice) / 2 : 1;
}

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

Mesh read_outline(const Entry& table, std::optional<bool> curved, const CaseOptions& options,
                  Scope& scope, Case& c) {
  std::optional<Formula> size;
  if (table.has("size")) size = scope.formula(table.at("size"), {"x", "y"});
  double own_size = 1e50;
  MeshQuality quality;
  OutlineReader reader(scope, quality,
                       size ? pi / 6 : std::ldexp(pi / 12, -options.space_halvings));
  quality.size = [&](const Vector2& x) {
    return std::ldexp(size ? size_near(*size, x, reader.arcs()) : own_size,
                      -options.space_halvings);
  };
  scope.read_positive(table, "smallest_angle", quality.smallest_angle);

  reader.add_loop(table.at("outline"));
  for (const Entry& hole : table.list_at("holes", most_pieces)) reader.add_loop(hole);
  own_size = std::sqrt(area_of(reader.outline()) / 24);
  c.accuracy.rounds_polygons = !reader.arcs().empty();
  c.outline = fmt::format("{}{};{};{}", reader.text(), size ? size->canonical() : "",
                          quality.smallest_angle, curved.value_or(true));
  if (options.kept != nullptr && (options.is_stored || options.kept->outline == c.outline)) {
    if (std::optional<Mesh> mesh = reader.adopt(options.kept->mesh)) {
      c.walls.fineness = 0;
      return *mesh;
    }
  }

  Mesh mesh = table.blame([&] {
    const Mesh made = periodic_delaunay_mesh(reader.outline(), quality, c.problem.periodic);
    return reader.finish(made, curved.value_or(true));
  });
  if (!is_connected(mesh)) table.refuse("a hole lies outside the outline, or inside another hole");
  return mesh;
}

}  // namespace elsa
