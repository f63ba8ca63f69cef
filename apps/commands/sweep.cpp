// `elsa sweep`: runs a case for several values of one key, each as an `elsa run` of its own.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <thread>

#include "apps/base/memory.hpp"
#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/case/entry.hpp"
#include "apps/commands/sweep.hpp"
#include "apps/pages/overlay.hpp"
#include "fem/io/text.hpp"

namespace elsa {
namespace {

/// Without the line that names Elsa's version.
std::string body_of(const std::string& case_text) {
  return case_text.substr(case_text.find('\n') + 1);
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
  if (!swept.is_finished) swept.failure = failure_in(log_of(swept));
  fmt::print("{}: {}\n", printable(swept.label), swept.is_finished ? "done" : swept.failure);
  std::fflush(stdout);
}

std::vector<std::string> settings_for(const Sweep& sweep, const SweptRun& swept) {
  std::vector<std::string> settings = sweep.request.settings;
  settings.push_back(fmt::format("{}={}", sweep.variation.key, swept.value));
  settings.insert(settings.end(), sweep.restart.begin(), sweep.restart.end());
  return settings;
}

/// Reads its case, and finds out whether it has been run before.
void add_run(Sweep& sweep, const std::string& value) {
  const Request& request = sweep.request;
  const Path folder = sweep.folder / sweep.variation.folder_for(value);
  const std::string label = fmt::format("{} = {}", sweep.variation.name(), value);
  SweptRun& swept = sweep.runs.emplace_back(SweptRun{value, value, label, folder});
  Case c;
  try {
    c = read_case(request.file, {settings_for(sweep, swept), tell});
  } catch (const std::invalid_argument& error) {
    swept.failure = error.what();
    return;
  }
  if (sweep.title.empty()) sweep.title = c.title;
  sweep.comment = c.comment;
  sweep.columns = own_columns(c);
  for (const auto& [name, number] : c.parameters) {
    if (sweep.variation.key == "parameters." + name) swept.number = fmt::format("{}", number);
  }
  const auto differs = [&](const char* file, const std::string& text) {
    return body_of(read_file(folder / file)) != body_of(text);
  };
  const bool is_other = exists(folder / case_copy) &&
                        (differs(case_copy, case_as_run(c, mesh_copy)) ||
                         (!c.mesh_file.empty() && differs(mesh_copy, read_file(c.mesh_file))));
  if (is_other && !request.overwrite && !request.resume) {
    throw std::invalid_argument(fmt::format(
        "{} holds a run of another case, or with other settings. Add --resume to go on from it, "
        "--overwrite to replace it, or choose another --out",
        folder.string()));
  }
  swept.is_finished = !is_other && !request.overwrite && exists(folder / finished_mark) &&
                      exists(folder / history_file);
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
               {options.program, "run", sweep.request.overwrite ? "--overwrite" : "--resume",
                "--out=" + swept.folder.string()});
  for (const std::string& setting : settings_for(sweep, swept)) words.push_back("--set=" + setting);
  if (sweep.request.no_pictures) words.emplace_back("--no-pictures");
  if (options.threads > 0 || !has_own_cores)
    words.push_back(fmt::format("--threads={}", std::max(options.threads, 1)));
  words.insert(words.end(), {"--", sweep.request.file});
  return words;
}

/// Runs those from this one on, side by side.
void run_from(Sweep& sweep, std::size_t first) {
  const SweepRequest& options = sweep.options;
  const std::span<SweptRun> runs = std::span(sweep.runs).subspan(first);
  const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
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
    remove(swept.folder / finished_mark);
    jobs.push_back({command_for(sweep, swept, has_own_cores), log_of(swept), swept.bytes});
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
  const Record row = run.ending(history_file).at(0);
  const std::string& name = sweep.options.zero_column;
  if (!row.has(name))
    throw std::runtime_error(
        fmt::format("there is no column {}. {}", in_quotes(name), suggestion(name, row.names())));
  const double error = run.error_of("history", name).value_or(0);
  if (std::isinf(error)) throw std::runtime_error(fmt::format("{} has no limit", in_quotes(name)));
  const double value = row.number(name);  // within its error of zero, no run could come nearer
  return {parse_number(swept.number).value_or(NAN), std::abs(value) <= error ? 0 : value};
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
  const double left = std::abs(run.ending(history_file).at(0).number(sweep.options.zero_column));
  return with_error_bar(root, (*error + left) / slope);
}

void run_one_more(Sweep& sweep, const std::string& value) {
  add_run(sweep, value);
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
    run_one_more(sweep, fmt::format("{}", x));
    return evaluation_of(sweep, sweep.runs.back()).value;
  };
  const Evaluation root = find_root(evaluate, a, b);
  std::ranges::stable_sort(
      sweep.runs, {}, [&](const SweptRun& swept) { return parse_number(swept.number) == root.x; });
  sweep.finding = fmt::format("{} is zero at {} = {}", sweep.options.zero_column,
                              sweep.variation.name(), describe_root(sweep, root.x));
}

/// Reads every case that does not depend on a result, and writes nothing.
Sweep plan_sweep(const Request& request, const SweepRequest& options) {
  Sweep sweep{request, options, parse_variation(options.variation), request.folder("-sweep")};
  check_page_folder(sweep.folder);
  if (!options.zero_column.empty() && sweep.variation.values.size() != 2)
    throw std::invalid_argument("--zero needs two values, one on each side of the root");
  for (const std::string& value : sweep.variation.values) {
    if (sweep.runs.empty() || !options.from_last) add_run(sweep, value);
    if (!options.zero_column.empty() && !parse_number(sweep.runs.back().number))
      throw std::invalid_argument("--zero needs a key whose values are numbers");
  }
  if (std::ranges::none_of(sweep.runs, &std::string::empty, &SweptRun::failure))
    throw std::invalid_argument(sweep.runs[0].failure);
  return sweep;
}

constexpr std::size_t most_values = 1000;

std::vector<std::string> split_values(const std::string& text) {
  std::vector<std::string> values(1);
  int depth = 0;
  char quote = 0;
  for (const char c : text) {
    if (quote != 0) {
      quote = c == quote ? '\0' : quote;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == ',' && depth == 0) {
      values.emplace_back();
      continue;
    } else {
      depth += static_cast<int>(std::ranges::count(std::string("([{"), c) -
                                std::ranges::count(std::string(")]}"), c));
    }
    values.back() += c;
  }
  std::ranges::transform(values, values.begin(), trimmed);
  return values;
}

}  // namespace

void sweep_command(const Request& request, const SweepRequest& options) {
  Sweep sweep = plan_sweep(request, options);
  const RunFolder lock(sweep.folder);
  catch_interrupts();
  run_from(sweep, 0);
  const std::vector<std::string>& values = sweep.variation.values;
  while (sweep.runs.size() < values.size()) run_one_more(sweep, values[sweep.runs.size()]);
  try {
    if (!options.zero_column.empty()) find_zero(sweep);
  } catch (const std::runtime_error& error) {
    sweep.failure = fmt::format("--zero: {}", error.what());
  }
  report_sweep(sweep);
}

std::string Variation::folder_for(const std::string& value) const {
  const std::string whole = fmt::format("{}={}", name(), value);
  std::string plain = whole.substr(0, 60);
  std::ranges::replace_if(plain, [](char c) { return !is_alnum_or(c, "=.+-_"); }, '_');
  if (plain == whole) return plain;
  unsigned mark = 0;  // keeps 1/2 and 1*2 apart
  for (const unsigned char c : whole) mark = 131 * mark + c;
  return fmt::format("{}-{:04x}", plain, mark % 65521);
}

Variation parse_variation(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0)
    throw std::invalid_argument("--vary needs a key and its values, as in parameters.Ha=1,10,100");
  Variation variation{trimmed(text.substr(0, equals)), split_values(text.substr(equals + 1))};
  if (variation.values.size() > most_values)
    throw std::invalid_argument(fmt::format("--vary: the limit is {} values", most_values));
  std::vector<std::string> folders;
  for (const std::string& value : variation.values) {
    if (value.empty()) throw std::invalid_argument("--vary: one of the values is empty");
    if (std::ranges::count(folders, variation.folder_for(value)) > 0)
      throw std::invalid_argument(
          fmt::format("--vary: {} is given twice. Write decimals with a point", in_quotes(value)));
    folders.push_back(variation.folder_for(value));
  }
  return variation;
}

}  // namespace elsa
