// Figures of the wave and of Hartmann flow.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numeric>

#include "apps/paper/report/report.hpp"

namespace elsa {
namespace {

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double larger_error(const ComparedRow& row) {
  return std::max(row.error[0].ours.value_or(0), row.error[1].ours.value_or(0));
}

/// The share of the steps at which a is over b.
double share_above(const std::vector<double>& a, const std::vector<double>& b) {
  double above = 0;
  for (std::size_t i = 0; i < a.size(); ++i) above += a[i] > b.at(i) ? 1 : 0;
  return above / static_cast<double>(a.size());
}

}  // namespace

Finding convergence_finding(const ComparedTable& table) {
  Finding f{table.title,
            fmt::format("The largest L² error over time, with τ = 1/n. {}",
                        fmt::join(table.remarks, " ")),
            "the values in the columns headed \"paper\"."};
  Plot plot{"table-" + run_name(table.rows[0].paper),
            table.title,
            "n",
            "largest L² error",
            Axes::log_log,
            {{"z⁺"},
             {"z⁻"},
             {"paper, z⁺", {}, {}, Stroke::reference},
             {"paper, z⁻", {}, {}, Stroke::reference}}};
  double furthest = 0;
  for (const ComparedRow& row : table.rows) {
    for (const int s : {0, 1}) {
      plot.curves[s].add(row.paper.number("n"), row.error[s].ours.value_or(0));
      plot.curves[2 + s].add(row.paper.number("n"), row.error[s].printed.value_or(0));
      furthest = std::max(furthest, std::abs(row.error[s].deviation()));
    }
    f.agrees &= row.agrees;
  }
  f.measured = fmt::format("The errors are off by at most {:.3g}%.", 100 * furthest);
  f.command = table.command;
  f.table = to_text_table(table);
  f.plots = {plot};
  return f;
}

Finding scheme_finding(const std::vector<ComparedTable>& tables) {
  Finding f{
      "PIM beside BDF2-AB2",
      "The larger of the two fields' errors on the finest mesh. The paper measures PIM at half "
      "steps and BDF2-AB2 at whole steps, so the last column is the like-for-like one.",
      "PIM is the more accurate at small B₀, and BDF2-AB2 on fine meshes at B₀ = (10,10)."};
  f.table.header = {"B₀", "n", "BDF2-AB2", "PIM, half steps", "PIM, whole steps"};
  std::vector<std::string> leads;
  for (std::size_t i = 0; tables[i].rows[0].paper.text("test") == "wave"; i += 2) {
    const ComparedRow& pim = tables[i].rows.back();
    const ComparedRow& bdf2 = tables[i + 1].rows.back();
    const std::string b0 = fmt::format("({0},{0})", pim.paper.text("b0x"));
    const double whole = std::max(pim.run.number("error_plus"), pim.run.number("error_minus"));
    f.table.rows.push_back({b0, pim.paper.text("n"), fmt::format("{:.3e}", larger_error(bdf2)),
                            fmt::format("{:.3e}", larger_error(pim)),
                            fmt::format("{:.3e}", whole)});
    const double lead = larger_error(bdf2) / larger_error(pim);
    leads.push_back(fmt::format("{:.2f} at {}", lead, b0));
    const bool is_strong = pim.paper.number("b0x") == 10;
    if (!is_strong || pim.paper.number("n") >= 64) f.agrees &= is_strong ? lead < 1 : lead > 1;
  }
  f.measured = fmt::format("BDF2-AB2's error over PIM's is {}.", fmt::join(leads, ", "));
  f.command = "make tables";
  return f;
}

Finding long_hartmann_finding(const Path& runs, int m) {
  const std::string name = fmt::format("long_pim_{}", m);
  const Table pim = read_csv(runs / (name + ".history"));
  const Table bdf2 = read_csv(runs / fmt::format("long_bdf2_{}.history", m));
  const bool weak = m <= 10;
  Finding f{
      fmt::format("Hartmann flow to t = 10, M = {}", m),
      "The errors in energy and in cross-helicity at each step. The exact cross-helicity is zero.",
      weak ? "BDF2-AB2's errors are slightly the smaller."
           : "PIM's errors oscillate around BDF2-AB2's."};
  f.table.header = {"error in",     "mean: PIM", "BDF2-AB2",
                    "largest: PIM", "BDF2-AB2",  "steps at which PIM's is larger"};
  std::vector<std::string> remarks;
  for (const auto& [quantity, label] :
       {std::pair{"energy", "energy"}, {"cross_helicity", "cross-helicity"}}) {
    const std::string error = fmt::format("{}_error", quantity);
    const std::vector<double> ours = column(pim, error);
    const std::vector<double> theirs = column(bdf2, error);
    const double lead = largest_size(ours) / largest_size(theirs);
    const double above = share_above(ours, theirs);
    f.agrees &= weak ? lead >= 1 && lead < 2 : above > 0.1 && above < 0.9;
    f.table.rows.push_back(
        {label, fmt::format("{:.3e}", mean(ours)), fmt::format("{:.3e}", mean(theirs)),
         fmt::format("{:.3e}", largest_size(ours)), fmt::format("{:.3e}", largest_size(theirs)),
         fmt::format("{:.0f}%", 100 * above)});
    remarks.push_back(
        fmt::format("In {}, PIM's largest error is {:.2f} times BDF2-AB2's.", label, lead));
    f.plots.push_back({fmt::format("long-{}-{}", m, label),
                       fmt::format("Error in {}, M = {}", label, m),
                       "t",
                       "absolute error",
                       Axes::linear,
                       {curve_of("PIM", pim, "time", error, Stroke::dots),
                        curve_of("BDF2-AB2", bdf2, "time", error)}});
  }
  f.measured = fmt::format("{}", fmt::join(remarks, " "));
  f.command = fmt::format(
      "elsa-hartmann --n {} --b0 0,{} --end 10 --history FILE, with --linear-reduction 0 and then "
      "with --scheme bdf2",
      read_csv(runs / (name + ".csv")).at(0).text("n"), m);
  return f;
}

}  // namespace elsa
