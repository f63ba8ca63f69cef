#include "apps/store/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "apps/store/annex.hpp"
#include "apps/store/flat_mesh.hpp"

namespace elsa {
namespace {

constexpr std::string_view magic = "ELSACKPT";
constexpr long newest_format = 2;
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

  /// `entries` has the fingerprint and the annex.
  void visit(long format, Fingerprint& entries, FlatMesh& mesh, Checkpoint& c) {
    visit_all(entries, mesh.points, mesh.topology);
    History& h = c.state.history;
    visit_all(h.levels, h.next_tau, h.steps, h.rejected, h.forced, h.iterations);
    EnergyBalance& b = c.state.balance;
    visit_all(b.initial, b.dissipated, b.supplied, c.state.steadiness.rate, c.output_times);
    if (format == 1) {
      std::map<std::string, long> lengths_of_tables;  // their rows are counted instead
      visit(lengths_of_tables);
    } else {
      visit_all(mesh.triangles, mesh.parts, c.kept.outline);
    }
  }

 private:
  template <class... Values>
  void visit_all(Values&... values) {
    (visit(values), ...);
  }
  void visit(long& value) { archive_.field(value); }
  void visit(std::string& text) { archive_.field(text); }
  void visit(Level& level) { visit_all(level.t, level.z); }
  void visit(BoundaryPart& part) {
    long number = part.number;
    visit_all(part.name, number);
    part.number = static_cast<int>(number);
  }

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
void check_sense(const History& h) {
  constexpr long huge = 1L << 60;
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
  Writer out{std::string(magic)};
  out.field(format);
  out.bytes += content;
  long sum = checksum(out.bytes);
  out.field(sum);
  return out.bytes;
}

std::string encode(Checkpoint checkpoint) {
  Fingerprint entries = with_annex(checkpoint);
  FlatMesh mesh = flatten(checkpoint.kept.mesh);
  Writer out;
  Fields(out).visit(newest_format, entries, mesh, checkpoint);
  return seal(out.bytes, newest_format);
}

Checkpoint decode_checkpoint(std::string_view bytes) {
  if (bytes.size() < 3 * word_size) refuse_damage();
  if (!bytes.starts_with(magic)) throw std::invalid_argument("this is not a checkpoint of Elsa");
  long stored_sum = 0;
  Reader{bytes.substr(bytes.size() - word_size)}.field(stored_sum);
  bytes.remove_suffix(word_size);
  if (stored_sum != checksum(bytes)) refuse_damage();

  Reader in{bytes.substr(magic.size())};
  long format = 0;
  in.field(format);
  if (format < 1 || format > newest_format) {
    throw std::invalid_argument(fmt::format(
        "the checkpoint has format {}, and this Elsa reads up to format {}; use a newer Elsa",
        format, newest_format));
  }
  Checkpoint checkpoint;
  Fingerprint entries;
  FlatMesh mesh;
  Fields(in).visit(format, entries, mesh, checkpoint);
  if (!in.rest.empty()) refuse_damage();
  take_annex(entries, checkpoint);
  check_sense(checkpoint.state.history);
  try {
    checkpoint.kept.mesh = format == 1
                               ? mesh_of_format_1(mesh, checkpoint.fingerprint["method.elements"] ==
                                                            name_of(Elements::scott_vogelius))
                               : unflatten(mesh);
  } catch (const std::logic_error&) {
    refuse_damage();
  }
  return checkpoint;
}

}  // namespace elsa
