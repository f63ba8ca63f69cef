// All that a run needs in order to go on. notes/cases.md describes the file.
#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "apps/run/run.hpp"

namespace elsa {

enum class Status : std::uint8_t {
  unknown,  ///< format 1 does not say
  running,  ///< or killed
  stopped,
  finished,
};

struct Checkpoint {
  Fingerprint fingerprint;
  KeptMesh kept;  ///< the case's mesh, before any split
  RunState state;
  std::vector<double> output_times;
  Status status = Status::running;
  std::string reason = {};  ///< why it stopped
  std::string start = {};   ///< the mark of initial.from

  /// Of the case as it was last run. Commit f3be9f6 did not store them.
  struct Settings {
    std::map<std::string, int> placing;
    long damped_start = 0;         ///< as given
    long damped_until = 0;         ///< the number of the last damped step
    bool may_damp_ringing = true;  ///< a run of f3be9f6 goes on without
  };
  std::optional<Settings> settings = std::nullopt;
};

/// In format 2.
std::string encode(Checkpoint checkpoint);

/// Of format 1 or 2. Throws std::invalid_argument if the bytes are damaged, or from a newer format.
Checkpoint decode_checkpoint(std::string_view bytes);

/// Puts the magic word and the format before the content, and the checksum after it.
std::string seal(const std::string& content, long format);

/// The fingerprint and the annex: the entries that a checkpoint may lack. They travel as text,
/// under keys that begin with "+", so that a release can add one without a new format.
Fingerprint with_annex(const Checkpoint& checkpoint);

/// Puts all the entries in their places.
void take_annex(const Fingerprint& entries, Checkpoint& checkpoint);

}  // namespace elsa
