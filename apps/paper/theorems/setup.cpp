#include <fmt/format.h>

#include "apps/paper/theorems/experiments.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "apps/trace/spectators.hpp"

namespace elsa {
namespace {

std::string wrapped(const std::string& text) {
  std::string lines;
  std::size_t length = 0;
  for (const std::string& word : split(text, ' ')) {
    const bool breaks = length + word.size() > 98;
    if (!lines.empty()) lines += breaks ? '\n' : ' ';
    length = (breaks ? 0 : length + 1) + word.size();
    lines += word;
  }
  return lines + "\n\n";
}

}  // namespace

std::string to_text(const Finding& finding) {
  std::string text =
      fmt::format("### {}\n\n", finding.title) + wrapped("The claim: " + finding.claim);
  if (!finding.table.rows.empty()) text += to_markdown(finding.table) + '\n';
  return text + wrapped(finding.verdict());
}

Problem closed_box(int n, const Physics& physics) { return {structured_mesh({}, n, n), physics}; }

History eddies(const Discretisation& d) {
  // The curl of sin²(πx) sin²(kπy) / 4π, which vanishes on the walls.
  const auto eddy = [](const Vector2& point, double k) {
    const Vector2 x = std::numbers::pi * Vector2(point.x(), k * point.y());
    return Vector3(k * std::pow(std::sin(x[0]), 2) * std::sin(2 * x[1]) / 4,
                   -std::sin(2 * x[0]) * std::pow(std::sin(x[1]), 2) / 4, 0);
  };
  const Field field = [&](const Vector2& x, double /*t*/) {
    return elsasser(eddy(x, 1), eddy(x, 2) / 2 + eddy(x, 1) / 4);
  };
  return start_at(0, project(d, interpolate(d, field, 0), 0));
}

std::vector<double> random_times(int count, double end, unsigned seed) {
  std::mt19937 random(seed);  // its numbers, unlike a distribution's, are the same everywhere
  std::vector<double> times(count);
  double t = 0;
  for (double& time : times) time = t += 0.1 + 0.9 * static_cast<double>(random()) / 4294967296.0;
  for (double& time : times) time = end * (time / t);
  return times;
}

Method pim(SolverKind solver, double tolerance) {
  Method method = Method::paper();
  method.solver = solver;
  method.tolerance = tolerance;
  return method;
}

void run_steps(const Settings& settings, Simulation& simulation, const History& start,
               const std::vector<double>& times,
               const std::function<void(const Step&)>& each_step) {
  simulation.start(start, 0);
  simulation.set_steps(std::make_unique<PrescribedSteps>(times));
  const std::unique_ptr<Observer> trace = make_trace(simulation);
  while (simulation.time() < times.back()) {
    simulation.step(times.back(), settings.trace ? Observers{trace.get()} : Observers{});
    each_step(simulation.last().step);
  }
}

std::vector<std::pair<std::string, Table>> group_by(const Table& table, const std::string& name) {
  std::vector<std::pair<std::string, Table>> groups;
  for (const Record& row : table) {
    auto group = std::ranges::find(groups, row.text(name), &std::pair<std::string, Table>::first);
    if (group == groups.end()) group = groups.insert(group, {row.text(name), {}});
    group->second.push_back(row);
  }
  return groups;
}

double largest(const Table& table, const std::string& name) {
  double size = 0;
  for (const Record& row : table) size = std::max(size, std::abs(row.number(name)));
  return size;
}

}  // namespace elsa
