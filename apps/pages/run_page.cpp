#include "apps/pages/run_page.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "apps/base/program.hpp"
#include "apps/base/text.hpp"
#include "apps/base/warnings.hpp"
#include "apps/case/document.hpp"
#include "apps/output/snapshot.hpp"
#include "apps/pages/column_plots.hpp"
#include "apps/pages/mode_page.hpp"
#include "apps/pages/numbers.hpp"
#include "apps/pages/run_plots.hpp"
#include "apps/store/folder.hpp"

namespace elsa {
namespace {

constexpr double least_seconds_between = 2;
constexpr double run_per_page = 15;  // the run gets this many times the time of a page

/// What a run that marches would plot through time.
void add_values(Page& page, const Case& c, const Path& folder) {
  const Record row = last_rows(folder / "history.csv").at(0);
  TextTable table{{"quantity", "value"}};
  for (const std::string& name : row.names()) {
    const ColumnName known = name_of_column(name);
    const std::optional<double> value = row.maybe(name);
    if (!value || *value == 0 || known.is_of_solver || name.starts_with("elsasser_")) continue;
    table.rows.push_back(
        {known.title == name ? name : fmt::format("{}, {}", known.title, known.symbol),
         fmt::format("{:.7g}", *value)});
  }
  if (c.steady_tolerance && !table.rows.empty()) page.table(table);
}

}  // namespace

RunPage::RunPage(const Case& c, const Discretisation& d, Path folder, const RunState& state,
                 bool has_pictures)
    : case_(c),
      d_(d),
      folder_(std::move(folder)),
      state_(state),
      has_pictures_(has_pictures),
      film_(d, folder_, c.steady_tolerance.has_value()),
      next_time_(seconds_since_start() + least_seconds_between) {}

void RunPage::on_step(const History& history, const Step& /*step*/, const Decision& /*decision*/) {
  const double began = seconds_since_start();
  if (began < next_time_) return;
  const double span = case_.time.end - case_.time.start;
  write(
      [&](Page& page) {
        page.outcomes({{{Outcomes::Mood::neutral, "running",
                         fmt::format("t = {} of {}", time_text(history.now().t, span),
                                     time_text(case_.time.end, span)),
                         has_pictures_ ? "This page follows the run." : ""}}});
      },
      true);
  if (has_pictures_ && !std::exchange(is_announced_, true))
    note((folder_ / "index.html").string() + " follows the run");
  const double now = seconds_since_start();
  next_time_ = now + std::max(least_seconds_between, run_per_page * (now - began));
}

void RunPage::finish(const std::vector<Judgement>& verdicts) {
  write([&](Page& page) { page.outcomes(outcomes_of(verdicts)); }, false);
}

void RunPage::break_off(const std::string& reason) {
  write([&](Page& page) { page.outcomes({{{Outcomes::Mood::bad, "stopped", reason}}}); }, false);
}

State RunPage::first_state() const {
  if (!case_.marches()) return state_.history.now().z;
  const bool is_in_formulas = case_.start.from.empty() && !case_.start.random && !d_.problem.heat;
  if (is_in_formulas || !exists(folder_ / frame_file(0)))
    return interpolate(d_, case_.initial, case_.time.start);
  return read_moment(d_, folder_ / frame_file(0), case_.time.start, false).level.z;
}

void RunPage::write(const std::function<void(Page&)>& add_outcome, bool is_running) {
  std::map<std::string, std::string> said = state_.said;
  said.insert(all_said().begin(), all_said().end());
  Page page(case_.title, folder_);
  page.comment(case_.comment);
  try_to_draw([&] { add_numbers(page, case_, d_, first_state(), state_.history.now().z); });
  for (const std::string& text : warnings_in(said)) page.warning("Warning: " + text + ".");
  add_outcome(page);
  if (!case_.marches() && !state_.output_times.empty())
    try_to_draw([&] { add_values(page, case_, folder_); });
  if (case_.modes && !modes_.modes.empty())
    try_to_draw([&] {
      add_modes(page, case_.modes.value_or(ModePlan()), modes_, d_, folder_, has_pictures_);
    });
  if (has_pictures_ && !state_.output_times.empty()) try_to_draw([&] { add_flow(page); });
  add_solver(page, said);
  page.heading("The case");
  page.code(to_toml(case_.document));
  try_to_draw([&] {
    has_pictures_ ? page.write_with_news(fmt::format("{}/news.js", picture_folder), is_running)
                  : page.write();
  });
}

void RunPage::add_flow(Page& page) {
  make_folder(folder_ / picture_folder);
  try_to_draw([&] {
    film_.update(state_.output_times);
    page.heading(case_.marches() ? "Fields" : "The state");
    page.viewer(picture_folder);
  });
  const std::vector<Plot> profiles = profile_plots(case_, folder_);
  if (!profiles.empty()) page.heading("Profiles");
  page.plots(profiles);
  if (case_.output.spectrum) {
    page.heading("Spectra");
    page.plots(spectrum_plots(case_, folder_));
  }
  if (!case_.marches()) return;

  std::vector<Plot> plots = flow_plots(case_, thinned_rows(folder_ / "history.csv"));
  std::ranges::move(probe_plots(case_, folder_), std::back_inserter(plots));
  if (!plots.empty()) page.heading("Through time");
  page.plots(plots);
}

void RunPage::add_solver(Page& page, const std::map<std::string, std::string>& said) const {
  page.heading("How it was solved");
  page.paragraph(describe_run(case_, state_.history));
  for (const auto& [name, text] : said) {
    if (!name.starts_with("warning")) page.aside(text + ".");
  }
  if (!has_pictures_) return;
  try_to_draw([&] {
    make_folder(folder_ / picture_folder);
    page.plots(case_.marches() ? solver_plots(case_, thinned_rows(folder_ / "history.csv"))
                               : newton_plots(folder_));
  });
}

Outcomes outcomes_of(const std::vector<Judgement>& verdicts) {
  constexpr std::array moods{Outcomes::Mood::good, Outcomes::Mood::bad, Outcomes::Mood::neutral};
  Outcomes outcomes;
  for (const Judgement& verdict : verdicts)
    outcomes.items.push_back({moods.at(static_cast<int>(verdict.kind)), verdict.word(),
                              verdict.sentence(), verdict.source});
  return outcomes;
}

std::vector<std::string> warnings_in(const std::map<std::string, std::string>& said) {
  std::vector<std::string> warnings;
  for (const auto& [name, text] : said) {
    if (name.starts_with("warning")) warnings.push_back(text);
  }
  return warnings;
}

std::string describe_run(const Case& c, const History& history) {
  std::string work = "Modes by shift and invert";
  if (c.marches()) {
    work = fmt::format("{} steps of {} to t = {}", history.steps, describe(c.method),
                       time_text(history.now().t, c.time.end - c.time.start));
  } else if (c.steady_tolerance && history.steps == 0) {
    work = "Newton's method";
  } else if (c.steady_tolerance) {
    work = fmt::format("A steady state in {} Newton steps{}", history.steps,
                       c.modes ? ", and its modes" : "");
  }
  return fmt::format("{}, on {} triangles with {} elements.", work, c.problem.mesh.cell_count(),
                     name_of(c.problem.elements));
}

}  // namespace elsa
