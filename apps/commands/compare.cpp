// `elsa compare`: lays runs that exist over one another.
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "apps/base/program.hpp"
#include "apps/case/entry.hpp"
#include "apps/commands/commands.hpp"
#include "apps/pages/overlay.hpp"

namespace elsa {
namespace {

using Settings = std::map<std::string, std::string>;

std::string value_text(const Entry& entry) {
  if (entry.kind == Entry::Kind::number) return fmt::format("{}", entry.number);
  if (entry.kind != Entry::Kind::list && entry.kind != Entry::Kind::table) return entry.text;
  std::vector<std::string> items;
  std::ranges::transform(entry.children, std::back_inserter(items), value_text);
  return fmt::format("[{}]", fmt::join(items, ", "));
}

void collect(const Entry& table, Settings& settings) {
  for (const Entry& entry : table.children) {
    if (entry.kind == Entry::Kind::table) {
      collect(entry, settings);
    } else if (entry.path != "expect") {
      settings[entry.path] = value_text(entry);
    }
  }
}

Settings settings_of(const Path& folder) {
  if (!exists(folder / "history.csv"))
    throw std::invalid_argument(folder.string() +
                                " is not the folder of a run: it has no history.csv");
  if (std::ranges::count(read_csv_header(folder / "history.csv"), "time") == 0)
    throw std::invalid_argument((folder / "history.csv").string() +
                                " has no column time. Save it with commas between the columns");
  Settings settings;
  if (const StoredRun run(folder); run.has(case_copy))
    collect(parse_document(run.case_text(), (folder / case_copy).string()), settings);
  return settings;
}

/// What sets each run apart, such as "Ha = 10". Nothing if that is too long to say, or not enough.
std::vector<std::string> differences(const std::vector<Settings>& all) {
  std::map<Settings::value_type, std::size_t> runs_with;
  for (const Settings& settings : all) {
    for (const auto& setting : settings) ++runs_with[setting];
  }
  std::set<std::string> keys;
  for (const auto& [setting, count] : runs_with) {
    if (setting.first != "title" && count < all.size()) keys.insert(setting.first);
  }
  std::vector<std::string> labels;
  for (const Settings& settings : all) {
    std::string label;
    for (const std::string& key : keys)
      label += fmt::format("{}{} = {}", label.empty() ? "" : ", ", key.substr(key.rfind('.') + 1),
                           settings.contains(key) ? settings.at(key) : "default");
    if (label.empty() || label.size() > 48 || std::ranges::count(labels, label) > 0) return {};
    labels.push_back(label);
  }
  return labels;
}

}  // namespace

void compare_command(const Request& request) {
  const std::vector<std::string>& folders = request.folders;
  const Path out = request.out.empty() ? "comparison" : request.out;
  if (folders.size() < 2)
    throw std::invalid_argument("compare needs the folders of at least two runs");
  std::vector<Settings> settings;
  std::ranges::transform(folders, std::back_inserter(settings), settings_of);
  check_page_folder(out);
  if (exists(out / "sweep.csv"))
    throw std::invalid_argument(out.string() + " holds a sweep; choose another --out");
  make_folder(out / picture_folder);

  const std::vector<std::string> labels = differences(settings);
  std::vector<LabelledRun> runs;
  std::set<std::string> titles;
  std::vector<Notice> list;
  for (std::size_t i = 0; i < folders.size(); ++i) {
    runs.push_back({labels.empty() ? folders[i] : labels[i], StoredRun(folders[i])});
    titles.insert(settings[i]["title"]);
    list.push_back({Mood::neutral, std::to_string(i + 1), runs[i].label,
                    labels.empty() ? settings[i]["title"] : folders[i],
                    proximate(Path(folders[i]) / "index.html", out)});
    const StoredRun& run = runs[i].stored;
    run.check_case_is_unedited();
    const auto reason = run.has(checkpoint_file) ? run.why_unfinished() : std::nullopt;
    if (!reason) continue;
    list.back() = {Mood::bad, "unfinished", runs[i].label, *reason, list.back().file};
    say(printable(fmt::format("warning: {} is unfinished: {}", folders[i], *reason)));
    runs[i].label += " (unfinished)";
  }
  const bool has_one_title = titles.size() == 1 && !titles.begin()->empty();
  Page page(
      fmt::format("{}{} runs compared", has_one_title ? *titles.begin() + ": " : "", runs.size()),
      out);
  for (const std::string& text : warnings_of(runs)) page.warning("Warning: " + text + ".");
  page.outcomes(list);
  add_endings(page, runs);
  add_profiles(page, runs);
  add_histories(page, runs);
  page.write();
  fmt::print("open {}\n", (out / "index.html").string());
}

}  // namespace elsa
