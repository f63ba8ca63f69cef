// Line plots. Curves differ in dashes or markers as well as in colour.
#pragma once

#include <cstdint>
#include <vector>

#include "apps/base/csv.hpp"

namespace elsa {

enum class Stroke : std::uint8_t {
  line,       ///< broken where y is not a number
  points,     ///< joined, each with its marker
  dots,       ///< not joined
  reference,  ///< thin and black: an exact curve, a bound
};

struct Curve {
  std::string label;
  std::vector<double> x = {};
  std::vector<double> y = {};
  Stroke stroke = Stroke::line;
  std::vector<double> bars = {};  ///< the error of each y, if they are known

  void add(double x_value, double y_value) {
    x.push_back(x_value);
    y.push_back(y_value);
  }
};

/// Two columns of a table, from the rows that have both.
Curve curve_of(const std::string& label, const Table& table, const std::string& x,
               const std::string& y, Stroke stroke = Stroke::line);

enum class Axes : std::uint8_t { linear, log_y, log_log, log_x };

struct Plot {
  std::string name;  ///< of its files
  std::string title;
  std::string x_label;
  std::string y_label;
  Axes axes = Axes::linear;
  std::vector<Curve> curves = {};
  std::vector<std::string> x_names = {};  ///< if x = 0, 1, 2 … stands for these
};

/// A colour for each pair of two lists.
struct Map {
  std::string name;
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<std::string> x_names;
  std::vector<std::string> y_names;
  std::vector<double> values = {};  ///< all y of the first x come first. NaN if there is none
};

/// These write NAME.svg, NAME.pdf, and the numbers as NAME.csv.
void draw(const Plot& plot, const Path& folder);
void draw(const Map& map, const Path& folder);

}  // namespace elsa
