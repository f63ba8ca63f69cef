// What the experiments share.
#pragma once

#include "apps/paper/theorems/experiments.hpp"

namespace elsa {

/// The unit square with u = b = 0 on its walls, as the theorems ask.
Problem closed_box(int n, const Physics& physics);

/// One eddy in u and two in b, discretely divergence-free.
History eddies(const Discretisation& d);

/// The ends of `count` steps from 0 to `end`, whose lengths vary at random by a factor of ten.
std::vector<double> random_times(int count, double end, unsigned seed);

/// Runs, and calls `each_step` after every step.
void run_steps(const Settings& settings, Simulation& simulation, const Method& method,
               History& history, const std::vector<double>& times,
               const EachStep::Function& each_step);

/// The rows, grouped by the text in one column, in the order of first appearance.
std::vector<std::pair<std::string, Table>> group_by(const Table& table, const std::string& name);

/// The largest absolute value in a column.
double largest(const Table& table, const std::string& name);

}  // namespace elsa
