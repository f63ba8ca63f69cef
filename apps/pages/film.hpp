// The fields of a run as data for the viewer, which draws them itself. They are made from the VTU
// files. apps/pages/viewer/types.js describes what is written.
#pragma once

#include <map>

#include "apps/pages/views.hpp"
#include "apps/store/stored_run.hpp"

namespace elsa {

class Film {
 public:
  /// Keeps a reference to the run.
  explicit Film(const StoredRun& run);

  /// Adds the new frames. A long film keeps only every second frame, every fourth, and so on.
  void update();

 private:
  struct Frame {
    double time = 0;
    std::vector<Spread> spreads;  ///< of each view
    std::vector<double> noises;
  };

  [[nodiscard]] std::vector<std::size_t> choose_frames(std::size_t count) const;
  Frame write_frame(std::size_t number);
  void write_mesh() const;
  void write_index(std::size_t output_times) const;
  [[nodiscard]] std::string describe_view(std::size_t index) const;

  const StoredRun& run_;
  const Discretisation& d_;
  Path folder_;  ///< of the pictures
  std::vector<View> views_;
  int bytes_;  ///< for each nodal value
  std::string first_view_ = "speed";
  std::map<std::size_t, Frame> frames_;
};

}  // namespace elsa
