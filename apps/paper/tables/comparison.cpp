// The verdict on each of the paper's rows.
#include <fmt/format.h>

#include <cmath>

#include "apps/base/files.hpp"
#include "apps/paper/tables/tables.hpp"

namespace elsa {
namespace {

constexpr std::array endings{"_plus", "_minus"};

Table misprints_in(const Record& row) {
  Table table = parse_csv(embedded("paper-misprints.csv"));
  std::erase_if(table, [&](const Record& other) { return run_name(other) != run_name(row); });
  return table;
}

bool is_wave(const Record& row) { return row.text("test") == "wave"; }
bool is_pim(const Record& row) { return row.text("scheme") == "pim"; }

Figure figure(const Record& paper_row, const std::string& name, std::optional<double> ours) {
  Figure f{ours, paper_row.maybe(name), paper_row.maybe(name)};
  for (const Record& misprint : misprints_in(paper_row)) {
    if (misprint.text("column") != name) continue;
    f.misprinted = true;
    f.reference = misprint.maybe("right");
  }
  return f;
}

/// The Hartmann mesh is the paper's own. The wave's is only of the same kind, and that matters less
/// as it gets finer.
void judge(ComparedRow& row) {
  const Record& paper = row.paper;
  row.judged = is_pim(paper) || paper.number("b0x") != 0;
  const double wave_bound = paper.number("n") >= 64 ? 0.03 : 0.25;
  const double error_bound = is_wave(paper) ? wave_bound : 5e-4;
  for (const Figure& error : row.error) row.agrees &= std::abs(error.deviation()) <= error_bound;
  if (!is_pim(paper)) return;
  const double printed = paper.number("iterations");
  const double iteration_bound = is_wave(paper) ? 0.1 * printed : 0.25;
  row.agrees &= std::abs(row.run.number("iterations") - printed) <= iteration_bound;
}

ComparedTable begin_table(const Record& row) {
  const std::string b0 = row.text("b0x") + "," + row.text("b0y");
  ComparedTable table{
      fmt::format("{}, {}, B₀ = ({})", is_wave(row) ? "Travelling wave" : "Hartmann flow",
                  is_pim(row) ? "PIM" : "BDF2-AB2", b0),
      fmt::format("elsa-{} --scheme {} --b0 {} --n N", row.text("test"), row.text("scheme"), b0)};
  if (is_wave(row) && is_pim(row))
    table.remarks.emplace_back("The errors are those of the half steps, as in the paper.");
  return table;
}

std::string shown(const char* format, std::optional<double> value, bool misprinted = false) {
  return value ? fmt::format(fmt::runtime(format), *value) + (misprinted ? "†" : "") : "";
}

}  // namespace

std::string run_name(const Record& paper_row) {
  return fmt::format("{}_{}_{}_{}_{}", paper_row.text("test"), paper_row.text("scheme"),
                     paper_row.text("b0x"), paper_row.text("b0y"), paper_row.text("n"));
}

ComparedRow compare_row(const Record& paper_row, const Record& run, const ComparedRow* above) {
  ComparedRow row{paper_row, run};
  const std::string measure = is_wave(paper_row) && is_pim(paper_row) ? "half_error" : "error";
  for (const int s : {0, 1}) {
    const double error = run.number(measure + endings[s]);
    std::optional<double> rate;
    if (above != nullptr) rate = std::log2(above->run.number(measure + endings[s]) / error);
    row.error[s] = figure(paper_row, std::string("error") + endings[s], error);
    row.rate[s] = figure(paper_row, std::string("rate") + endings[s], rate);
  }
  if (is_pim(paper_row)) row.iterations = figure(paper_row, "iterations", run.number("iterations"));
  judge(row);
  return row;
}

std::vector<ComparedTable> compare_with_paper(const Path& runs, int largest_n) {
  std::vector<ComparedTable> tables;
  for (const Record& paper_row : parse_csv(embedded("paper-tables.csv"))) {
    if (paper_row.number("n") > largest_n) continue;
    const bool is_first = !paper_row.maybe("rate_plus");
    if (is_first) tables.push_back(begin_table(paper_row));
    ComparedTable& table = tables.back();

    const Table run = read_csv(runs / (run_name(paper_row) + ".csv"));
    if (run.size() != 1)
      throw std::runtime_error("the run " + run_name(paper_row) + " has no result");
    table.rows.push_back(compare_row(paper_row, run[0], is_first ? nullptr : &table.rows.back()));

    if (is_first && !table.rows.back().judged) {
      table.remarks.emplace_back(
          "Not judged: the scheme is unstable here, by an amount that depends on the mesh.");
    }
    for (const Record& misprint : misprints_in(paper_row)) {
      if (!misprint.text("why").empty()) table.remarks.push_back("† " + misprint.text("why"));
    }
  }
  if (tables.empty()) throw std::invalid_argument("the paper's tables begin at n = 16");
  return tables;
}

TextTable to_text_table(const ComparedTable& table) {
  const Record& first = table.rows.front().paper;
  TextTable text{{"n", "error z⁺", "paper", "off by", "rate", "paper", "error z⁻", "paper",
                  "off by", "rate", "paper"}};
  if (is_pim(first)) text.header.insert(text.header.end(), {"iterations", "paper"});
  const bool both_errors = is_wave(first) && is_pim(first);
  if (both_errors) text.header.insert(text.header.end(), {"whole-step z⁺", "z⁻"});
  text.header.emplace_back("verdict");

  for (const ComparedRow& row : table.rows) {
    std::vector<std::string>& cells = text.rows.emplace_back(1, row.paper.text("n"));
    for (const int s : {0, 1}) {
      const Figure& error = row.error[s];
      const Figure& rate = row.rate[s];
      cells.insert(cells.end(),
                   {shown("{:.4e}", error.ours), shown("{:.4e}", error.printed, error.misprinted),
                    shown(is_wave(first) ? "{:+.1f}%" : "{:+.3f}%", 100 * error.deviation()),
                    shown("{:.2f}", rate.ours), shown("{:.2f}", rate.printed, rate.misprinted)});
    }
    if (is_pim(first)) {
      cells.push_back(shown("{:.2f}", row.iterations.ours));
      cells.push_back(shown("{:.2f}", row.iterations.printed));
    }
    if (both_errors) {
      cells.push_back(shown("{:.4e}", row.run.number("error_plus")));
      cells.push_back(shown("{:.4e}", row.run.number("error_minus")));
    }
    cells.emplace_back(row.verdict());
  }
  return text;
}

}  // namespace elsa
