#include "apps/store/stored_run.hpp"

#include <fmt/format.h>

#include <cstring>

#include "apps/base/text.hpp"
#include "apps/case/entry.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// An array of a VTU file, with a row for each component and a column for each node.
std::optional<Eigen::MatrixXd> find_array(std::string_view text, const std::string& name,
                                          int components, int nodes) {
  const std::size_t tag = text.find(fmt::format("Name='{}'", name));
  const std::size_t start = text.find('>', tag) + 1;
  const std::optional<std::string> bytes =
      from_base64(text.substr(start, text.find('<', start) - start));
  Eigen::MatrixXd values(components, nodes);
  constexpr std::size_t header = 8;
  if (!bytes || bytes->size() != header + sizeof(double) * values.size()) return std::nullopt;
  std::memcpy(values.data(), bytes->data() + header, bytes->size() - header);
  return values.allFinite() ? std::optional(values) : std::nullopt;
}

}  // namespace

Path StoredRun::needed(const std::string& file) const {
  check_is_whole(folder_);
  if (has(file)) return folder_ / file;
  throw std::invalid_argument(
      fmt::format("{} is not the folder of a run: it has no {}", folder_.string(), file));
}

const Checkpoint& StoredRun::checkpoint() const {
  if (!checkpoint_)
    checkpoint_ = std::make_shared<Checkpoint>(
        decode_checkpoint(read_file(needed(checkpoint_file), SIZE_MAX)));
  return *checkpoint_;
}

std::optional<std::string> StoredRun::why_unfinished() const {
  if (status() == Status::running) return "it was killed, or is still going";
  return status() == Status::stopped ? std::optional(checkpoint().reason) : std::nullopt;
}

std::vector<std::string> StoredRun::warnings() const {
  std::vector<std::string> warnings;
  if (!checkpoint_ && !has(checkpoint_file)) return warnings;
  for (const Doubt& doubt : checkpoint().state.doubts) {
    if (doubt.kind == Doubt::Kind::warning) warnings.push_back(doubt.text);
  }
  return warnings;
}

std::string StoredRun::case_text() const { return read_file(needed(case_copy), largest_case_file); }

/// Only if the checkpoint has been removed is there no mesh to keep.
const Case& StoredRun::as_run() const {
  if (case_) return *case_;
  const CaseOptions options{.kept = has(checkpoint_file) ? &checkpoint().kept : nullptr,
                            .is_stored = true};
  case_ = std::make_shared<Case>(parse_case(case_text(), folder_ / case_copy, options));
  return *case_;
}

void StoredRun::check_case_is_unedited() const {
  if (!has(checkpoint_file) || !has(case_copy)) return;
  for (const auto& [key, text] : as_run().fingerprint) {
    const auto saved = checkpoint().fingerprint.find(key);
    if (saved != checkpoint().fingerprint.end() && saved->second != text)
      throw std::invalid_argument(fmt::format(
          "{} has been edited: {} is not what it was in the run. Undo that, and edit a copy",
          (folder_ / case_copy).string(), key));
  }
}

std::shared_ptr<const Discretisation> StoredRun::discretisation(double t) const {
  const PassState* passes = as_run().accuracy.governs() ? &checkpoint().state.passes : nullptr;
  const auto mesh =
      passes != nullptr ? std::pair(passes->number, passes->plan.index_at(t)) : mesh_of_d_;
  if (d_ && std::exchange(mesh_of_d_, mesh) == mesh) return d_;
  Problem problem = as_run().problem;
  if (passes != nullptr) problem.mesh = passes->plan.meshes.at(mesh.second).layered.mesh;
  mesh_of_d_ = mesh;
  return d_ = std::make_shared<Discretisation>(std::move(problem));
}

std::optional<double> StoredRun::error_of(const std::string& table, const std::string& column,
                                          long probe) const {
  if (!checkpoint_ && !has(checkpoint_file)) return std::nullopt;
  for (const Result& result : checkpoint().state.passes.present.results) {
    if (result.probe == probe && result.column == column &&
        (result.table == table || result.table == "summary") && result.error >= 0)
      return result.error;
  }
  return std::nullopt;
}

Record StoredRun::last_row() const {
  Record row = ending(history_file).at(0);
  if (!has(summary_file) || as_run().output.summary.empty()) return row;
  const Record summary = table(summary_file).at(0);
  return row.add_from(summary, summary.names());
}

std::string StoredRun::shown(const std::string& column, double value, const char* format,
                             long mode) const {
  const std::optional<double> error = error_of(mode > 0 ? "modes" : "history", column, mode);
  return error ? with_error_bar(value, *error) : fmt::format(fmt::runtime(format), value);
}

std::vector<double> StoredRun::times() const {
  if (checkpoint_ || has(checkpoint_file)) return checkpoint().output_times;
  return times_in_series(needed(series_file).parent_path());
}

Solution StoredRun::solution(std::size_t frame) const {
  return read_fields(frame_file(frame), times().at(frame), frame > 0 || as_run().steady_tolerance);
}

Solution StoredRun::last() const {
  const auto& [t, z] = checkpoint().state.history.now();
  if (!fits(*discretisation(t), z))
    throw std::invalid_argument("its checkpoint is not of its case");
  return {d_, t, z};
}

Solution StoredRun::read_fields(const std::string& file, double t, bool has_pressure) const {
  const Discretisation& d = *discretisation(t);
  const std::string text = read_file(folder_ / file, SIZE_MAX);
  const auto field = [&](const std::string& name, int stored, int components) -> Vector {
    if (const std::optional<Eigen::MatrixXd> values =
            find_array(text, name, stored, d.space.size()))
      return values->topRows(components).transpose().reshaped();
    throw std::invalid_argument(
        fmt::format("{} is damaged, or not of this run's mesh", (folder_ / file).string()));
  };
  const int components = d.problem.components;
  Solution solution{d_, t, {field("z_plus", 3, components), field("z_minus", 3, components)}};
  if (d.problem.heat) solution.z.push_back(field("temperature", 1, 1));
  if (!has_pressure) return solution;
  const Vector nodal = field("p", 1, 1);
  solution.pressure.resize(d.pressure_space.size());
  for (int cell = 0; cell < d.mesh.cell_count(); ++cell) {
    for (int i = 0; i < 3; ++i)
      solution.pressure[d.pressure_space.unknown(cell, i)] = nodal[d.space.unknown(cell, i)];
  }
  return solution;
}

std::string mark_of(const std::optional<Solution>& start) {
  std::string mark;
  for (const Vector& z : start ? start->z : State())
    mark += fmt::format("{:.9g} {:.9g} ", z.norm(),
                        (z + z.norm() * Vector::LinSpaced(z.size(), 0, 1).normalized()).norm());
  return mark;
}

std::optional<Solution> solution_to_start_from(const Case& c) {
  if (c.start.from.empty()) return std::nullopt;
  return c.document.at("initial").at("from").blame([&] {
    const StoredRun other(c.start.from);
    if (other.checkpoint().output_times.empty())
      throw std::invalid_argument("that run stopped before it had a result");
    if (const std::optional<std::string> reason = other.why_unfinished()) {
      throw std::invalid_argument(
          fmt::format("that run did not finish ({}). Finish it with --resume, or end it where it "
                      "is with --resume --set time.end={}",
                      *reason, other.checkpoint().state.history.now().t));
    }
    return other.last();
  });
}

}  // namespace elsa
