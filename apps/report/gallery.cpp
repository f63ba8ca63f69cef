#include "apps/report/gallery.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/common/embedded.hpp"
#include "apps/common/text.hpp"
#include "apps/output/folder.hpp"
#include "apps/output/page.hpp"

namespace elsa {
namespace {

/// A run is named after its example, with _variant added if a value is changed.
std::string example_of(const Record& benchmark) { return split(benchmark.text("run"), '_')[0]; }

/// The comment at the top of an example.
std::string description(const std::string& example) {
  std::string text;
  for (const std::string& line : split(embedded("examples/" + example + ".toml"), '\n')) {
    if (!line.starts_with('#')) break;
    text += line.substr(1);
  }
  return text;
}

/// Beside a reference of zero the tolerance is absolute, and otherwise relative.
std::vector<std::string> compare(const Record& benchmark, const Path& folder) {
  const double ours = measure_quantity(folder / benchmark.text("run"), benchmark.text("quantity"));
  std::vector<std::string> cells{benchmark.text("run"),
                                 benchmark.text("quantity"),
                                 fmt::format("{:.6g}", ours),
                                 benchmark.text("reference"),
                                 "",
                                 "",
                                 "-"};
  const std::optional<double> reference = benchmark.maybe("reference");
  if (!reference) return cells;
  const double deviation = *reference == 0 ? ours : ours / *reference - 1;
  if (*reference != 0) cells[4] = fmt::format("{:+.3f}%", 100 * deviation);
  if (const std::optional<double> tolerance = benchmark.maybe("tolerance")) {
    cells[5] =
        *reference == 0 ? fmt::format("{:g}", *tolerance) : fmt::format("{:g}%", 100 * *tolerance);
    cells[6] = std::abs(deviation) <= *tolerance ? "ok" : "OFF";
  }
  return cells;
}

void add_film(Page& page, const Path& folder, const std::string& run, const Case& c) {
  const Checkpoint checkpoint = decode_checkpoint(read_file(RunFolder(folder / run).checkpoint()));
  page.film(film_of_run(folder / run, checkpoint.state.output_times, c.problem.mesh, run + "/"));
}

void add_example(Page& page, const Path& folder, const std::string& example,
                 const TextTable& values) {
  const Case c = read_case(folder / example / case_copy, {});
  page.heading(c.title);
  page.paragraph(description(example));
  const bool is_trial = example == "gradient-force";  // there the flow to look at is the wrong one
  if (is_trial)
    page.paragraph("The pictures show the false flow that Taylor-Hood elements make of it.");
  add_film(page, folder, is_trial ? example + "_taylor-hood" : example, c);
  page.table(values);

  std::string costs = fmt::format("elsa example {0} > {0}.toml && elsa run {0}.toml\n", example);
  std::vector<std::string> shown;
  for (const std::vector<std::string>& row : values.rows) {
    if (std::ranges::count(shown, row[0]) > 0) continue;
    shown.push_back(row[0]);
    for (const std::string& line : split(read_file(folder / (row[0] + ".txt")), '\n')) {
      if (line.find("triangles") != std::string::npos)
        costs += fmt::format("\n{}: {}\n", row[0], line);
      if (line.find("iterations") != std::string::npos) costs += fmt::format("  {}\n", line);
    }
  }
  page.code(costs);
  page.link(example + "/index.html", "The history, the profiles and the case of this run");
}

}  // namespace

void report_gallery(const Path& folder) {
  Page page("Elsa: a gallery of flows", folder);
  page.paragraph(
      "The reference values are exact solutions, our own spectral and eigenvalue computations, and "
      "the figures of Botella and Peyret (1998) and of Schäfer and Turek (1996) as public "
      "repositories transcribe them; we have not opened those two papers. notes/gallery.md says "
      "which is which. A run's name ends in what was changed, such as the Hartmann number.");
  const Table benchmarks = parse_csv(embedded("benchmarks.csv"));
  TextTable all{{"run", "quantity", "Elsa", "reference", "off by", "allowed", "verdict"}};
  TextTable values = all;
  for (std::size_t i = 0; i < benchmarks.size(); ++i) {
    values.rows.push_back(all.rows.emplace_back(compare(benchmarks[i], folder)));
    if (i + 1 < benchmarks.size() && example_of(benchmarks[i + 1]) == example_of(benchmarks[i]))
      continue;
    add_example(page, folder, example_of(benchmarks[i]), values);
    values.rows.clear();
  }
  page.write();
  write_file(folder / "gallery.md", to_markdown(all));
  fmt::print("{}\nThe gallery is {}\n", to_markdown(all), (folder / "index.html").string());
  if (std::ranges::any_of(
          all.rows, [](const std::vector<std::string>& row) { return row.back() == "OFF"; })) {
    throw std::runtime_error("a value differs from its reference");
  }
}

}  // namespace elsa
