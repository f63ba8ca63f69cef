#include "apps/show/run_page.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "apps/case/document.hpp"
#include "apps/common/program.hpp"
#include "apps/common/text.hpp"
#include "apps/common/warnings.hpp"
#include "apps/output/folder.hpp"
#include "apps/show/numbers.hpp"
#include "apps/show/run_plots.hpp"

namespace elsa {
namespace {

constexpr double least_seconds_between = 2;
constexpr double run_per_page = 15;  // the run gets this many times the time of a page

}  // namespace

RunPage::RunPage(const Case& c, const Discretisation& d, Path folder, const RunState& state,
                 bool has_pictures)
    : case_(c),
      d_(d),
      folder_(std::move(folder)),
      state_(state),
      has_pictures_(has_pictures),
      film_(d, folder_),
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

void RunPage::write(const std::function<void(Page&)>& add_outcome, bool is_running) {
  std::map<std::string, std::string> said = state_.said;
  said.insert(all_said().begin(), all_said().end());
  Page page(case_.title, folder_);
  page.comment(case_.comment);
  try_to_draw([&] { add_numbers(page, case_, d_, state_.history.now().z); });
  for (const std::string& text : warnings_in(said)) page.warning("Warning: " + text + ".");
  add_outcome(page);
  if (has_pictures_) try_to_draw([&] { add_flow(page); });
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
    page.heading("Fields");
    page.viewer(picture_folder);
  });
  const std::vector<Plot> profiles = profile_plots(case_, folder_);
  if (!profiles.empty()) page.heading("Profiles");
  page.plots(profiles);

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
  if (has_pictures_)
    try_to_draw([&] { page.plots(solver_plots(case_, thinned_rows(folder_ / "history.csv"))); });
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
  return fmt::format("{} steps of {} to t = {}, on {} triangles with {} elements.", history.steps,
                     describe(c.method), time_text(history.now().t, c.time.end - c.time.start),
                     c.problem.mesh.cell_count(), name_of(c.problem.elements));
}

}  // namespace elsa
