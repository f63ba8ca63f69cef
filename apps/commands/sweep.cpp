// `elsa sweep`: runs a case for several values of one or two keys, each as an `elsa run` of its
// own.
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "apps/base/memory.hpp"
#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/case/entry.hpp"
#include "apps/commands/sweep.hpp"
#include "apps/pages/overlay.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// Without its comments, which name Elsa's version.
std::string gist_of(const std::string& case_text, bool with_start) {
  Entry document = parse_document(case_text, case_copy);
  if (!with_start)
    std::erase_if(document.children, [](const Entry& e) { return e.name == "initial"; });
  return to_toml(document);
}

/// They replace the case's own [initial], which would be added to that run's state.
std::vector<std::string> settings_to_go_on_from(const Path& folder) {
  std::vector<std::string> settings{"initial={}", removal_of("initial"),
                                    "initial.from=" + absolute(folder).string()};
  if (StoredRun(folder).as_run().problem.components == 3)
    settings.emplace_back("initial.u=[0, 0, 0]");
  return settings;
}

Path log_of(const SweptRun& swept) { return swept.folder.string() + ".log"; }

std::string failure_in(const Path& log) {
  for (const std::string& line : split(exists(log) ? read_file(log) : "", '\n')) {
    if (line.starts_with("elsa: ")) return line.substr(6);
  }
  return "it ended without a result; see " + log.string();
}

void record(SweptRun& swept, bool succeeded) {
  swept.is_finished = succeeded && exists(swept.folder / history_file);
  if (swept.is_finished) write_file(swept.folder / finished_mark, "");
  if (swept.is_finished) remove(swept.folder / doomed_mark);
  if (!swept.is_finished) swept.failure = failure_in(log_of(swept));
  fmt::print("{}: {}\n", printable(swept.label), swept.is_finished ? "done" : swept.failure);
  std::fflush(stdout);
}

std::vector<std::string> settings_for(const Sweep& sweep, const SweptRun& swept) {
  std::vector<std::string> settings = sweep.request.settings;
  for (std::size_t k = 0; const Variation& variation : sweep.variations)
    settings.push_back(fmt::format("{}={}", variation.key, swept.values[k++]));
  settings.insert(settings.end(), sweep.restart.begin(), sweep.restart.end());
  return settings;
}

/// A run depends on its case, its mesh file and its start. With --from-last it follows the run
/// before it, so a new start is no reason to ask.
void compare_with_earlier(const Sweep& sweep, const Case& c, SweptRun& swept) {
  const Request& request = sweep.request;
  const StoredRun earlier(latest_run_in(swept.folder));
  swept.begins_again = request.overwrite;
  if (exists(log_of(swept)) && !exists(swept.folder)) refuse_foreign_file(log_of(swept));
  if (request.overwrite || !earlier.has(case_copy)) return;
  swept.begins_again = earlier.has(checkpoint_file) &&
                       earlier.checkpoint().start != mark_of(solution_to_start_from(c));
  const bool with_start = !(swept.begins_again && sweep.options.from_last);
  const bool is_other =
      gist_of(earlier.case_text(), with_start) != gist_of(case_as_run(c, mesh_copy), with_start) ||
      (!c.mesh_file.empty() && (!earlier.has(mesh_copy) ||
                                read_file(earlier.folder() / mesh_copy) != read_file(c.mesh_file)));
  if (is_other && exists(swept.folder / doomed_mark)) {  // an --overwrite has not come this far
    swept.begins_again = true;
  } else if (!request.resume && (is_other || (swept.begins_again && with_start))) {
    throw std::invalid_argument(
        fmt::format("{} holds a run of another case, with other settings or from another start. "
                    "Add --resume to go on from it, "
                    "--overwrite to replace it, or choose another --out",
                    swept.folder.string()));
  }
  swept.is_finished =
      !is_other && !swept.begins_again && earlier.has(finished_mark) && earlier.has(history_file);
}

/// Reads its case, and finds out whether it has been run before.
void add_run(Sweep& sweep, const std::vector<std::string>& values) {
  std::vector<std::string> names;
  std::vector<std::string> labels;
  for (const Variation& variation : sweep.variations) {
    names.push_back(variation.folder_for(values[labels.size()]));
    labels.push_back(fmt::format("{} = {}", variation.name(), values[labels.size()]));
  }
  SweptRun& swept =
      sweep.runs.emplace_back(SweptRun{values, values, fmt::to_string(fmt::join(labels, ", ")),
                                       sweep.folder / fmt::to_string(fmt::join(names, ","))});
  Case c;
  try {
    c = read_case(sweep.request.file, {settings_for(sweep, swept), tell});
  } catch (const std::invalid_argument& error) {
    swept.failure = error.what();
    return;
  }
  if (sweep.title.empty()) sweep.title = c.title;
  sweep.comment = c.comment;
  sweep.columns = own_columns(c);
  for (const auto& [name, number] : c.parameters) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (sweep.variations[k].key == "parameters." + name)
        swept.numbers[k] = fmt::to_string(number);
    }
  }
  compare_with_earlier(sweep, c, swept);
  if (!swept.is_finished) swept.bytes = memory_for(c);
}

std::vector<std::string> command_for(const Sweep& sweep, const SweptRun& swept,
                                     bool has_own_cores) {
  const SweepRequest& options = sweep.options;
  std::vector<std::string> words;
  // The launcher is the user's own command line. All after it reaches the shell only as arguments.
  if (!options.launcher.empty())
    words = {"sh", "-c", fmt::format("exec env {} \"$@\"", options.launcher), "launcher"};
  words.insert(words.end(),
               {options.program, "run", swept.begins_again ? "--overwrite" : "--resume",
                "--out=" + swept.folder.string()});
  for (const std::string& setting : settings_for(sweep, swept)) words.push_back("--set=" + setting);
  if (sweep.request.no_pictures) words.emplace_back("--no-pictures");
  if (options.threads > 0 || !has_own_cores)
    words.push_back(fmt::format("--threads={}", std::max(options.threads, 1)));
  words.insert(words.end(), {"--", sweep.request.file});
  return words;
}

void mark_page_as_outdated(const Path& folder) {
  const std::string note =
      "</h1>\n<p class=\"warning\">A later sweep has set out to change these runs, and has not "
      "succeeded. "
      "This page and sweep.csv tell of the earlier ones.</p>";
  const std::string page = has_own_page(folder) ? read_file(folder / "index.html") : note;
  if (page.find(note) == std::string::npos)
    write_file(folder / "index.html", replace_all(page, "</h1>", note));
}

/// Runs those from this one on, side by side.
void run_from(Sweep& sweep, std::size_t first) {
  const SweepRequest& options = sweep.options;
  const std::span<SweptRun> runs = std::span(sweep.runs).subspan(first);
  const int cores = usable_cores();
  Room room{std::max(1, cores / std::max(options.threads, 1)), 0.8 * memory_limit()};
  if (options.jobs > 0) room = {options.jobs, HUGE_VAL};
  const long count = std::ranges::count_if(runs, [](const SweptRun& run) { return run.bytes > 0; });
  const bool has_own_cores =
      !options.launcher.empty() || 2 * std::min<long>(room.jobs, count) <= cores;
  std::vector<Job> jobs;
  std::vector<SweptRun*> waiting;
  for (SweptRun& swept : runs) {
    if (swept.bytes == 0) {
      fmt::print("{}: {}\n", printable(swept.label),
                 swept.is_finished ? "done before" : swept.failure);
      continue;
    }
    make_folder(swept.folder);
    if (exists(swept.folder / finished_mark)) mark_page_as_outdated(sweep.folder);
    if (swept.begins_again) write_file(swept.folder / doomed_mark, "");
    remove(swept.folder / finished_mark);
    jobs.push_back({command_for(sweep, swept, has_own_cores), log_of(swept), swept.bytes,
                    !options.launcher.empty()});
    waiting.push_back(&swept);
  }
  run_jobs(jobs, room, [&](std::size_t job, bool succeeded) { record(*waiting[job], succeeded); });
  if (options.from_last && sweep.runs.back().is_finished)
    sweep.restart = settings_to_go_on_from(sweep.runs.back().folder);
}

Evaluation evaluation_of(const Sweep& sweep, const SweptRun& swept) {
  if (!swept.is_finished)
    throw std::runtime_error(fmt::format("the run with {} did not finish", swept.label));
  const StoredRun run(swept.folder);
  const Record row = run.last_row();
  const std::string& name = sweep.options.zero_column;
  if (!row.has(name))
    throw std::runtime_error(
        fmt::format("there is no column {}. {}", in_quotes(name), suggestion(name, row.names())));
  const double error = run.error_of("history", name).value_or(0);
  if (std::isinf(error)) throw std::runtime_error(fmt::format("{} has no limit", in_quotes(name)));
  const double value = row.number(name);  // within its error of zero, no run could come nearer
  return {parse_number(swept.numbers[0]).value_or(NAN), std::abs(value) <= error ? 0 : value};
}

/// The root, with the error that the column's own error and its slope give it.
std::string describe_root(const Sweep& sweep, double root) {
  const StoredRun run(sweep.runs.back().folder);
  const std::optional<double> error = run.error_of("history", sweep.options.zero_column);
  if (!error) return fmt::format("{:.7g}", root);
  double slope = HUGE_VAL;
  for (const SweptRun& swept : sweep.runs) {
    const Evaluation other = evaluation_of(sweep, swept);
    if (other.value != 0) slope = std::min(slope, std::abs(other.value / (other.x - root)));
  }
  const double left = std::abs(run.last_row().number(sweep.options.zero_column));
  return with_error_bar(root, (*error + left) / slope);
}

void run_one_more(Sweep& sweep, const std::vector<std::string>& values) {
  add_run(sweep, values);
  run_from(sweep, sweep.runs.size() - 1);
}

/// The root's run goes last.
void find_zero(Sweep& sweep) {
  const Evaluation a = evaluation_of(sweep, sweep.runs.at(0));
  const Evaluation b = evaluation_of(sweep, sweep.runs.back());
  if (a.value * b.value > 0) {
    throw std::runtime_error(fmt::format(
        "{} is {:.6g} at the one value and {:.6g} at the other, so they bracket no root",
        sweep.options.zero_column, a.value, b.value));
  }
  const auto evaluate = [&](double x) {
    run_one_more(sweep, {fmt::to_string(x)});
    return evaluation_of(sweep, sweep.runs.back()).value;
  };
  const Evaluation root = find_root(evaluate, a, b);
  std::ranges::stable_sort(sweep.runs, {}, [&](const SweptRun& swept) {
    return parse_number(swept.numbers[0]) == root.x;
  });
  sweep.finding = fmt::format("{} is zero at {} = {}", sweep.options.zero_column,
                              sweep.variations[0].name(), describe_root(sweep, root.x));
}

/// The values of each run. Those of the last key change fastest.
std::vector<std::vector<std::string>> combinations(const std::vector<Variation>& variations) {
  if (variations.size() > 2 || (variations.size() == 2 && variations[0].key == variations[1].key))
    throw std::invalid_argument("--vary takes one key, or two different ones");
  std::vector<std::vector<std::string>> all;
  for (const std::string& first : variations[0].values) {
    if (variations.size() == 1) all.push_back({first});
    for (std::size_t k = 0; variations.size() == 2 && k < variations[1].values.size(); ++k)
      all.push_back({first, variations[1].values[k]});
    if (all.size() > most_values)
      throw std::invalid_argument(fmt::format("--vary: the limit is {} runs", most_values));
  }
  return all;
}

/// Other values of the same keys are how a sweep goes on. Other keys make another sweep, unless
/// that has begun here before.
void protect_table(const Sweep& sweep) {
  const Path table = sweep.folder / "sweep.csv";
  if (!exists(table)) return;
  if (!exists(sweep.folder / picture_folder) || !exists(sweep.folder / lock_file))
    refuse_foreign_file(table);
  std::string keys;
  for (const Variation& variation : sweep.variations) keys += variation.key + ',';
  const std::string header = split(read_file(table), '\n').at(0) + ",step,";
  if (!header.starts_with(keys + "step,") && !sweep.request.overwrite &&
      !exists(sweep.runs[0].folder))
    throw std::invalid_argument(
        fmt::format("{} holds a sweep of other keys. Add --overwrite to replace its table and its "
                    "page, or choose another --out",
                    sweep.folder.string()));
}

/// Reads every case that does not depend on a result, and writes nothing.
Sweep plan_sweep(const Request& request, const SweepRequest& options) {
  Sweep sweep{request, options, {}, request.folder("-sweep")};
  for (const std::string& text :
       options.variations.empty() ? std::vector<std::string>(1) : options.variations)
    sweep.variations.push_back(parse_variation(text));
  check_page_folder(sweep.folder);
  if (!options.zero_column.empty() &&
      (sweep.variations.size() > 1 || sweep.variations[0].values.size() != 2))
    throw std::invalid_argument("--zero needs two values of one key, one on each side of the root");
  for (const std::vector<std::string>& values : combinations(sweep.variations)) {
    if (sweep.runs.empty() || !options.from_last) add_run(sweep, values);
    if (!options.zero_column.empty() && !parse_number(sweep.runs.back().numbers[0]))
      throw std::invalid_argument("--zero needs a key whose values are numbers");
  }
  if (std::ranges::none_of(sweep.runs, &std::string::empty, &SweptRun::failure))
    throw std::invalid_argument(sweep.runs[0].failure);
  protect_table(sweep);
  return sweep;
}

}  // namespace

void sweep_command(const Request& request, const SweepRequest& options) {
  if (!options.launcher.empty()) leave_memory_to_launched_runs();
  Sweep sweep = plan_sweep(request, options);
  const RunFolder lock(sweep.folder);
  make_folder(sweep.folder / picture_folder);
  catch_interrupts();
  run_from(sweep, 0);
  const std::vector<std::vector<std::string>> values = combinations(sweep.variations);
  while (sweep.runs.size() < values.size() && !is_interrupted())
    run_one_more(sweep, values[sweep.runs.size()]);
  try {
    if (!options.zero_column.empty()) find_zero(sweep);
  } catch (const std::runtime_error& error) {
    sweep.failure = fmt::format("--zero: {}", error.what());
  }
  report_sweep(sweep);
}

}  // namespace elsa
