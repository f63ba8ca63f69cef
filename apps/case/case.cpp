#include "apps/case/case.hpp"

#include "apps/base/memory.hpp"
#include "apps/base/program.hpp"
#include "apps/case/tables.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

constexpr int case_format = 1;
constexpr const char* stamp = "# As run by Elsa";
constexpr const char* kept_walls =
    "this run keeps the walls and the mesh that an earlier release gave it, such as b = 0 where "
    "the case says nothing. A new run of this case, or one with initial.from, gets today's";

std::string opening_comment(const std::string& text) {
  std::string comment;
  for (const std::string& raw :
       split(replace_all(replace_all(text, "\r\n", "\n"), "\r", "\n"), '\n')) {
    const std::string line = trimmed(replace_all(raw, "\xEF\xBB\xBF", ""));
    if (line.starts_with(stamp) || (line.empty() && comment.empty())) continue;
    if (!line.starts_with('#')) break;
    const std::string words = line.substr(std::min(line.find_first_not_of('#'), line.size()));
    comment += words.substr(words.starts_with(' ') ? 1 : 0) + '\n';
  }
  return comment;
}

Case open_case(const std::string& text, const Path& file, const CaseOptions& options) {
  Case c;
  c.doubts = Doubts(options.listener);
  c.is_stored = options.is_stored;
  c.is_new = !options.is_stored && options.kept == nullptr;
  c.walls.are_of_format_1 = options.kept != nullptr && options.kept->has_walls_of_format_1;
  c.walls.fineness = c.walls.are_of_format_1 ? 0 : std::ldexp(1, options.space_halvings);
  c.document = parse_document(text, file.string());
  c.comment = opening_comment(text);
  for (const std::string& setting : options.settings) apply_setting(c.document, setting);
  if (const Entry* format = c.document.find("format");
      format != nullptr && parse_number(format->text).value_or(format->number) != case_format) {
    format->refuse(
        fmt::format("this Elsa reads format {}; the file may need a newer one", case_format));
  }
  c.document.allow({"format", "title", "parameters", "mesh", "physics", "initial", "boundary",
                    "forcing", "exact", "time", "method", "output", "expect", "steady", "modes",
                    "temperature", "definitions", "accuracy"});
  c.title = c.document.has("title") ? c.document.at("title").as_text() : file.stem().string();
  return c;
}

}  // namespace

ExaminedMesh read_mesh_of_case(const Path& file, const CaseOptions& options) {
  Case c = open_case(read_file(file, largest_case_file), file, options);
  Scope scope(c.document, false);
  const std::vector<MeshDoubt> doubts = read_mesh(file.parent_path(), options, scope, c);
  add_mesh_doubts(doubts, c.doubts);
  try {
    c = read_case(file, {.settings = options.settings});  // whose walls may grade the mesh
    if (c.accuracy.governs_mesh && options.listener)
      options.listener(
          {Doubt::Kind::note, "first mesh",
           "a run refines this mesh. `elsa picture DIR --mesh` shows what it has become"});
  } catch (const std::invalid_argument& error) {
    c.doubts.note("case", fmt::format("the case cannot be run yet: {}", error.what()));
  }
  return {std::move(c.problem.mesh), "case file", doubts};
}

Case read_case(const Path& file, const CaseOptions& options) {
  return parse_case(read_file(file, largest_case_file), file, options);
}

Case parse_case(const std::string& text, const Path& file, const CaseOptions& options) {
  Case c = open_case(text, file, options);
  Scope scope(c.document);
  read_physics(scope, c);
  read_accuracy(scope, options, c);
  read_time_and_method(scope, options.time_halvings, c);
  const std::vector<MeshDoubt> doubts = read_mesh(file.parent_path(), options, scope, c);
  for (const MeshDoubt& doubt : doubts) {
    if (doubt.is_fatal && c.is_new) c.document.at("mesh").refuse(printable(doubt.text));
  }
  add_mesh_doubts(doubts, c.doubts);
  if (!c.b0.empty()) check_varying_b0(c);
  read_data(scope, c);
  read_boundary(scope, c);
  if (c.walls.are_of_format_1 && c.walls.has_field) c.doubts.note("kept walls", kept_walls);
  c.walls.has_field |= c.modes || (options.kept != nullptr && options.kept->has_field);
  if (c.walls.has_field || c.start.from.empty() || options.kept != nullptr)
    settle_walls(c, c.walls.has_field);
  if (c.steady_tolerance && !c.timed_data.empty())
    c.document.at(c.document.has("steady") ? "steady" : "modes")
        .refuse("a steady state needs a forcing and boundary values that do not use t");
  c.problem.timed_data = c.timed_data;
  if (!c.start.from.empty() && !c.is_stored)
    c.start.from = absolute(c.document.at("initial").at("from").as_path(file.parent_path()));
  read_most_triangles(scope, c);
  c.fingerprint["the number of components"] = std::to_string(c.problem.components);
  read_output(scope, c);
  c.expectations = read_expectations(c, scope);
  scope.check_set_parameters_are_used();
  for (const Entry& entry : c.document.table_at("parameters", most_parameters))
    c.parameters.emplace_back(entry.name, scope.number(entry));
  return c;
}

double memory_for(const Case& c) {
  const double likely = c.accuracy.governs_mesh ? std::min(2e4, c.accuracy.most_triangles) : 0;
  return memory_for(c, std::max<double>(likely, c.problem.mesh.cell_count()));
}

double memory_for(const Case& c, double triangles) {
  const Problem& problem = c.problem;
  const auto estimate = [&](const Method& method) {
    return estimate_memory(triangles, method, problem);
  };
  // Factors grow as the square of the unknowns at a node.
  const double newton = estimate({.nonlinear = Nonlinear::newton}) * (problem.heat ? 1.5 : 1);
  if (c.modes) {  // Arnoldi's basis, the modes that it finds, and their Solutions
    const double unknowns = triangles * (4 * problem.components + 3) *
                            (problem.elements == Elements::scott_vogelius ? 5 : 1);
    const double vectors = 160 + 15 * c.modes->count;
    return (c.modes->near.value_or(0).imag() != 0 ? 4 : 1) * (newton + 8 * unknowns * vectors);
  }
  if (needs_newton(c)) return newton;
  const bool is_coupled =
      problem.physics.nu != problem.physics.nu_m || problem.drag || problem.varying_b0;
  return estimate(c.method) +
         (c.method.nonlinear == Nonlinear::automatic && is_coupled ? newton : 0);
}

std::string case_as_run(const Case& c, const std::string& mesh_copy) {
  Entry document = c.document;
  if (!c.mesh_file.empty()) apply_setting(document, "mesh.file=" + mesh_copy);
  if (!c.start.from.empty()) apply_setting(document, "initial.from=" + c.start.from.string());
  apply_setting(document, "method.solver=" + name_of(c.method.solver));
  std::string text = fmt::format("{} {}.\n", stamp, version());
  if (c.walls.are_of_format_1) text += fmt::format("{}: {}.\n", stamp, kept_walls);
  std::vector<std::string> lines = split(c.comment, '\n');
  lines.pop_back();
  for (const std::string& line : lines) text += fmt::format("# {}\n", line);
  return text + to_toml(document);
}

}  // namespace elsa
