// `make gallery`: the example cases on one page, each beside what it expects.
#include <fmt/format.h>

#include "apps/pages/overlay.hpp"
#include "apps/pages/run_page.hpp"
#include "apps/paper/report/report.hpp"
#include "apps/store/folder.hpp"

namespace elsa {
namespace {

void add_example(Page& page, const Case& c, const std::string& name) {
  page.heading(c.title);
  page.comment(c.comment);
  page.code(fmt::format("elsa example {0} > {0}.toml && elsa run {0}.toml", name));
}

void add_pictures(Page& page, const Case& c, const Path& folder, const std::string& run) {
  const Path pictures = Path(run) / picture_folder;
  if (!c.modes) page.viewer(pictures);
  std::vector<Image> images;
  for (const char* name : {"modes.svg", "mode-1-temperature.png", "mode-1-vorticity.png",
                           "mode-1-current.png", "spectrum.svg", "spectrum-times.svg"}) {
    if (exists(folder / pictures / name)) images.push_back({pictures / name, Path(name).stem()});
  }
  if (!images.empty()) page.images(images);
}

}  // namespace

void report_gallery(const Path& folder, const std::vector<std::string>& runs) {
  Page page("Elsa: a gallery of flows", folder);
  page.paragraph(
      "The reference values are exact solutions, our own spectral and eigenvalue computations, and "
      "the figures of Botella and Peyret (1998) and of Schäfer and Turek (1996) as public "
      "repositories transcribe them; we have not opened those two papers. A run's name ends in "
      "what was changed, such as the Hartmann number.");
  TextTable table{{"run", "quantity", "Elsa", "expected", "verdict"}};
  std::vector<Judgement> all;
  for (const std::string& run : runs) {
    if (run.ends_with("_sweep")) {
      page.images(
          {{fmt::format("{}/{}/sweep-1.svg", run, picture_folder), "The first plot of the sweep"}});
      page.link(run + "/index.html", "The page of this sweep");
      continue;
    }
    const StoredRun stored(folder / run);
    const Case& c = stored.as_run();
    const bool is_example = run.find('_') == std::string::npos;
    const std::vector<std::string> warnings = warnings_of({{run, stored}});
    if (is_example) add_example(page, c, run);
    if (is_example || !warnings.empty() || c.problem.heat) add_pictures(page, c, folder, run);
    std::vector<Judgement> verdicts = judge(stored);
    std::erase_if(verdicts, [](const Judgement& verdict) {
      return verdict.kind == Judgement::Kind::skipped;
    });
    std::vector<Notice> outcomes = outcomes_of(verdicts);
    outcomes.insert(outcomes.begin(),
                    {Mood::neutral, "run", run, describe_run(stored), run + "/index.html"});
    page.outcomes(outcomes);
    for (const std::string& text : warnings) page.warning("Warning: " + text + ".");
    for (const Judgement& verdict : verdicts) {
      table.rows.push_back({run, verdict.subject, verdict.found, verdict.expected, verdict.word()});
      all.push_back(verdict);
    }
  }
  page.write();
  write_file(folder / "gallery.md", to_markdown(table));
  fmt::print("{}\nThe gallery is {}\n", to_markdown(table), (folder / "index.html").string());
  check_verdicts(all);
}

}  // namespace elsa
