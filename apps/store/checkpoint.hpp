// All that a run needs in order to go on. notes/cases.md describes the file.
#pragma once

#include "apps/case/case.hpp"
#include "apps/run/steady.hpp"
#include "mhd/measure/balance.hpp"

namespace elsa {

/// What changes as a run goes.
struct RunState {
  History history;
  EnergyBalance balance;
  Steadiness steadiness;
  std::vector<double> output_times;
  std::map<std::string, long> file_lengths;  ///< of the files that grow

  /// What the run has said, for its page: "remark" or "warning" and a name, and the text.
  std::map<std::string, std::string> said;

  /// Of the case as it was last run. The first release did not store them.
  struct Settings {
    std::map<std::string, int> placing;
    long damped_start = 0;         ///< as given
    long damped_until = 0;         ///< the number of the last damped step
    bool may_damp_ringing = true;  ///< a run of the first release goes on without
  };
  std::optional<Settings> settings;
};

struct Checkpoint {
  Fingerprint fingerprint;
  Vector vertices;             ///< x and y of each
  std::vector<long> topology;  ///< the triangles' corners, then the part of each boundary edge
  RunState state;
};

Checkpoint make_checkpoint(const Fingerprint& fingerprint, const Mesh& mesh, const RunState& state);

std::string encode(const Checkpoint& checkpoint);

/// Throws std::invalid_argument if the bytes are damaged, or from a newer format.
Checkpoint decode_checkpoint(std::string_view bytes);

/// Throws std::invalid_argument, naming what has changed, unless the case continues that run.
void check_same_problem(const Checkpoint& saved, const Fingerprint& fingerprint,
                        const Discretisation& d);
void check_same_mesh(const Checkpoint& saved, const Mesh& mesh);

/// Puts the magic word and the version before the content, and the checksum after it.
std::string seal(const std::string& content);

}  // namespace elsa
