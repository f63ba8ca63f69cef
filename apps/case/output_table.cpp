// [output] and [[expect]]: the columns and tables that a run writes, and what they should hold.
#include "apps/case/tables.hpp"
#include "fem/mesh/locate.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/forces.hpp"
#include "mhd/measure/scales.hpp"
#include "mhd/measure/spectrum.hpp"

namespace elsa {
namespace {

constexpr double most_outputs = 10'000;

/// A name becomes a file's or a column's, and must mean nothing to a shell or a spreadsheet.
std::string checked_name(const Entry& entry, const std::string& name) {
  const auto is_letter = [](char c) { return is_alnum_or(c, "_") || (c & 0x80) != 0; };
  const auto is_allowed = [&](char c) { return is_letter(c) || c == ' ' || c == '-' || c == '.'; };
  if (name.empty() || name.size() > 64 || !is_letter(name[0]) ||
      !std::ranges::all_of(name, is_allowed)) {
    entry.refuse(
        "a name has up to 64 letters, digits, spaces and _ - . and starts with a letter or a "
        "digit");
  }
  return name;
}

Vector2 point_inside(const Entry& entry, Scope& scope, const Case& c, const ProbeLocator& locator) {
  Vector2 point = scope.point(entry);
  if (locator.find(point)) return point;
  const Rectangle box = bounding_box(c.problem.mesh.vertices);
  entry.refuse(fmt::format("{} is outside the mesh, which reaches from {} to {}", to_string(point),
                           to_string(box.low), to_string(box.high)));
}

void read_line(const Entry& entry, Scope& scope, const ProbeLocator& locator, Case& c) {
  entry.allow({"name", "from", "to", "points"});
  Line line{checked_name(entry.at("name"), entry.at("name").as_text()), {}};
  if (std::ranges::count(c.output.lines, line.name, &Line::name) > 0) {
    entry.refuse("another line is called " + in_quotes(line.name));
  }
  const Vector2 from = point_inside(entry.at("from"), scope, c, locator);
  const Vector2 to = point_inside(entry.at("to"), scope, c, locator);
  const int count = entry.has("points") ? scope.integer(entry.at("points"), 2, 100'000) : 200;
  for (int i = 0; i < count; ++i)
    line.points.emplace_back(from + (to - from) * (i / (count - 1.0)));
  c.fingerprint["output.lines"] +=
      fmt::format("{}:{},{},{},{},{};", line.name, from.x(), from.y(), to.x(), to.y(), count);
  c.output.lines.push_back(std::move(line));
}

std::vector<NamedFormula> read_columns(const std::string& key, Scope& scope, Case& c) {
  std::vector<NamedFormula> columns;
  for (const Entry& entry : c.document.at("output").table_at(key, 100)) {
    const Formula formula = scope.open_formula(entry);
    columns.push_back({checked_name(entry, entry.name), formula});
    c.fingerprint["output." + key] += fmt::format("{}:{};", entry.name, formula.canonical());
  }
  return columns;
}

/// Where two temperatures meet, the flux of heat goes as 1/r.
void check_heat_is_finite(const Entry& entry, const Body& body, const Case& c) {
  const Problem& problem = c.problem;
  const std::vector<Joint> joints =
      joints_of(problem, match_periodic_sides(problem.mesh, problem.periodic));
  for (const double share : {0.0, 0.37, 1.0}) {
    const auto temperature = [&](const BoundaryEdge& edge, double s) {
      const TimedScalar& given = problem.condition(edge.part).temperature;
      return given ? given(edge_position(problem.mesh, edge, s),
                           std::lerp(c.time.start, c.time.end, share))
                   : NAN;
    };
    Vector2 range(HUGE_VAL, -HUGE_VAL);
    for (const Joint& joint : joints)
      range = {std::fmin(range[0], temperature(joint.leaving, 0.5)),
               std::fmax(range[1], temperature(joint.leaving, 0.5))};
    for (const auto& [arriving, leaving, turn] : joints) {
      const double jump = std::abs(temperature(arriving, 1 - 1e-9) - temperature(leaving, 1e-9));
      if (body.parts.contains(arriving.part) == body.parts.contains(leaving.part) ||
          !(jump > 1e-3 * (range[1] - range[0]) + 1e-9 * std::abs(range[1])))
        continue;
      entry.refuse(fmt::format(
          "the heat through this wall is infinite, since two temperatures meet at {}. Let T be "
          "continuous there, or leave a piece of wall without a temperature between them",
          to_string(problem.mesh.vertices[leaving.ends[0]])));
    }
  }
}

void read_wall(const Entry& entry, Case& c) {
  const Problem& problem = c.problem;
  const std::string name = checked_name(
      entry, entry.kind == Entry::Kind::number ? fmt::format("{}", entry.number) : entry.as_text());
  if (std::ranges::count(c.output.walls, name, &Body::name) > 0) entry.refuse("it is named twice");
  const std::vector<int> parts = find_parts(entry, name, problem.mesh);
  const Body& body = c.output.walls.emplace_back(Body{name, {parts.begin(), parts.end()}});

  const std::vector<BoundaryEdge> walls =
      wall_edges(problem, match_periodic_sides(problem.mesh, problem.periodic));
  if (std::ranges::none_of(
          walls, [&](const BoundaryEdge& edge) { return body.parts.contains(edge.part); }))
    entry.refuse("this part is periodic or an outflow, and has no wall to feel a force");
  if (c.is_new && diffusivity(problem, temperature_group) > 0) check_heat_is_finite(entry, body, c);
  c.fingerprint["output.walls"] += name + ';';
}

/// The name of a column that the user has chosen need not be a formula.
void read_selection(const Entry& entry, Scope& scope, const Case& c, Selection& e) {
  e.column = entry.at("column").as_text();
  if (!c.output.asks_for(e.column) &&
      std::ranges::count(c.output.summary, e.column, &Selection::name) == 0)
    e.formula = scope.open_formula(entry.at("column"));
  entry.read_choice("take", e.take);
  if (const Entry* table = entry.find("table")) {
    e.table = table->as_text();
    if (e.table.ends_with(".csv")) e.table.resize(e.table.size() - 4);
    if (e.table.find('/') != std::string::npos)
      table->refuse("a table is a file in the run's own folder");
  }
  for (const auto& [key, number] :
       {std::pair{"probe", &e.probe}, {"minus_probe", &e.minus_probe}}) {
    const Entry* probe = entry.find(key);
    if (probe == nullptr) continue;
    if (e.table != "probes") probe->refuse("this needs table = \"probes\"");
    *number = scope.integer(*probe, 1, 1000);
  }
  if (e.minus_probe > 0 && e.probe == 0) entry.refuse("minus_probe needs a probe to be taken from");
  if (e.probe > 0 && e.probe == e.minus_probe) entry.refuse("a probe less itself is always zero");
  if (const Entry* during = entry.find("during")) {
    const Vector2 times = scope.point(*during);
    if (times[0] > times[1]) during->refuse("the earlier time comes first");
    e.during = {times[0], times[1]};
  }
  if (!e.follows_steps() && (e.take > Take::mean || (e.take == Take::mean && e.during)))
    entry.refuse("this goes through time, and needs the table history or probes");
}

void read_summary(const Entry& table, Scope& scope, Case& c) {
  for (const Entry& entry : table.table_at("summary", 100)) {
    entry.allow({"table", "column", "probe", "minus_probe", "take", "during"});
    Selection selection;
    selection.name = checked_name(entry, entry.name);
    read_selection(entry, scope, c, selection);
    c.output.summary.push_back(selection);
  }
  if (c.accuracy.governs() && table.has("summary"))
    c.fingerprint["output.summary"] = to_toml(table.at("summary"));
}

void read_bound(const Entry& entry, Scope& scope, Expectation& e) {
  if (entry.has("value") != entry.has("within") || entry.has("value") == entry.has("at_most"))
    entry.refuse("give value and within, or else at_most");
  if (!e.skipped_because.empty()) return;  // its formulas need not hold for other parameters

  const Entry& bound = entry.at(entry.has("value") ? "within" : "at_most");
  e.bound = scope.number(bound);
  if (e.bound < 0) bound.refuse("must not be negative");
  if (const Entry* value = entry.find("value")) e.value = scope.number(*value);
  if (e.value == 0) entry.refuse("within is relative, so for a value of 0 give at_most alone");
}

std::string unmet_condition(const Entry& when, Scope& scope) {
  std::string unmet;
  for (const Entry& condition : when.as_table(most_parameters)) {
    Entry name = condition;
    name.kind = Entry::Kind::text;
    name.text = condition.name;
    const double wanted = scope.number(condition);
    if (std::abs(scope.number(name) - wanted) > 1e-9 * std::abs(wanted))
      unmet = fmt::format("it is for {} = {:g}", condition.name, wanted);
  }
  return unmet;
}

}  // namespace

bool OutputPlan::asks_for(const std::string& column) const {
  const auto is_of = [&](const Body& body) {
    return column == force_column(body, 0) || column == force_column(body, 1) ||
           column == torque_column(body) || column == heat_column(body);
  };
  return defines(column) || std::ranges::any_of(walls, is_of);
}

void read_output(Scope& scope, Case& c) {
  const double length = c.time.end - c.time.start;
  c.output.every = length / 10;
  const Entry* table = c.document.find("output");
  if (table == nullptr) return;
  table->allow(
      {"every", "probes", "lines", "integrals", "walls", "derived", "spectrum", "summary"});
  scope.read_positive(*table, "every", c.output.every);
  if (length > most_outputs * c.output.every * (1 + 1e-12)) {
    table->at("every").refuse(fmt::format("the limit is {:g} output times", most_outputs));
  }
  const ProbeLocator locator(c.problem.mesh);
  for (const Entry& entry : table->list_at("probes", 1000)) {
    const Vector2& probe = c.output.probes.emplace_back(point_inside(entry, scope, c, locator));
    c.fingerprint["output.probes"] += fmt::format("{},{};", probe.x(), probe.y());
  }
  for (const Entry& entry : table->list_at("lines", 100)) read_line(entry, scope, locator, c);
  for (const Entry& entry : table->list_at("walls", 100)) read_wall(entry, c);
  if (table->is_on("spectrum")) {
    if (!is_periodic_rectangle(c.problem, 1))
      table->at("spectrum")
          .refuse("a spectrum needs a rectangle without holes that is periodic in x, y or both");
    c.output.spectrum = true;
    c.fingerprint["output.spectrum"] = "true";
  }
  c.output.integrals = read_columns("integrals", scope, c);
  c.output.derived = read_columns("derived", scope, c);
  read_summary(*table, scope, c);
}

std::vector<Expectation> read_expectations(const Case& c, Scope& scope) {
  std::vector<Expectation> expectations;
  if (const Entry* list = c.document.find("expect"); list && list->kind == Entry::Kind::table)
    list->refuse("write [[expect]], with two brackets");
  for (const Entry& entry : c.document.list_at("expect", 1000)) {
    entry.allow({"table", "column", "probe", "minus_probe", "take", "during", "value", "within",
                 "at_most", "source", "when"});
    Expectation& e = expectations.emplace_back();
    read_selection(entry, scope, c, e);
    if (const Entry* source = entry.find("source")) e.source = source->as_text();
    if (const Entry* when = entry.find("when")) e.skipped_because = unmet_condition(*when, scope);
    read_bound(entry, scope, e);
  }
  return expectations;
}

}  // namespace elsa
