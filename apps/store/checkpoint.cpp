#include "apps/store/checkpoint.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "apps/store/flat_mesh.hpp"

namespace elsa {
namespace {

constexpr std::string_view magic = "ELSACKPT";
constexpr long newest_format = 2;
constexpr std::size_t word_size = 8;

/// FNV-1a, 64 bits.
std::int64_t checksum(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3U;
  return static_cast<std::int64_t>(hash);
}

[[noreturn]] void refuse_damage() {
  throw std::invalid_argument("the checkpoint is damaged or incomplete");
}

/// Writes or reads, so that one function lists the fields for both. Every number is a word of 64
/// bits, and a text or a list follows its length.
struct Archive {
  static_assert(std::endian::native == std::endian::little);

  /// `entries` has the fingerprint and the annex.
  void content(long format, Fingerprint& entries, FlatMesh& mesh, Checkpoint& c) {
    visit_all(entries, mesh.points, mesh.topology);
    History& h = c.state.history;
    visit_all(h.levels, h.next_tau, h.steps, h.rejected, h.forced, h.iterations);
    EnergyBalance& b = c.state.balance;
    visit_all(b.initial, b.dissipated, b.supplied, c.state.steadiness.rate, c.output_times);
    std::map<std::string, long> lengths_of_tables;  // which have given way to counting their rows
    format == 1
        ? visit(lengths_of_tables)
        : visit_all(mesh.triangles, mesh.parts, c.kept.outline, c.state.solved, c.state.passes);
  }

  template <class... Values>
  void visit_all(Values&... values) {
    (visit(values), ...);
  }

  template <std::integral Whole>
  void visit(Whole& value) {
    std::int64_t word = value;
    transfer(&word, word_size);
    value = static_cast<Whole>(word);
  }

  void visit(double& value) { transfer(&value, word_size); }
  void visit(SolvedEquation& e) { visit_all(e.tau, e.z, e.rate, e.pressures, e.load, e.t); }
  void visit(Level& level) { visit_all(level.t, level.z); }

  void visit(BoundaryPart& part) { visit_all(part.name, part.number); }
  void visit(Reading& reading) { visit_all(reading.t, reading.value); }
  void visit(Wish& wish) { visit_all(wish.x[0], wish.x[1], wish.area); }
  void visit(Survey& survey) { visit_all(survey.slab, survey.places, survey.errors); }
  void visit(PlannedMesh& m) { visit_all(m.slab, m.layered.mesh, m.layered.parents, m.began); }
  void visit(MeshPlan& plan) { visit_all(plan.meshes, plan.halvings, plan.budget, plan.tolerance); }
  void visit(Findings& f) {
    visit_all(f.results, f.times, f.samples, f.drives, f.stress, f.comparisons, f.cells,
              f.first_temperature, f.tracks);
  }

  void visit(Result& r) {
    visit_all(r.table, r.probe, r.column, r.singular_at, r.values, r.gaps, r.size, r.noise,
              r.unseen, r.gross, r.step, r.error, r.scale, r.miss, r.fading, r.rising);
  }

  void visit(PassState& p) {
    visit_all(p.number, p.times, p.plan, p.regridded_at, p.steps, p.earlier_steps, p.failures,
              p.surveys, p.earlier, p.present);
  }

  void visit(Eigen::MatrixXd& errors) {
    errors.resize(length(errors.rows(), 4 * word_size), 4);
    transfer(errors.data(), errors.size() * word_size);
  }

  void visit(Mesh& mesh) {
    FlatMesh flat = flatten(mesh);
    visit_all(flat.points, flat.topology, flat.triangles, flat.parts);
    try {
      if (unread) mesh = unflatten(flat);
    } catch (const std::logic_error&) {
      refuse_damage();
    }
  }

  void visit(std::string& text) {
    text.resize(length(std::ssize(text), 1));
    transfer(text.data(), text.size());
  }

  template <class Value>
  void visit(std::map<std::string, Value>& map) {
    std::vector<std::pair<std::string, Value>> items(map.begin(), map.end());
    items.resize(length(std::ssize(items), word_size));
    for (auto& [key, value] : items) visit_all(key, value);
    map = {items.begin(), items.end()};
  }

  template <std::ranges::range List>
  void visit(List& list) {
    list.resize(length(std::ssize(list), word_size));
    for (auto& item : list) visit(item);
  }

  long length(long size, std::size_t item_size) {
    visit(size);
    if (unread && static_cast<std::size_t>(size) > unread->size() / item_size) refuse_damage();
    return size;
  }

  void transfer(void* data, std::size_t size) {
    if (!unread) {
      written.append(static_cast<char*>(data), size);
      return;
    }
    if (unread->copy(static_cast<char*>(data), size) < size) refuse_damage();
    unread->remove_prefix(size);
  }

  std::optional<std::string_view> unread = std::nullopt;  ///< none while it writes
  std::string written = {};
};

/// A right checksum does not make the content a run.
void check_sense(const History& h) {
  constexpr std::int64_t huge = 1LL << 60;
  bool sound = !h.levels.empty() && h.levels.size() <= 3 && h.next_tau >= 0;
  for (const long count : {h.steps, h.rejected, h.forced, h.iterations})
    sound &= count >= 0 && count < huge;
  double later = HUGE_VAL;
  for (const Level& level : h.levels) {
    sound &=
        std::isfinite(level.t) && level.t < later && (level.z.size() == 2 || level.z.size() == 3);
    for (const Vector& z : level.z) sound &= z.allFinite();
    later = level.t;
  }
  if (!sound) refuse_damage();
}

}  // namespace

std::string seal(const std::string& content, long format) {
  Archive out{.written = std::string(magic)};
  out.visit(format);
  out.written += content;
  std::int64_t sum = checksum(out.written);
  out.visit(sum);
  return out.written;
}

std::string encode(Checkpoint checkpoint) {
  Fingerprint entries = with_annex(checkpoint);
  FlatMesh mesh = flatten(checkpoint.kept.mesh);
  Archive out;
  out.content(newest_format, entries, mesh, checkpoint);
  return seal(out.written, newest_format);
}

Checkpoint decode_checkpoint(std::string_view bytes) {
  if (bytes.size() < 3 * word_size) refuse_damage();
  if (!bytes.starts_with(magic)) throw std::invalid_argument("this is not a checkpoint of Elsa");
  std::int64_t stored_sum = 0;
  Archive{bytes.substr(bytes.size() - word_size)}.visit(stored_sum);
  bytes.remove_suffix(word_size);
  if (stored_sum != checksum(bytes)) refuse_damage();

  Archive in{bytes.substr(magic.size())};
  long format = 0;
  in.visit(format);
  if (format < 1 || format > newest_format) {
    throw std::invalid_argument(fmt::format(
        "the checkpoint has format {}, and this Elsa reads up to format {}; use a newer Elsa",
        format, newest_format));
  }
  Checkpoint checkpoint;
  Fingerprint entries;
  FlatMesh mesh;
  in.content(format, entries, mesh, checkpoint);
  if (in.unread != "") refuse_damage();
  take_annex(entries, checkpoint);
  checkpoint.kept.has_walls_of_format_1 |= format == 1;
  check_sense(checkpoint.state.history);
  const bool is_split = entries["method.elements"] == name_of(Elements::scott_vogelius);
  try {
    checkpoint.kept.mesh = format == 1 ? mesh_of_format_1(mesh, is_split) : unflatten(mesh);
  } catch (const std::logic_error&) {
    refuse_damage();
  }
  return checkpoint;
}

}  // namespace elsa
