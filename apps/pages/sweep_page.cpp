#include "apps/pages/sweep_page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apps/base/program.hpp"

namespace elsa {
namespace {

Outcomes::Item outcome_of(const SweptRun& swept) {
  const auto count = [&](Judgement::Kind kind) {
    return std::ranges::count(swept.verdicts, kind, &Judgement::kind);
  };
  Outcomes::Item item{Outcomes::Mood::good, "done", swept.label, swept.failure};
  if (exists(swept.folder / "index.html")) item.file = swept.folder.filename() / "index.html";
  const long met = count(Judgement::Kind::ok);
  const long missed = count(Judgement::Kind::missed);
  if (met + missed > 0) item.aside = fmt::format("{} of {} expected values met", met, met + missed);
  if (missed > 0) item.word = "missed";
  if (!swept.is_finished) item.word = swept.failure.empty() ? "not run" : "failed";
  if (item.word != "done") item.mood = Outcomes::Mood::bad;
  return item;
}

}  // namespace

Table sweep_table(const Variation& variation, const std::vector<SweptRun>& runs) {
  Table last;
  std::vector<std::string> columns;
  for (const SweptRun& swept : runs) {
    const Record& row = last.emplace_back(
        swept.is_finished ? StoredRun(swept.folder).ending(history_file).at(0) : Record());
    std::ranges::copy_if(row.names(), std::back_inserter(columns), [&](const std::string& name) {
      return std::ranges::count(columns, name) == 0;
    });
  }
  Table table;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    Record& row = table.emplace_back().add(variation.key, inert_cell(runs[i].number));
    for (const std::string& name : columns)
      row.add(name, last[i].has(name) ? last[i].text(name) : "");
  }
  return table;
}

std::vector<LabelledRun> finished_runs(const std::vector<SweptRun>& runs) {
  std::vector<LabelledRun> finished;
  for (const SweptRun& swept : runs) {
    if (swept.is_finished) finished.push_back({swept.label, StoredRun(swept.folder)});
  }
  return finished;
}

void write_sweep_page(const std::string& title, const std::string& comment,
                      const std::string& finding, const Variation& variation,
                      const std::vector<SweptRun>& runs, const Path& folder, bool has_pictures) {
  const std::vector<LabelledRun> finished = finished_runs(runs);
  Page page(fmt::format("{}: a sweep of {}", title, variation.name()), folder);
  page.comment(comment);
  for (const std::string& text : warnings_of(finished)) page.warning("Warning: " + text + ".");
  Outcomes outcomes;
  if (!finding.empty()) outcomes.items.push_back({Outcomes::Mood::neutral, "root", finding});
  std::ranges::transform(runs, std::back_inserter(outcomes.items), outcome_of);
  page.outcomes(outcomes);
  page.link("sweep.csv", "The last row of each run, as CSV");
  make_folder(folder / picture_folder);
  if (has_pictures) {
    try_to_draw([&] {
      add_profiles(page, finished);
      add_trends(page, sweep_table(variation, runs), variation.name());
      add_histories(page, finished);
    });
  }
  page.write();
}

}  // namespace elsa
