// From the rows of a table to one number, for [[expect]] and output.summary. What keeps a number
// from being found is thrown as a std::runtime_error.
#pragma once

#include "apps/base/csv.hpp"
#include "apps/case/case.hpp"

namespace elsa {

struct Reading {
  double t = 0;
  double value = 0;
};
using Track = std::vector<Reading>;

/// Adds the values in the rows of one time. A cell that should have one and is empty gives a NaN.
void follow(const Selection& selection, const Table& rows, const Case& c, Track& track);

/// Of a run that has reached the time `end`.
double reduce(const Selection& selection, Track track, const TimePlan& time, double end);

[[noreturn]] void refuse_table(const std::string& table, const Case& c);

}  // namespace elsa
