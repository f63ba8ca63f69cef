#include "apps/paper/tables/tables.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <thread>

#include "apps/base/memory.hpp"

namespace elsa {
namespace {

std::vector<ComparedRow> all_rows(const std::vector<ComparedTable>& tables) {
  std::vector<ComparedRow> rows;
  for (const ComparedTable& table : tables)
    rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  return rows;
}

bool is_off(const ComparedRow& row) { return row.judged && !row.agrees; }

std::string describe_cost(const std::vector<ComparedRow>& rows) {
  double seconds = 0;
  double bytes = 0;
  for (const ComparedRow& row : rows) {
    seconds += row.run.number("seconds");
    bytes = std::max(bytes, row.run.number("peak_bytes"));
  }
  return fmt::format(
      "{} runs with the {} solver on {} thread(s) took {:.0f} s together, and at most {:.0f} MB.\n"
      "This machine: {}.\n",
      rows.size(), rows[0].run.text("solver"), rows[0].run.text("threads"), seconds, bytes / 1e6,
      describe_machine());
}

std::string markdown(const std::vector<ComparedTable>& tables) {
  std::string text = "The paper's tables, and what our runs make of them:\n\n";
  for (const ComparedTable& table : tables) {
    const auto judged = std::ranges::count_if(table.rows, &ComparedRow::judged);
    const auto off = std::ranges::count_if(table.rows, is_off);
    text += fmt::format("- {}: {}\n", table.title,
                        judged == 0
                            ? "not judged"
                            : fmt::format("{} of {} rows agree", judged - off, table.rows.size()));
  }
  text += '\n';
  for (const ComparedTable& table : tables) {
    text += fmt::format("### {}\n\n{}\n", table.title, to_markdown(to_text_table(table)));
    for (const std::string& remark : table.remarks) text += remark + "\n\n";
  }
  return text + describe_cost(all_rows(tables)) + '\n' + tables_verdict(tables) + '\n';
}

/// Plain text, with the symbols of our tables, as LaTeX.
std::string latex_text(std::string text) {
  static const std::vector<std::pair<std::string, std::string>> spellings{
      {"%", "\\%"},  {"_", "\\_"},  {"⁺", "$^+$"},
      {"⁻", "$^-$"}, {"₀", "$_0$"}, {"†", "$^\\dagger$"}};
  for (const auto& [plain, latex] : spellings) text = replace_all(text, plain, latex);
  return text;
}

std::string to_latex(const TextTable& table) {
  const auto line = [](const std::vector<std::string>& row) {
    return latex_text(fmt::format("{} \\\\\n", fmt::join(row, " & ")));
  };
  std::string text = fmt::format("\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n",
                                 std::string(table.header.size(), 'r'), line(table.header));
  for (const std::vector<std::string>& row : table.rows) text += line(row);
  return text + "\\hline\n\\end{tabular}\n";
}

std::string latex(const std::vector<ComparedTable>& tables) {
  std::string text = "% To \\input into a document that uses the graphicx package.\n";
  for (const ComparedTable& table : tables) {
    const std::string caption = fmt::format("{}. {}", table.title, fmt::join(table.remarks, " "));
    text += fmt::format(
        "\\begin{{table}}[htbp]\n\\caption{{{}}}\n\\resizebox{{\\linewidth}}{{!}}{{%\n{}}}\n"
        "\\end{{table}}\n\n",
        latex_text(caption), to_latex(to_text_table(table)));
  }
  return text;
}

Record csv_row(const ComparedRow& row) {
  Record r;
  for (const char* key : {"test", "scheme", "b0x", "b0y", "n"}) r.add(key, row.paper.text(key));
  const std::vector<std::pair<std::string, Figure>> figures{{"error_plus", row.error[0]},
                                                            {"rate_plus", row.rate[0]},
                                                            {"error_minus", row.error[1]},
                                                            {"rate_minus", row.rate[1]},
                                                            {"iterations", row.iterations}};
  for (const auto& [name, figure] : figures) r.add(name, figure.ours);
  for (const auto& [name, figure] : figures) r.add("paper_" + name, row.paper.text(name));
  r.add("deviation_plus", row.error[0].deviation())
      .add("deviation_minus", row.error[1].deviation());
  r.add("whole_error_plus", row.run.text("error_plus"));
  r.add("whole_error_minus", row.run.text("error_minus"));
  for (const char* key : {"solver", "seconds", "peak_bytes"}) r.add(key, row.run.text(key));
  r.add("verdict", row.verdict());
  return r;
}

}  // namespace

std::string describe_machine() {
  std::string processor = "an unnamed processor";
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) processor = line.substr(line.find(':') + 2);
  }
  return fmt::format("{}, {} cores, {:.0f} GB", processor, std::thread::hardware_concurrency(),
                     physical_memory() / 1e9);
}

std::string tables_verdict(const std::vector<ComparedTable>& tables) {
  const std::vector<ComparedRow> rows = all_rows(tables);
  const auto judged = std::ranges::count_if(rows, &ComparedRow::judged);
  const auto off = std::ranges::count_if(rows, is_off);
  return fmt::format(
      "Verdict: {} The bounds are 0.05% in the errors and 0.25 in the iterations for Hartmann "
      "flow. For the wave they are 3% in the errors (25% below n = 64) and 10% in the iterations.",
      off == 0 ? fmt::format("all {} judged rows agree with the paper.", judged)
               : fmt::format("{} of {} judged rows are OFF.", off, judged));
}

void report_tables(const Path& runs, int largest_n, const Path& folder) {
  const std::vector<ComparedTable> tables = compare_with_paper(runs, largest_n);
  const std::vector<ComparedRow> rows = all_rows(tables);
  Table csv;
  for (const ComparedRow& row : rows) csv.push_back(csv_row(row));
  const std::string text = markdown(tables);

  make_folder(folder);
  write_file(folder / "tables.md", text);
  write_file(folder / "tables.tex", latex(tables));
  write_file(folder / "tables.csv", to_csv(csv));
  fmt::print("{}", text);
  if (std::ranges::any_of(rows, is_off)) throw std::runtime_error("a row differs from the paper's");
}

}  // namespace elsa
