#include "apps/base/text_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "apps/base/text.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// In columns of a terminal: what fmt does not pad of a field as wide as the text has bytes.
std::size_t width(const std::string& text) {
  return 2 * text.size() - fmt::formatted_size("{:{}}", text, text.size());
}

}  // namespace

std::string to_markdown(const TextTable& table) {
  std::vector<std::size_t> widths(table.header.size(), 2);
  const auto widen = [&](const std::vector<std::string>& row) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width(row[i]));
  };
  widen(table.header);
  std::ranges::for_each(table.rows, widen);

  const auto line = [&](const std::vector<std::string>& row) {
    std::string text = "|";
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += fmt::format(" {:>{}} |", row[i], widths[i]);
    }
    return text + '\n';
  };
  std::string text = line(table.header) + '|';
  for (const std::size_t w : widths) text += std::string(w + 1, '-') + ":|";
  text += '\n';
  for (const std::vector<std::string>& row : table.rows) text += line(row);
  return text;
}

std::string latex_text(const std::string& text) {
  static const std::vector<std::pair<std::string, std::string>> spellings{
      {"%", "\\%"},  {"_", "\\_"},  {"⁺", "$^+$"},
      {"⁻", "$^-$"}, {"₀", "$_0$"}, {"†", "$^\\dagger$"}};
  std::string result = text;
  for (const auto& [plain, latex] : spellings) result = replace_all(result, plain, latex);
  return result;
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

std::string to_html(const TextTable& table) {
  const auto line = [](const std::vector<std::string>& row, const char* tag) {
    std::string text = "<tr>";
    for (const std::string& cell : row)
      text += fmt::format("<{0}>{1}</{0}>", tag, escape_xml(cell));
    return text + "</tr>\n";
  };
  std::string text = "<div class=\"table\"><table>\n" + line(table.header, "th");
  for (const std::vector<std::string>& row : table.rows) text += line(row, "td");
  return text + "</table></div>\n";
}

}  // namespace elsa
