// A table for people, as Markdown (which reads well on a terminal too), LaTeX or HTML.
#pragma once

#include <string>
#include <vector>

namespace elsa {

struct TextTable {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows = {};
};

std::string to_markdown(const TextTable& table);
std::string to_latex(const TextTable& table);
std::string to_html(const TextTable& table);

/// Plain text, with the symbols of our tables, as LaTeX.
std::string latex_text(const std::string& text);

}  // namespace elsa
