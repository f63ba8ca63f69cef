// Solutions as JSON for the viewer, which draws them itself. apps/pages/viewer/types.js describes
// it.
#pragma once

#include <map>

#include "apps/pages/views.hpp"

namespace elsa {

class Film {
 public:
  explicit Film(const Problem& problem) : views_(views_of(problem)) {}

  /// Returns the frame's data, with so many bytes for each value. `mesh` is the file of its mesh,
  /// and a label stands in place of its time.
  std::string add(std::size_t number, const Moment& moment, const std::string& mesh, int bytes,
                  const std::string& label = "");
  static std::string file_of(std::size_t number);
  static std::string mesh_data(const Discretisation& d);

  /// The views and the frames. `stamp` tells them from those of another run or pass.
  [[nodiscard]] std::string index(const std::string& stamp, std::size_t output_times) const;

  struct Frame {
    double time = 0;
    std::string label;
    std::string mesh;
    std::vector<Spread> spreads;  ///< of each view
    std::vector<double> noises;
  };
  std::map<std::size_t, Frame> frames;

 private:
  [[nodiscard]] std::string describe_view(std::size_t index) const;

  std::vector<View> views_;
  std::string first_view_ = "speed";
};

}  // namespace elsa
