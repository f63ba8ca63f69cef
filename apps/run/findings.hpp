// The results of one pass over a case, and their errors, which the pass before it tells.
#pragma once

#include "apps/output/columns.hpp"
#include "apps/output/selection.hpp"
#include "mhd/adapt/surveyor.hpp"
#include "mhd/stability/modes.hpp"

namespace elsa {

/// A field, a column of history.csv, a column of a probe, or a mode's growth or frequency.
struct Result {
  std::string table;  ///< fields, history, probes, modes or summary
  long probe = 0;     ///< or the number of the mode, from 1
  std::string column;
  std::string singular_at = {};     ///< the place at which it has no limit, if one is known
  std::vector<double> values = {};  ///< at each look. A field has none
  std::vector<double> gaps = {};    ///< from the pass before, at each look
  double size = 0;                  ///< the largest in this pass
  double noise = 0;                 ///< what rounding may change it by

  double unseen = 0;  ///< an error that two passes may share: of an integral's rule, or of the arcs
  double gross = 0;   ///< of an integral: that of its absolute value

  double error = NAN;  ///< at the last look. Infinite if there is no limit
  double scale = 0;    ///< what the accuracy is a share of
  double miss = 0;     ///< its largest error over that
  double step = 0;     ///< its last value less that of the pass before
  long fading = 0;     ///< the passes in a row in which it has looked like zero
  long rising = 0;     ///< those in which it has grown, with no sign of an end

  [[nodiscard]] bool is_field() const { return table == "fields"; }
  [[nodiscard]] std::string name() const;
};

struct Findings {
  std::vector<Result> results;  ///< u, b and any T come first
  std::vector<double> times;    ///< of the looks
  std::vector<Vector> samples;  ///< at each look: x, y, u, b and T of one point after another
  std::vector<double> drives;   ///< for each field, the size of what its error would come from
  double stress = 0;     ///< the largest of u², ν u/L and B b, of which a pressure's error comes
  long comparisons = 0;  ///< in a row, up to this pass
  double cells = 0;      ///< of its meshes, on average and without their layers
  double first_temperature = 0;  ///< at the first vertex, which all meshes share
  std::vector<Track> tracks;     ///< for each number of output.summary
};

/// The one of the same table, probe and column, if there is one.
const Result* find_result(const Findings& findings, const Result& like);

/// Takes the results of a pass from its solutions. Keeps references to all that it is given.
class Observations {
 public:
  Observations(const Case& c, const SingularPoints& singular, const Findings& earlier,
               Findings& present)
      : case_(c), singular_(singular), earlier_(earlier), present_(present) {}

  /// After each step, for the largest sizes.
  void glance(const Solution& solution, const Record& row, const Surveyor& surveyor);

  /// At each of the times at which passes are compared.
  void look(const Solution& solution, Columns& columns, const Surveyor& surveyor);

  /// `earlier_state` is that of the pass before, if there was one. If the mesh may hide a mode,
  /// none of these is sure.
  void add_modes(const std::vector<Mode>& modes, const Solution& state,
                 const Solution& earlier_state, bool may_hide_one);

  /// At the end of a pass, from its tracks.
  void add_summary(double end);

 private:
  void list_results(const Record& row, const Table& probes);
  void list_column(const std::string& name);
  void compare_fields(const Moment& moment, const Surveyor& surveyor);
  void measure_probed_fields(const Moment& moment, const Surveyor& surveyor);
  [[nodiscard]] Solution shaken(Solution solution, const Vector3& sizes) const;

  const Case& case_;
  const SingularPoints& singular_;
  const Findings& earlier_;
  Findings& present_;
};

/// Sets the error of each result. `share` is the part of the gap between the passes that the later
/// may still be off by.
void estimate_errors(Findings& present, const Findings& earlier, double share, const Case& c);

/// accuracy.csv
Table accuracy_table(const Findings& findings);

}  // namespace elsa
