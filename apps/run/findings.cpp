// From the gaps between two passes to the error of the later one.
#include "apps/run/findings.hpp"

namespace elsa {
namespace {

/// Two passes may agree by chance at one time, but hardly at the times before it too.
double last_gap(const Result& result) {
  double gap = 0;
  for (std::size_t k = 0; k < std::min<std::size_t>(3, result.gaps.size()); ++k)
    gap = std::fmax(gap, (k == 0 ? 1 : 0.3) * result.gaps.rbegin()[static_cast<long>(k)]);
  return gap;
}

bool fades(const Result& result, const Result& before) {
  return result.size < (before.fading >= 2 ? 1.2 : 0.6) * before.size;
}

/// A field that halves from pass to pass is nothing but error, and so is a faint one that is
/// another in each pass. It counts as a small part of what that error comes from.
void judge_field(Result& field, const Result& before, double drive, double share, double accuracy) {
  const bool is_noise = field.size < 1e-5 * drive && 2 * largest_size(field.gaps) > field.size;
  field.fading = fades(field, before) || is_noise ? before.fading + 1 : 0;
  const double zero = field.fading >= 2 && field.column != "T" ? 0.03 : 1e-10 / accuracy;
  field.scale = std::max({field.size, zero * drive, 1e-300});
  field.error = share * largest_size(field.gaps);
  field.miss = field.error / field.scale;
}

/// If it is a component of u or b, or T.
const Result* field_of_probe(const Result& result, const Findings& findings) {
  const std::string& name = result.column;
  if (result.table != "probes" || (name.size() != 2 && name != "temperature")) return nullptr;
  return find_result(findings, {"fields", 0, name.size() == 2 ? name.substr(0, 1) : "T"});
}

/// The one field that it is made of, if it has one.
const Result* source_field(const Result& result, const Findings& findings) {
  const std::map<std::string, int> fields{{"kinetic", 0},
                                          {"max_vorticity", 0},
                                          {"vorticity", 0},
                                          {"flow_rate", 0},
                                          {"magnetic_induced", 1},
                                          {"max_current", 1},
                                          {"current", 1},
                                          {"jx", 1},
                                          {"jy", 1}};
  return fields.contains(result.column) ? &findings.results.at(fields.at(result.column)) : nullptr;
}

double furthest_from_origin(const Mesh& mesh, const Body& body) {
  double distance = 0;
  for (const BoundaryEdge& edge : mesh.boundary) {
    for (const int end : edge.ends)
      distance = std::max(distance, body.parts.contains(edge.part) ? mesh.vertices[end].norm() : 0);
  }
  return distance;
}

double size_of_current(const Findings& findings, long probe) {
  double size = 0;
  for (const char* component : {"jx", "jy", "current"}) {
    if (const Result* other = find_result(findings, {"probes", probe, component}))
      size = std::max(size, other->size);
  }
  return size;
}

/// A component counts against its vector, and a probe against its field. A force and its torque are
/// one vector.
double size_of_whole(const Result& result, const Findings& findings, const Case& c) {
  const auto size_of = [&](const std::string& column) {
    const Result* other = find_result(findings, {"history", 0, column});
    return other != nullptr ? other->size : 0;
  };
  const std::string& name = result.column;
  if (const Result* field = field_of_probe(result, findings)) return field->scale;
  if (result.table == "probes" && (name == "p" || name == "p_fluid")) return findings.stress / 100;
  if (result.table == "probes" && (name == "jx" || name == "jy" || name == "current"))
    return size_of_current(findings, result.probe);
  for (const Body& body : c.output.walls) {
    const double arm = furthest_from_origin(c.problem.mesh, body);
    const double force = std::hypot(size_of(force_column(body, 0)), size_of(force_column(body, 1)));
    const double torque = c.output.defines(torque_column(body)) ? 0 : size_of(torque_column(body));
    if (name == force_column(body, 0) || name == force_column(body, 1))
      return std::max(force, torque / arm);
    if (name == torque_column(body) && torque > 0) return force * arm;
  }
  // An integral whose parts cancel keeps what the iterations leave, about 10⁻⁷ of those parts.
  const double gross =
      name == "flow_rate" ? findings.results[0].size * area(c.problem.mesh) : result.gross;
  if (gross > 0) return 3e-7 * gross / c.accuracy.target;
  if (name == "elsasser_plus" || name == "elsasser_minus")
    return size_of("elsasser_plus") + size_of("elsasser_minus");
  return name == "cross_helicity" ? std::sqrt(size_of("kinetic") * size_of("magnetic")) : 0;
}

/// An error is not believed to have fallen much faster than it should. And a value that creeps on
/// in one direction has further to go.
double error_of(const Result& result, const Result& before, double share) {
  const double gap = last_gap(result);
  const bool is_at_point =
      result.table == "probes" || result.table == "summary" || result.column.starts_with("max_");
  const double believed =
      is_at_point ? std::max(1.5 * gap, last_gap(before) / 4)  // by where it lies in its cell
                  : std::max(gap, last_gap(before) / 8);
  const double slowing = result.step * before.step > 0 ? before.step / result.step : HUGE_VAL;
  const double to_go = slowing > 1 ? std::abs(result.step) / std::max(slowing - 1, 0.4) : 0;
  return std::max({share * believed, to_go, result.unseen, result.noise});
}

/// A value that twice has halved, or been hardly larger than its error, is zero. An integral may be
/// that uncertain for other reasons, and is zero only if its parts cancel. A value that grows by
/// about as much in each pass has no limit.
void judge_number(Result& result, const Result& before, double whole, double share,
                  double accuracy) {
  result.step = result.values.back() - before.values.back();
  result.error = error_of(result, before, share);
  const double growth = std::abs(result.values.back()) - std::abs(before.values.back());
  const bool rises = growth > result.noise && growth > 0.7 * last_gap(before);
  result.rising = rises ? before.rising + 1 : 0;
  const bool may_cancel =
      result.table != "modes" && (result.gross == 0 || result.size < 0.03 * result.gross);
  const bool is_vague = 3 * result.error > result.size && result.rising < 2 && may_cancel;
  result.fading = is_vague || fades(result, before) ? before.fading + 1 : 0;
  result.scale = std::max({result.size, whole, 3 * result.noise / accuracy, 1e-300});
  const double largest = result.table == "probes" ? share * largest_size(result.gaps) : 0;
  result.miss = result.fading >= 2 || result.error <= result.noise
                    ? 0
                    : std::max(result.error, largest) / result.scale;
  const bool is_singular =
      !result.singular_at.empty() && result.size > 10 * result.noise && result.fading < 2;
  if (is_singular || (result.rising >= 4 && result.miss > accuracy && result.probe == 0)) {
    result.error = HUGE_VAL;
    result.miss = 0;
  }
}

/// What is made of a field that has turned out to be zero is zero too. And a curl at a lucky point
/// is less well known than its field.
void judge_by_field(Result& result, const Result& field, double share, double accuracy) {
  if (field.fading >= 2 && field.size < 0.01 * field.scale) {
    result.error = std::max(result.size, last_gap(result));
    result.miss = 0;
  } else if (result.table == "probes") {
    result.error = std::max(
        result.error, std::min(2 * share * last_gap(field) / field.scale, accuracy) * result.size);
  }
}

}  // namespace

const Result* find_result(const Findings& findings, const Result& like) {
  const auto found = std::ranges::find_if(findings.results, [&](const Result& result) {
    return result.probe == like.probe && result.column == like.column && result.table == like.table;
  });
  return found == findings.results.end() ? nullptr : &*found;
}

std::string Result::name() const {
  return probe == 0
             ? column
             : fmt::format("{} {} {}", column, table == "modes" ? "of mode" : "at probe", probe);
}

void estimate_errors(Findings& present, const Findings& earlier, double share, const Case& c) {
  const double accuracy = c.accuracy.target;
  present.comparisons = earlier.results.empty() ? 0 : earlier.comparisons + 1;
  for (std::size_t k = 0; k < present.results.size(); ++k) {
    Result& result = present.results[k];
    const bool has_place = k < earlier.results.size() && earlier.results[k].column == result.column;
    const Result& before = has_place ? earlier.results[k] : result;
    if (result.is_field()) {
      judge_field(result, before, present.drives[k], share, accuracy);
    } else {
      judge_number(result, before, size_of_whole(result, present, c), share, accuracy);
      if (const Result* field = field_of_probe(result, present)) {
        // It is judged against its field, so it need not pass for zero while a coarse pass's error
        // fades.
        result.miss = std::max(result.miss, result.error / result.scale);
        // Its point may have been lucky twice.
        result.error = std::max(result.error, share * last_gap(*field) / 4);
      }
      if (const Result* field = source_field(result, present))
        judge_by_field(result, *field, share, accuracy);
    }
    if (!has_place)
      std::tie(result.error, result.miss, result.fading) = std::tuple(NAN, HUGE_VAL, 0);
  }
  for (Result& result : present.results) {  // the history repeats the leading mode
    const Result* mode =
        result.table == "history" ? find_result(present, {"modes", 1, result.column}) : nullptr;
    if (mode != nullptr)
      std::tie(result.values, result.error, result.scale, result.miss) =
          std::tuple(mode->values, mode->error, mode->scale, 0);
  }
}

Table accuracy_table(const Findings& findings) {
  Table table;
  for (const Result& result : findings.results) {
    if (result.values.empty() || std::isnan(result.values.back())) continue;
    table.emplace_back()
        .add("table", result.table)
        .add("probe", result.probe > 0 ? std::to_string(result.probe) : "")
        .add("column", result.column)
        .add("value", result.values.back())
        .add("error", std::isnan(result.error) ? std::nullopt : std::optional(result.error));
  }
  return table;
}

}  // namespace elsa
