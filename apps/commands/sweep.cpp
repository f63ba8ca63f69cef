// `elsa sweep`: runs a case for several values of one key, each as an `elsa run` of its own.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "apps/base/memory.hpp"
#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/case/document.hpp"
#include "apps/commands/commands.hpp"
#include "apps/commands/jobs.hpp"
#include "apps/commands/root.hpp"
#include "apps/pages/sweep_page.hpp"
#include "fem/io/number.hpp"

namespace elsa {
namespace {

class Sweep {
 public:
  /// Reads every case that does not depend on a result, and writes nothing.
  Sweep(const Request& request, const SweepRequest& options);

  void run();
  void report();

 private:
  [[nodiscard]] std::vector<std::string> settings_for(const SweptRun& swept) const;
  [[nodiscard]] std::vector<std::string> command_for(const SweptRun& swept,
                                                     bool has_own_cores) const;
  void add(const std::string& value);
  void examine(SweptRun& swept);
  void run_from(std::size_t first);
  [[nodiscard]] Evaluation evaluation_of(const SweptRun& swept) const;
  void find_zero();
  void print_columns(const Table& table) const;

  const Request& request_;
  const SweepRequest& options_;
  Variation variation_;
  Path folder_;
  std::string title_;
  std::string comment_;
  std::vector<std::string> columns_;  ///< to print
  std::vector<SweptRun> runs_;
  std::vector<std::string> restart_;  ///< the settings that start a run from the last one
  std::string finding_;
  std::string failure_;                  ///< of the search for a zero
  std::map<std::string, double> bytes_;  ///< of each value that is still to be run
};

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

void record(SweptRun& swept, bool succeeded) {
  swept.is_finished = succeeded && exists(swept.folder / history_file);
  if (swept.is_finished) {
    write_file(swept.folder / finished_mark, "");
  } else {
    std::vector<std::string> lines =
        split(exists(log_of(swept)) ? read_file(log_of(swept)) : "", '\n');
    std::erase(lines, "");
    const auto ours = std::ranges::find_if(
        lines, [](const std::string& line) { return line.starts_with("elsa: "); });
    swept.failure = ours != lines.end()
                        ? ours->substr(6)
                        : "it ended without a result; see " + log_of(swept).string();
  }
  fmt::print("{}: {}\n", printable(swept.label), swept.is_finished ? "done" : swept.failure);
  std::fflush(stdout);
}

Sweep::Sweep(const Request& request, const SweepRequest& options)
    : request_(request),
      options_(options),
      variation_(parse_variation(options.variation)),
      folder_(request.folder("-sweep")) {
  check_page_folder(folder_);
  if (!options.zero_column.empty() && variation_.values.size() != 2)
    throw std::invalid_argument("--zero needs two values, one on each side of the root");
  for (const std::string& value : variation_.values) {
    if (runs_.empty() || !options.from_last) add(value);
    if (!options.zero_column.empty() && !parse_number(runs_.back().number))
      throw std::invalid_argument("--zero needs a key whose values are numbers");
  }
  if (std::ranges::none_of(runs_, &std::string::empty, &SweptRun::failure))
    throw std::invalid_argument(runs_[0].failure);
}

void Sweep::add(const std::string& value) {
  examine(
      runs_.emplace_back(SweptRun{value, value, fmt::format("{} = {}", variation_.name(), value),
                                  folder_ / variation_.folder_for(value)}));
}

std::vector<std::string> Sweep::settings_for(const SweptRun& swept) const {
  std::vector<std::string> settings = request_.settings;
  settings.push_back(fmt::format("{}={}", variation_.key, swept.value));
  settings.insert(settings.end(), restart_.begin(), restart_.end());
  return settings;
}

void Sweep::examine(SweptRun& swept) {
  Case c;
  try {
    c = read_case(request_.file, {settings_for(swept), tell});
  } catch (const std::invalid_argument& error) {
    swept.failure = error.what();
    return;
  }
  if (title_.empty()) title_ = c.title;
  comment_ = c.comment;
  columns_ = own_columns(c);
  for (const auto& [name, value] : c.parameters) {
    if (variation_.key == "parameters." + name) swept.number = fmt::format("{}", value);
  }
  const Path& folder = swept.folder;
  const auto differs = [&](const char* file, const std::string& text) {
    return body_of(read_file(folder / file)) != body_of(text);
  };
  const bool is_other = exists(folder / case_copy) &&
                        (differs(case_copy, case_as_run(c, mesh_copy)) ||
                         (!c.mesh_file.empty() && differs(mesh_copy, read_file(c.mesh_file))));
  if (is_other && !request_.overwrite && !request_.resume) {
    throw std::invalid_argument(fmt::format(
        "{} holds a run of another case, or with other settings. Add --resume to go on from it, "
        "--overwrite to replace it, or choose another --out",
        folder.string()));
  }
  swept.is_finished = !is_other && !request_.overwrite && exists(folder / finished_mark) &&
                      exists(folder / history_file);
  if (!swept.is_finished) bytes_[swept.value] = memory_for(c);
}

std::vector<std::string> Sweep::command_for(const SweptRun& swept, bool has_own_cores) const {
  std::vector<std::string> words;
  // The launcher is the user's own command line. All after it reaches the shell only as arguments.
  if (!options_.launcher.empty())
    words = {"sh", "-c", fmt::format("exec env {} \"$@\"", options_.launcher), "launcher"};
  words.insert(words.end(),
               {options_.program, "run", request_.overwrite ? "--overwrite" : "--resume",
                "--out=" + swept.folder.string()});
  for (const std::string& setting : settings_for(swept)) words.push_back("--set=" + setting);
  if (request_.no_pictures) words.emplace_back("--no-pictures");
  if (options_.threads > 0 || !has_own_cores)
    words.push_back(fmt::format("--threads={}", std::max(options_.threads, 1)));
  words.insert(words.end(), {"--", request_.file});
  return words;
}

/// Runs those from this one on, side by side.
void Sweep::run_from(std::size_t first) {
  const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const Room room = options_.jobs > 0 ? Room{options_.jobs, HUGE_VAL}
                                      : Room{std::max(1, cores / std::max(options_.threads, 1)),
                                             0.8 * memory_limit()};
  const bool has_own_cores =
      !options_.launcher.empty() || 2 * std::min<long>(room.jobs, std::ssize(bytes_)) <= cores;
  std::vector<Job> jobs;
  std::vector<SweptRun*> waiting;
  for (SweptRun& swept : std::span(runs_).subspan(first)) {
    if (!bytes_.contains(swept.value)) {
      fmt::print("{}: {}\n", printable(swept.label),
                 swept.is_finished ? "done before" : swept.failure);
      continue;
    }
    remove(swept.folder / finished_mark);

    jobs.push_back({command_for(swept, has_own_cores), log_of(swept), bytes_[swept.value]});
    waiting.push_back(&swept);
  }
  run_jobs(jobs, room, [&](std::size_t job, bool succeeded) { record(*waiting[job], succeeded); });
  bytes_.clear();
  if (options_.from_last && runs_.back().is_finished)
    restart_ = settings_to_go_on_from(runs_.back().folder);
}

Evaluation Sweep::evaluation_of(const SweptRun& swept) const {
  if (!swept.is_finished)
    throw std::runtime_error(fmt::format("the run with {} did not finish", swept.label));
  const Record row = StoredRun(swept.folder).ending(history_file).at(0);
  const std::string& name = options_.zero_column;
  if (!row.has(name))
    throw std::runtime_error(
        fmt::format("there is no column {}. {}", in_quotes(name), suggestion(name, row.names())));
  return {parse_number(swept.number).value_or(NAN), row.number(name)};
}

/// The root's run goes last.
void Sweep::find_zero() {
  const Evaluation a = evaluation_of(runs_.at(0));
  const Evaluation b = evaluation_of(runs_.back());
  if (a.value * b.value > 0) {
    throw std::runtime_error(fmt::format(
        "{} is {:.6g} at the one value and {:.6g} at the other, so they bracket no root",
        options_.zero_column, a.value, b.value));
  }
  const auto evaluate = [&](double x) {
    add(fmt::format("{}", x));
    run_from(runs_.size() - 1);
    return evaluation_of(runs_.back());
  };
  const Evaluation root = find_root([&](double x) { return evaluate(x).value; }, a, b);
  std::ranges::stable_sort(
      runs_, {}, [&](const SweptRun& swept) { return parse_number(swept.number) == root.x; });
  finding_ =
      fmt::format("{} is zero at {} = {:.7g}", options_.zero_column, variation_.name(), root.x);
}

void Sweep::run() {
  const RunFolder lock(folder_);
  catch_interrupts();
  run_from(0);
  while (runs_.size() < variation_.values.size()) {
    add(variation_.values[runs_.size()]);
    run_from(runs_.size() - 1);
  }
  try {
    if (!options_.zero_column.empty()) find_zero();
  } catch (const std::runtime_error& error) {
    failure_ = fmt::format("--zero: {}", error.what());
  }
}

void Sweep::print_columns(const Table& table) const {
  TextTable text{{variation_.name()}};
  text.header.insert(text.header.end(), columns_.begin(), columns_.end());
  for (const Record& row : table) {
    std::vector<std::string>& cells =
        text.rows.emplace_back(1, printable(row.text(variation_.key)));
    for (const std::string& name : columns_)
      cells.push_back(row.has(name) ? row.shown(name, "{:.5g}") : "");
  }
  fmt::print("\n{}\n", to_markdown(text));
}

void Sweep::report() {
  std::vector<Judgement> verdicts;
  for (SweptRun& swept : runs_) {
    if (swept.is_finished) swept.verdicts = judge(StoredRun(swept.folder));
    for (const Judgement& verdict : swept.verdicts) {
      if (verdict.kind == Judgement::Kind::missed)
        fmt::print("missed  {}\n",
                   printable(fmt::format("{}: {}", swept.label, verdict.sentence())));
      verdicts.push_back(verdict);
    }
  }
  for (const std::string& text : warnings_of(finished_runs(runs_))) say("warning: " + text);
  const Table table = sweep_table(variation_, runs_);
  write_file(folder_ / "sweep.csv", to_csv(table));
  if (!columns_.empty()) print_columns(table);
  write_sweep_page(title_, comment_, finding_ + failure_, variation_, runs_, folder_,
                   !request_.no_pictures);
  if (!finding_.empty()) fmt::print("{}\n", printable(finding_));
  fmt::print("open {}\n", (folder_ / "index.html").string());

  const auto unfinished = std::ranges::count(runs_, false, &SweptRun::is_finished);
  if (unfinished > 0) {
    throw std::runtime_error(
        fmt::format("{} of {} runs did not finish{}", unfinished, runs_.size(),
                    is_interrupted() ? ". The same command, without --overwrite, goes on" : ""));
  }
  if (!failure_.empty()) throw std::runtime_error(failure_);
  if (request_.check) check_verdicts(verdicts);
}

}  // namespace

void sweep_command(const Request& request, const SweepRequest& sweep) {
  Sweep runs(request, sweep);
  runs.run();
  runs.report();
}

}  // namespace elsa
