// `elsa example`: lists the examples, or prints one.
#include <fmt/format.h>

#include <algorithm>

#include "apps/base/text.hpp"
#include "apps/case/entry.hpp"
#include "apps/commands/commands.hpp"

namespace elsa {

void example_command(const std::string& name) {
  std::vector<std::string> known;
  for (const auto& [path, text] : embedded_files()) {
    if (!path.starts_with("examples/")) continue;
    known.push_back(Path(path).stem().string());
    if (name.empty())
      fmt::print("{:<18} {}\n", known.back(), parse_document(text, path).at("title").as_text());
    if (name == known.back()) fmt::print("{}", text);
  }
  if (name.empty() || std::ranges::count(known, name) > 0) return;
  throw std::invalid_argument(
      fmt::format("there is no example {}. {}", in_quotes(name), suggestion(name, known)));
}

}  // namespace elsa
