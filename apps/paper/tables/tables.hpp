// `make tables`: our runs beside the paper's rows, and the verdict on each.
#pragma once

#include <array>

#include "apps/base/csv.hpp"
#include "apps/base/text.hpp"

namespace elsa {

/// An error, its rate from the row above, or the iterations in a step.
struct Figure {
  std::optional<double> ours;
  std::optional<double> printed;
  std::optional<double> reference;  ///< the printed value, or the right one if that is a misprint
  bool misprinted = false;

  [[nodiscard]] double deviation() const { return ours.value_or(0) / reference.value_or(1) - 1; }
};

struct ComparedRow {
  Record paper;
  Record run;
  std::array<Figure, 2> error = {};  ///< of z⁺ and z⁻
  std::array<Figure, 2> rate = {};
  Figure iterations = {};
  bool judged = true;
  bool agrees = true;

  [[nodiscard]] std::string verdict() const {
    if (!judged) return "not judged";
    return agrees ? "ok" : "OFF";
  }
};

/// One test, scheme and B₀, for growing n.
struct ComparedTable {
  std::string title;
  std::string command;
  std::vector<ComparedRow> rows = {};
  std::vector<std::string> remarks = {};
};

/// The name of a row's make target, and of the file that holds its run.
std::string run_name(const Record& paper_row);

/// `above` is the row with half the n, if there is one.
ComparedRow compare_row(const Record& paper_row, const Record& run, const ComparedRow* above);

/// Reads the runs of the paper's rows up to largest_n.
std::vector<ComparedTable> compare_with_paper(const Path& runs, int largest_n);

TextTable to_text_table(const ComparedTable& table);

/// Prints the tables, and writes tables.md, tables.tex and tables.csv into the folder. Throws
/// std::runtime_error afterwards if a row is off.
void report_tables(const Path& runs, int largest_n, const Path& folder);

/// "All 36 judged rows agree…", or which do not.
std::string tables_verdict(const std::vector<ComparedTable>& tables);

/// The processor, its cores and the memory.
std::string describe_machine();

}  // namespace elsa
