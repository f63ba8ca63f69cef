// The parts of the bench that measure what a user waits for besides a run: the build and the page.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>

#include "apps/base/files.hpp"
#include "apps/base/process.hpp"
#include "apps/paper/bench/bench.hpp"
#include "apps/store/folder.hpp"

namespace elsa {
namespace {

double seconds_of(const std::vector<std::string>& words) {
  const ProcessResult result = run_process(words);
  if (!result.succeeded) throw std::runtime_error(fmt::format("{} failed", fmt::join(words, " ")));
  return result.seconds;
}

double page_megabytes(const Path& folder) {
  auto bytes = file_size(folder / "index.html");
  for (const auto& entry : std::filesystem::directory_iterator(folder / picture_folder))
    bytes += entry.file_size();
  return static_cast<double>(bytes) / 1e6;
}

}  // namespace

std::string bench_build(const Bench& bench) {
  unsetenv("MAKEFLAGS");  // this is a build of its own
  const Path scratch = bench.folder / "scratch";
  remove_all(scratch);
  const std::string where = "BUILD=" + scratch.string();
  const double tables = seconds_of({"make", "tables", "N=32", where});
  const double rest = seconds_of({"make", where});
  remove(scratch / "obj/mhd/forms.o");
  const double again = seconds_of({"make", where});
  remove_all(scratch);
  return fmt::format(
      "### Building\n\nFrom a clean tree `make tables N=32` took {}. `make` then took {} for the "
      "other programs. Compiling `mhd/forms.cpp` again and linking them all took {}.\n",
      seconds(tables), seconds(rest), seconds(again));
}

std::string bench_pages(const Bench& bench) {
  const Path elsa = bench.programs / "elsa";
  const Path out = bench.folder / "run";
  TextTable table{{"example", "no pictures", "with its page", "allowed", "size of the page"}};
  for (const auto& [path, text] : embedded_files()) {
    if (!path.starts_with("examples/")) continue;
    const Path file = bench.folder / Path(path).filename();
    write_file(file, text);
    const double bare =
        seconds_of({elsa, "run", file, "--overwrite", "--out", out, "--no-pictures"});
    const double with_page = seconds_of({elsa, "run", file, "--overwrite", "--out", out});
    table.rows.push_back({file.stem(), seconds(bare), seconds(with_page), seconds(1.25 * bare + 1),
                          fmt::format("{:.1f} MB", page_megabytes(out))});
  }
  return "### What a page costs\n\nEach example once without pictures and once with. It may take a "
         "quarter longer, and one second.\n\n" +
         to_markdown(table);
}

}  // namespace elsa
