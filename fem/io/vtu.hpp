// VTK's XML files, for ParaView.
#pragma once

#include <string>
#include <vector>

#include "fem/space.hpp"

namespace elsa {

/// A P2 function: a scalar, or two or three components one after another.
struct NamedField {
  std::string name;
  Vector values;
};

/// The content of a .vtu file with quadratic triangles. Vectors always get three components.
std::string to_vtu(const Space& space, const std::vector<NamedField>& fields);

struct TimedFile {
  double time = 0;
  std::string file;
};

/// The content of a .pvd file, which makes a series in time of .vtu files.
std::string to_pvd(const std::vector<TimedFile>& series);

}  // namespace elsa
