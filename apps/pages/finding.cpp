#include "apps/pages/finding.hpp"

#include <fmt/format.h>

#include "apps/base/text.hpp"

namespace elsa {
namespace {

std::string verdict(const Finding& finding) {
  return (finding.agrees ? "We agree. " : "We differ. ") + finding.measured;
}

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

void add_finding(Page& page, const Finding& finding) {
  page.plots(finding.plots);
  if (!finding.table.rows.empty()) page.table(finding.table);
  page.definitions({{"What to see", finding.see},
                    {"The paper", finding.claim},
                    {"This run", verdict(finding)},
                    {"Made by", finding.command}});
}

std::string to_text(const Finding& finding) {
  std::string text =
      fmt::format("### {}\n\n", finding.title) + wrapped("The claim: " + finding.claim);
  if (!finding.table.rows.empty()) text += to_markdown(finding.table) + '\n';
  return text + wrapped(verdict(finding));
}

}  // namespace elsa
