#include "apps/store/verdicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/output/columns.hpp"
#include "apps/output/selection.hpp"

namespace elsa {
namespace {

/// What a table has for a selection, or why it has nothing.
struct Gathered {
  Track track;
  std::string obstacle;
};

/// Each table is read once, whatever the number of selections.
template <class Item>
std::vector<Gathered> gather(const std::vector<Item>& selections, const StoredRun& run) {
  const Case& c = run.as_run();
  std::vector<Gathered> all(selections.size());
  std::map<std::string, std::vector<std::size_t>> readers;
  for (std::size_t k = 0; k < all.size(); ++k) readers[selections[k].table].push_back(k);
  for (const auto& reader : readers) {
    const std::string file = reader.first + ".csv";
    Table rows;  // of one time
    const auto hand_out = [&](bool is_last) {
      for (const std::size_t k : reader.second) {
        const Selection& s = selections[k];
        try {
          if (rows.empty()) refuse_table(s.table, c);
          if (all[k].obstacle.empty() && (is_last || s.during || s.follows_steps()))
            follow(s, rows, c, all[k].track);
        } catch (const std::runtime_error& reason) {
          all[k].obstacle = reason.what();
        }
      }
      rows.clear();
    };
    const auto add = [&](const Record& row) {
      if (!rows.empty() && row.has("time") && row.text("time") != rows[0].text("time"))
        hand_out(false);
      rows.push_back(row);
    };
    if (run.has(file)) for_each_row(run.folder() / file, add);
    hand_out(true);
  }
  return all;
}

double number_in(const Gathered& gathered, const Selection& s, const StoredRun& run) {
  if (!gathered.obstacle.empty()) throw std::runtime_error(gathered.obstacle);
  return reduce(s, gathered.track, run.as_run().time, run.checkpoint().state.history.now().t);
}

/// Other settings of the case may give it a column of Elsa's, but not one that is misspelt.
bool is_misspelt(const Expectation& e, const Gathered& gathered) {
  const std::vector<std::string> words = split(gathered.obstacle, '"');
  return gathered.obstacle.starts_with("there is no column") && e.formula &&
         name_of_column(words.at(1)).title == words[1];
}

std::string subject_of(const Expectation& e, bool marches) {
  std::string text =
      e.take == Take::last ? e.column : fmt::format("{} of {}", name_of(e.take), e.column);
  if (e.probe > 0) text += fmt::format(" at probe {}", e.probe);
  if (e.minus_probe > 0) text += fmt::format(" less that at probe {}", e.minus_probe);
  const bool is_one_point = e.table.starts_with("line-") && e.take == Take::last;
  if (e.table != "history" && e.probe == 0)
    text += (is_one_point ? " at the last point of " : " in ") + e.table;
  if (!e.during) return e.take == Take::last && marches ? text + " at the end" : text;
  const auto [from, to] = *e.during;
  return text + (from == to ? fmt::format(" at t = {:.12g}", from)
                            : fmt::format(" from t = {:.12g} to {:.12g}", from, to));
}

Judgement judge(const Expectation& e, Gathered gathered, const StoredRun& run) {
  Judgement verdict{Judgement::Kind::skipped, subject_of(e, run.as_run().marches()),
                    e.skipped_because, "", e.source};
  if (!e.skipped_because.empty() && is_misspelt(e, gathered))
    return {Judgement::Kind::missed, verdict.subject, gathered.obstacle};
  if (!e.skipped_because.empty()) return verdict;
  for (Reading& reading : gathered.track) {
    if (!e.value && e.take == Take::max)
      reading.value = std::abs(reading.value);  // its size is bounded
  }
  verdict.kind = Judgement::Kind::missed;
  verdict.expected = e.value ? fmt::format("{:.8g} within {:g}%", *e.value, 100 * e.bound)
                             : fmt::format("at most {:.3g} in size", e.bound);
  try {
    const double found = number_in(gathered, e, run);
    const double error = e.value ? found / *e.value - 1 : found;
    verdict.found = e.value ? fmt::format("{:.6g} ({:+.3f}%)", found, 100 * error)
                            : fmt::format("{:.3g}", found);
    if (std::abs(error) <= e.bound) verdict.kind = Judgement::Kind::ok;
  } catch (const std::runtime_error& reason) {
    verdict.found = reason.what();
  }
  return verdict;
}

}  // namespace

std::string Judgement::word() const {
  constexpr std::array words{"ok", "missed", "skipped"};
  return words.at(static_cast<int>(kind));
}

std::string Judgement::sentence() const {
  return fmt::format("{}: {}{}{}", subject, found, expected.empty() ? "" : "; expected ", expected);
}

std::vector<Judgement> judge(const StoredRun& run) {
  const std::vector<Expectation>& expectations = run.as_run().expectations;
  std::vector<Judgement> verdicts;
  for (const Gathered& gathered : gather(expectations, run))
    verdicts.push_back(judge(expectations[verdicts.size()], gathered, run));
  return verdicts;
}

Record summary_of(const StoredRun& run) {
  Record row;
  for (const Gathered& gathered : gather(run.as_run().output.summary, run)) {
    const Selection& s = run.as_run().output.summary[row.names().size()];
    try {
      row.add(s.name, number_in(gathered, s, run));
    } catch (const std::runtime_error& reason) {
      row.add(s.name, "");
      note(fmt::format("the summary has no {}: {}", in_quotes(s.name), reason.what()));
    }
  }
  return row;
}

void check_verdicts(const std::vector<Judgement>& verdicts) {
  const auto misses = std::ranges::count(verdicts, Judgement::Kind::missed, &Judgement::kind);
  const auto checked = misses + std::ranges::count(verdicts, Judgement::Kind::ok, &Judgement::kind);
  if (checked == 0) throw std::runtime_error("nothing was checked, since no [[expect]] applies");
  if (misses > 0)
    throw std::runtime_error(fmt::format("{} of {} expected values missed", misses, checked));
}

}  // namespace elsa
