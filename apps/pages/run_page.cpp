#include "apps/pages/run_page.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/case/entry.hpp"
#include "apps/pages/column_plots.hpp"

namespace elsa {
namespace {

constexpr double least_seconds_between = 2;
constexpr double run_per_page = 15;  // the run gets this many times the time of a page

void add_results(Page& page, const StoredRun& run, const TextTable& results) {
  page.heading(run.as_run().marches() ? "Results at the end" : "Results");
  for (const Doubt& doubt : run.checkpoint().state.doubts) {
    if (doubt.topic == "accuracy")
      page.paragraph(
          fmt::format("The accuracy is {:g}: {}.", run.as_run().accuracy.target, doubt.text));
  }
  page.table(results);
  page.link(accuracy_file, "All results and their errors, as CSV");
}

Notice progress_of(const StoredRun& run, bool has_pictures) {
  const Checkpoint& checkpoint = run.checkpoint();
  if (run.status() == Status::stopped) return {Mood::bad, "stopped", checkpoint.reason};
  const TimePlan& time = run.as_run().time;
  const double span = time.end - time.start;
  const long pass = checkpoint.state.passes.number;
  return {Mood::neutral, has_pictures ? "running" : "unfinished",
          (pass > 0 ? fmt::format("pass {}, ", pass) : "") +
              fmt::format("t = {} of {}", time_text(checkpoint.state.history.now().t, span),
                          time_text(time.end, span)),
          has_pictures ? "This page follows the run." : ""};
}

void add_film(Page& page, FilmFolder& film, const Case& c) {
  film.update();
  page.heading(c.marches() ? "Fields" : "The state");
  page.viewer(picture_folder);
}

void add_solver(Page& page, const StoredRun& run, bool has_pictures) {
  page.heading("How it was solved");
  page.paragraph(describe_run(run));
  for (const Doubt& doubt : run.checkpoint().state.doubts) {
    if (doubt.kind != Doubt::Kind::warning && doubt.topic != "accuracy")
      page.aside(doubt.text + ".");
  }
  if (has_pictures) try_to_draw([&] { page.plots(solver_plots(run)); });
}

}  // namespace

RunPage::RunPage(const StoredRun& run, bool has_pictures)
    : run_(run),
      case_(run.as_run()),
      has_pictures_(has_pictures),
      film_(run),
      next_time_(seconds_since_start() + least_seconds_between) {}

void RunPage::follow() {
  const double began = seconds_since_start();
  longest_step_ = std::max(longest_step_, began - std::exchange(last_step_, began));
  if (began < next_time_ || !case_.marches()) return;
  write();
  if (has_pictures_ && !std::exchange(is_announced_, true))
    note((run_.folder() / "index.html").string() + " follows the run");
  const double now = seconds_since_start();
  next_time_ = now + std::max(least_seconds_between, run_per_page * (now - began));
  last_step_ = now;
}

void RunPage::write(const std::vector<Judgement>& verdicts) {
  const double began = seconds_since_start();
  Page page(case_.title, run_.folder());
  if (has_pictures_) try_to_draw([&] { make_folder(run_.folder() / picture_folder); });
  page.comment(case_.comment);
  try_to_draw([&] { add_numbers(page, run_); });
  for (const std::string& text : run_.warnings()) page.warning("Warning: " + text + ".");
  page.outcomes(run_.status() == Status::finished ? outcomes_of(verdicts)
                                                  : std::vector{progress_of(run_, has_pictures_)});
  if (!run_.times().empty()) {
    try_to_draw([&] {
      const TextTable results = results_with_bars(run_, 20);
      if (!results.rows.empty()) add_results(page, run_, results);
      const bool has_summary = !case_.output.summary.empty() && run_.status() == Status::finished;
      if (results.rows.empty() && (case_.steady_tolerance || has_summary))
        page.table(last_values(run_));
      if (case_.modes) add_modes(page, *case_.modes, run_, has_pictures_);
    });
    if (has_pictures_) try_to_draw([&] { add_film(page, film_, case_); });
    if (has_pictures_) try_to_draw([&] { add_flow_plots(page, run_); });
  }
  add_solver(page, run_, has_pictures_);
  page.heading("The case");
  page.code(to_toml(case_.document));
  const double patience =
      8 + 2 * run_per_page * (seconds_since_start() - began) + 4 * longest_step_;
  const bool is_running = run_.status() == Status::running;
  const std::optional<double> wait = is_running ? std::optional(patience) : std::nullopt;
  try_to_draw([&] { has_pictures_ ? page.write_with_news(wait) : page.write(); });
}

std::vector<Notice> outcomes_of(const std::vector<Judgement>& verdicts) {
  constexpr std::array moods{Mood::good, Mood::bad, Mood::neutral};
  std::vector<Notice> outcomes;
  outcomes.reserve(verdicts.size());
  for (const Judgement& verdict : verdicts)
    outcomes.push_back({moods.at(static_cast<int>(verdict.kind)), verdict.word(),
                        verdict.sentence(), verdict.source});
  return outcomes;
}

TextTable results_with_bars(const StoredRun& run, long probes) {
  TextTable table{{"quantity", "value"}};
  for (const Result& result : run.checkpoint().state.passes.present.results) {
    const bool is_of_mode =
        result.table == "modes" ||
        (run.as_run().modes && (result.column == "growth" || result.column == "frequency"));
    if (result.is_field() || is_of_mode || result.probe > probes || !(result.error >= 0)) continue;
    const double value = result.values.back();
    if (std::isnan(value)) continue;
    if (std::abs(value) > result.noise || run.as_run().output.asks_for(result.column) ||
        result.table == "summary")
      table.rows.push_back({result.name(), with_error_bar(value, result.error)});
  }
  if (table.rows.empty()) return table;
  const Record last = run.last_row();
  for (const std::string& name : own_columns(run.as_run())) {
    if (!run.error_of("history", name) && last.maybe(name))
      table.rows.push_back({name, last.shown(name, "{:.3g}")});
  }
  return table;
}

TextTable last_values(const StoredRun& run) {
  const Record row = run.last_row();
  TextTable table{{"quantity", "value"}};
  for (const std::string& name : row.names()) {
    const ColumnName known = name_of_column(name);
    const std::optional<double> value = row.maybe(name);
    if (!value || *value == 0 || known.is_of_solver || name.starts_with("elsasser_")) continue;
    table.rows.push_back(
        {known.title == name ? name : fmt::format("{}, {}", known.title, known.symbol),
         fmt::format("{:.7g}", *value)});
  }
  return table;
}

std::string describe_run(const StoredRun& run) {
  const Case& c = run.as_run();
  const History& history = run.checkpoint().state.history;
  std::string work = "Modes by shift and invert";
  if (c.marches()) {
    work = fmt::format("{} steps of {} to t = {}", history.steps, c.scheme_name(),
                       time_text(history.now().t, c.time.end - c.time.start));
  } else if (c.steady_tolerance && history.steps == 0) {
    work = "Newton's method";
  } else if (c.steady_tolerance) {
    work = fmt::format("A steady state in {} Newton steps{}", history.steps,
                       c.modes ? ", and its modes" : "");
  }
  const MeshPlan& plan = run.checkpoint().state.passes.plan;
  return fmt::format(
      "{}, on {}{} triangles with {} elements.", work, plan.meshes.size() > 1 ? "up to " : "",
      std::max(plan.most_triangles(), c.problem.mesh.cell_count()), name_of(c.problem.elements));
}

}  // namespace elsa
