#include "apps/store/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "apps/store/annex.hpp"
#include "mhd/boundary/temperature.hpp"
#include "mhd/measure/scales.hpp"

namespace elsa {
namespace {

constexpr std::string_view magic = "ELSACKPT";
constexpr long format_version = 1;
constexpr std::size_t word_size = 8;

/// FNV-1a, 64 bits.
long checksum(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3U;
  return static_cast<long>(hash);
}

[[noreturn]] void refuse_damage() {
  throw std::invalid_argument("the checkpoint is damaged or incomplete");
}

[[noreturn]] void refuse_change(const std::string& what) {
  throw std::invalid_argument(what + " is not what it was when the checkpoint was written");
}

// A Writer and a Reader have the same members, so that one function lists the fields for both.
// Every number is a little-endian word of 64 bits.
struct Writer {
  void field(long& value) {
    for (std::size_t i = 0; i < word_size; ++i) {
      bytes += static_cast<char>(static_cast<std::uint64_t>(value) >> (8 * i));
    }
  }
  long length(long size, std::size_t /*item_size*/) {
    field(size);
    return size;
  }
  void field(std::string& text) {
    length(std::ssize(text), 1);
    bytes += text;
  }
  std::string bytes;
};

struct Reader {
  void field(long& value) {
    if (rest.size() < word_size) refuse_damage();
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < word_size; ++i) {
      word |= std::uint64_t{static_cast<unsigned char>(rest[i])} << (8 * i);
    }
    rest.remove_prefix(word_size);
    value = static_cast<long>(word);
  }
  long length(long size, std::size_t item_size) {
    field(size);
    if (static_cast<std::size_t>(size) > rest.size() / item_size) refuse_damage();
    return size;
  }
  void field(std::string& text) {
    text = rest.substr(0, length(0, 1));
    rest.remove_prefix(text.size());
  }
  std::string_view rest;
};

template <class Archive>
class Fields {
 public:
  explicit Fields(Archive& archive) : archive_(archive) {}

  void visit(Checkpoint& c) {
    visit_all(c.fingerprint, c.vertices, c.topology);
    History& h = c.state.history;
    visit_all(h.levels, h.next_tau, h.steps, h.rejected, h.forced, h.iterations);
    EnergyBalance& b = c.state.balance;
    visit_all(b.initial, b.dissipated, b.supplied);
    visit_all(c.state.steadiness.rate, c.state.output_times, c.state.file_lengths);
  }

 private:
  template <class... Values>
  void visit_all(Values&... values) {
    (visit(values), ...);
  }
  void visit(long& value) { archive_.field(value); }
  void visit(std::string& text) { archive_.field(text); }
  void visit(Level& level) { visit_all(level.t, level.z); }
  void visit(double& value) {
    long bits = std::bit_cast<long>(value);
    archive_.field(bits);
    value = std::bit_cast<double>(bits);
  }
  template <class Value>
  void visit(std::map<std::string, Value>& map) {
    std::vector<std::pair<std::string, Value>> items(map.begin(), map.end());
    items.resize(archive_.length(std::ssize(items), word_size));
    for (auto& [key, value] : items) visit_all(key, value);
    map = {items.begin(), items.end()};
  }
  template <class List>
  void visit(List& list) {
    list.resize(archive_.length(std::ssize(list), word_size));
    for (auto& item : list) visit(item);
  }

  Archive& archive_;
};

/// A right checksum does not make the content a run.
void check_sense(const RunState& state) {
  const History& h = state.history;
  constexpr long huge = 1L << 60;
  bool sound = !h.levels.empty() && h.levels.size() <= 3 && h.next_tau >= 0;
  for (const long count : {h.steps, h.rejected, h.forced, h.iterations})
    sound &= count >= 0 && count < huge;
  for (const auto& [name, length] : state.file_lengths) sound &= length >= 0;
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

Checkpoint make_checkpoint(const Fingerprint& fingerprint, const Mesh& mesh,
                           const RunState& state) {
  std::vector<Vector2> points = mesh.vertices;
  points.insert(points.end(), mesh.bulges.begin(), mesh.bulges.end());
  Checkpoint c{fingerprint, Vector(2 * points.size()), {}, state};
  for (long v = 0; v < std::ssize(points); ++v) c.vertices.segment<2>(2 * v) = points[v];
  for (const Triangle& triangle : mesh.triangles)
    c.topology.insert(c.topology.end(), triangle.begin(), triangle.end());
  for (const BoundaryEdge& edge : mesh.boundary) c.topology.push_back(mesh.parts[edge.part].number);
  return c;
}

std::string seal(const std::string& content) {
  Writer out{std::string(magic)};
  long word = format_version;
  out.field(word);
  out.bytes += content;
  word = checksum(out.bytes);
  out.field(word);
  return out.bytes;
}

std::string encode(const Checkpoint& checkpoint) {
  Writer out;
  Checkpoint copy = checkpoint;
  add_annex(copy.state, copy.fingerprint);
  Fields(out).visit(copy);
  return seal(out.bytes);
}

Checkpoint decode_checkpoint(std::string_view bytes) {
  if (bytes.size() < 3 * word_size) refuse_damage();
  if (!bytes.starts_with(magic)) throw std::invalid_argument("this is not a checkpoint of Elsa");
  long stored_sum = 0;
  Reader{bytes.substr(bytes.size() - word_size)}.field(stored_sum);
  bytes.remove_suffix(word_size);
  if (stored_sum != checksum(bytes)) refuse_damage();

  Reader in{bytes.substr(magic.size())};
  long version = 0;
  in.field(version);
  if (version != format_version) {
    throw std::invalid_argument(
        fmt::format("the checkpoint has format {}, and this Elsa reads format {}; use a newer Elsa",
                    version, format_version));
  }
  Checkpoint checkpoint;
  Fields(in).visit(checkpoint);
  if (!in.rest.empty()) refuse_damage();
  take_annex(checkpoint.fingerprint, checkpoint.state);
  check_sense(checkpoint.state);
  return checkpoint;
}

void check_same_mesh(const Checkpoint& saved, const Mesh& mesh) {
  // Another machine's sin and tanh may move a vertex by a few bits.
  const Checkpoint now = make_checkpoint({}, mesh, {});
  if (now.topology != saved.topology || now.vertices.size() != saved.vertices.size() ||
      !((now.vertices - saved.vertices).array().abs() <=
        1e-13 * now.vertices.lpNorm<Eigen::Infinity>())
           .all()) {
    refuse_change("the mesh");
  }
}

void check_same_problem(const Checkpoint& saved, const Fingerprint& fingerprint,
                        const Discretisation& d) {
  Fingerprint differing;
  std::ranges::set_symmetric_difference(saved.fingerprint, fingerprint,
                                        std::inserter(differing, differing.end()));
  if (!differing.empty()) refuse_change(differing.begin()->first);
  check_same_mesh(saved, d.mesh);
  for (const Level& level : saved.state.history.levels) {
    if (std::ssize(level.z) != field_count(d.problem)) refuse_damage();
    for (int k = 0; k < std::ssize(level.z); ++k) {
      if (level.z[k].size() != (k == temperature_group ? d.space.size() : d.field_size()))
        refuse_damage();
    }
  }
}

}  // namespace elsa
