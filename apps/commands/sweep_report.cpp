// What a sweep has found: on the terminal, in sweep.csv, and on its page.
#include <fmt/ranges.h>

#include <algorithm>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/commands/sweep.hpp"
#include "apps/pages/overlay.hpp"

namespace elsa {
namespace {

Notice outcome_of(const SweptRun& swept) {
  const auto count = [&](Judgement::Kind kind) {
    return std::ranges::count(swept.verdicts, kind, &Judgement::kind);
  };
  Notice item{Mood::good, "done", swept.label, swept.failure};
  if (exists(swept.folder / "index.html")) item.file = swept.folder.filename() / "index.html";
  const long met = count(Judgement::Kind::ok);
  const long missed = count(Judgement::Kind::missed);
  if (met + missed > 0) item.aside = fmt::format("{} of {} expected values met", met, met + missed);
  if (missed > 0) item.word = "missed";
  if (!swept.is_finished) item.word = swept.failure.empty() ? "not run" : "failed";
  if (item.word != "done") item.mood = Mood::bad;
  return item;
}

/// A row for each run: its values, then its last row and its summary if it has finished.
Table sweep_table(const Sweep& sweep) {
  const std::vector<SweptRun>& runs = sweep.runs;
  Table last;
  std::vector<std::string> columns;
  for (const SweptRun& swept : runs) {
    const Record& row =
        last.emplace_back(swept.is_finished ? StoredRun(swept.folder).last_row() : Record());
    add_new(columns, row.names());
  }
  Table table;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    Record& row = table.emplace_back();
    for (std::size_t k = 0; const Variation& variation : sweep.variations)
      row.add(variation.key, inert_cell(runs[i].numbers[k++]));
    row.add_from(last[i], columns);
  }
  return table;
}

/// Whether the earlier table has a result for values at which this one has none.
bool would_lose_row(const Sweep& sweep, const Table& table) {
  const auto has_result = [](const Record& row) {
    return row.has("time") && !row.text("time").empty();
  };
  return std::ranges::any_of(read_csv(sweep.folder / "sweep.csv"), [&](const Record& old) {
    return has_result(old) && std::ranges::none_of(table, [&](const Record& row) {
             return has_result(row) &&
                    std::ranges::all_of(sweep.variations, [&](const Variation& v) {
                      return old.has(v.key) && old.text(v.key) == row.text(v.key);
                    });
           });
  });
}

std::vector<std::string> names_of_keys(const Sweep& sweep) {
  std::vector<std::string> names(sweep.variations.size());
  std::ranges::transform(sweep.variations, names.begin(), &Variation::name);
  return names;
}

void print_columns(const Sweep& sweep, const Table& table, const std::vector<StoredRun>& runs) {
  TextTable text{names_of_keys(sweep)};
  text.header.insert(text.header.end(), sweep.columns.begin(), sweep.columns.end());
  for (const Record& row : table) {
    std::vector<std::string>& cells = text.rows.emplace_back();
    for (const Variation& variation : sweep.variations)
      cells.push_back(printable(row.text(variation.key)));
    for (const std::string& name : sweep.columns) {
      const std::optional<double> value = row.has(name) ? row.maybe(name) : std::nullopt;
      cells.push_back(value ? runs[text.rows.size() - 1].shown(name, *value, "{:.5g}") : "");
    }
  }
  fmt::print("\n{}\n", to_markdown(text));
}

void write_sweep_page(const Sweep& sweep, const std::vector<LabelledRun>& finished,
                      const Table& table, const std::vector<StoredRun>& runs) {
  Page page(fmt::format("{}: a sweep of {}", sweep.title, fmt::join(names_of_keys(sweep), " and ")),
            sweep.folder);
  page.comment(sweep.comment);
  for (const std::string& text : warnings_of(finished)) page.warning("Warning: " + text + ".");
  std::vector<Notice> outcomes;
  const std::string root = sweep.finding + sweep.failure;
  if (!root.empty()) outcomes.push_back({Mood::neutral, "root", root});
  std::ranges::transform(sweep.runs, std::back_inserter(outcomes), outcome_of);
  page.outcomes(outcomes);
  page.link("sweep.csv", "The last row of each run, as CSV");
  if (!sweep.request.no_pictures) {
    try_to_draw([&] {
      if (sweep.variations.size() == 2) add_maps(page, table, names_of_keys(sweep), sweep.columns);
      add_profiles(page, finished);
      add_trends(page, table, runs, names_of_keys(sweep));
      add_histories(page, finished);
    });
  }
  page.write();
}

}  // namespace

void report_sweep(Sweep& sweep) {
  std::vector<LabelledRun> finished;
  std::vector<Judgement> verdicts;
  std::vector<StoredRun> runs;
  for (SweptRun& swept : sweep.runs) {
    runs.emplace_back(swept.folder);
    if (!swept.is_finished) continue;
    finished.push_back({swept.label, StoredRun(swept.folder)});
    swept.verdicts = judge(StoredRun(swept.folder));
    for (const Judgement& verdict : swept.verdicts) {
      if (verdict.kind == Judgement::Kind::missed)
        fmt::print("missed  {}\n",
                   printable(fmt::format("{}: {}", swept.label, verdict.sentence())));
      verdicts.push_back(verdict);
    }
  }
  for (const std::string& text : warnings_of(finished)) say("warning: " + text);
  const char* going_on = "The same command, without --overwrite, goes on";
  const Table table = sweep_table(sweep);
  const std::size_t unfinished = sweep.runs.size() - finished.size();
  if (exists(sweep.folder / "sweep.csv") &&
      (is_interrupted() || (unfinished > 0 && would_lose_row(sweep, table))))
    throw std::runtime_error(
        fmt::format("{}, so the earlier table and page stay. {}",
                    is_interrupted() ? "interrupted" : "a run has failed to replace an earlier one",
                    is_interrupted() ? going_on : "Its reason stands above"));
  write_file(sweep.folder / "sweep.csv", to_csv(table));
  if (!sweep.columns.empty()) print_columns(sweep, table, runs);
  write_sweep_page(sweep, finished, table, runs);
  if (!sweep.finding.empty()) fmt::print("{}\n", printable(sweep.finding));
  fmt::print("open {}\n", (sweep.folder / "index.html").string());

  if (is_interrupted())
    throw std::runtime_error(
        fmt::format("interrupted, with {} runs finished. {}", finished.size(), going_on));
  if (unfinished > 0)
    throw std::runtime_error(
        fmt::format("{} of {} runs did not finish", unfinished, sweep.runs.size()));
  if (!sweep.failure.empty()) throw std::runtime_error(sweep.failure);
  if (sweep.request.check) check_verdicts(verdicts);
}

}  // namespace elsa
