// The part of the bench that measures what a run's page costs.
#include <fmt/format.h>

#include "apps/base/embedded.hpp"
#include "apps/base/text_table.hpp"
#include "apps/paper/bench/bench.hpp"
#include "apps/store/folder.hpp"

namespace elsa {
namespace {

double page_megabytes(const Path& folder) {
  auto bytes = file_size(folder / "index.html");
  for (const auto& entry : std::filesystem::directory_iterator(folder / picture_folder))
    bytes += entry.file_size();
  return static_cast<double>(bytes) / 1e6;
}

}  // namespace

std::string bench_pages(const Bench& bench) {
  TextTable table{{"example", "no pictures", "with its page", "allowed", "size of the page"}};
  for (const auto& [path, text] : embedded_files()) {
    if (!path.starts_with("examples/")) continue;
    const Path file = bench.folder / Path(path).filename();
    write_file(file, text);
    const Table runs = in_turn({[&] { return bench.run_case(file, {"--no-pictures"}); },
                                [&] { return bench.run_case(file, {}); }},
                               1);
    const double bare = runs[0].number("wall");
    table.rows.push_back({file.stem(), seconds(bare), seconds(runs[1].number("wall")),
                          seconds(1.25 * bare + 1),
                          fmt::format("{:.1f} MB", page_megabytes(bench.folder / "run"))});
  }
  return "### What a page costs\n\nEach example once without pictures and once with. It may take a "
         "quarter longer, and one second.\n\n" +
         to_markdown(table);
}

}  // namespace elsa
