// `make figures`: one page with the paper's tables, its figures and the theorems.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numeric>

#include "apps/pages/page.hpp"
#include "apps/pages/views.hpp"
#include "apps/paper/report/report.hpp"
#include "fem/mesh/delaunay.hpp"
#include "mhd/exact/paper_solutions.hpp"
#include "mhd/simulation.hpp"

namespace elsa {
namespace {

/// Without its title.
void add_finding(Page& page, const Finding& finding) {
  page.plots(finding.plots);
  if (!finding.table.rows.empty()) page.table(finding.table);
  page.definitions({{"What to see", finding.see},
                    {"The paper", finding.claim},
                    {"This run", finding.verdict()},
                    {"Made by", finding.command}});
}

/// The mesh, and the fields after a short run.
void add_pictures(Page& page, const Path& folder, const std::string& name, const Mesh& mesh,
                  const Physics& physics, const ExactSolution& exact) {
  const Problem problem = manufactured_problem(mesh, physics, exact);
  Method method = Method::paper();
  method.step = 1.0 / 32;
  Simulation simulation(problem, method);
  const Discretisation& d = simulation.discretisation();
  simulation.start(start_at(0, interpolate(d, exact.field, 0)), 0);
  while (simulation.time() < 1) simulation.step(1);

  const Moment moment(simulation.solution());
  std::vector<Picture> pictures;
  for (const View& view : views_of(problem)) {
    if (view.name != "vorticity" && view.name != "current") continue;
    pictures.push_back(picture_of(moment, view, 1));
    pictures.back().name = fmt::format("{}-{}", name, view.name);
  }
  pictures.push_back({name + "-mesh", fmt::format("{} triangles", d.mesh.cell_count())});
  std::vector<Image> images;
  for (const Picture& picture : pictures) {
    draw(picture, d.mesh, folder);
    images.push_back({picture.name + ".png", picture.title, is_wide(d.mesh)});
  }
  page.images(images);
}

void add_test_pictures(Page& page, const Path& folder) {
  page.heading("The meshes and the fields");
  const Physics wave{2.5e-4, 2.5e-4, {1, 1}};
  add_pictures(page, folder, "wave", delaunay_mesh({{0.5, 0.5}, {1.5, 1.5}}, 32), wave,
               travelling_wave(wave));
  page.paragraph(
      "The travelling wave at B₀ = (1,1) and n = 32, computed for this page by make figures. The "
      "eddies drift along the diagonal. The exact current is smooth and weak, so the speckles in "
      "it are error.");
  const Physics hartmann{0.1, 0.1, {0, 1}};
  add_pictures(page, folder, "hartmann", structured_mesh({{0, -1}, {6, 1}}, 32, 32), hartmann,
               hartmann_flow(hartmann));
  page.paragraph(
      "Hartmann flow at M = 1 and n = 32. The flow drags the field lines along, and vorticity and "
      "current gather in layers at the walls. The Lindberg test multiplies these fields by G(t).");
}

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double larger_error(const ComparedRow& row) {
  return std::max(row.error[0].ours.value_or(0), row.error[1].ours.value_or(0));
}

/// The share of the steps at which a is over b.
double share_above(const std::vector<double>& a, const std::vector<double>& b) {
  double above = 0;
  for (std::size_t i = 0; i < a.size(); ++i) above += a[i] > b.at(i) ? 1 : 0;
  return above / static_cast<double>(a.size());
}

Finding convergence_finding(const ComparedTable& table) {
  Finding f{table.title,
            fmt::format("The largest L² error over time, with τ = 1/n. {}",
                        fmt::join(table.remarks, " ")),
            "its table of errors and rates, which stands here in the columns headed \"paper\"."};
  Plot plot{"table-" + run_name(table.rows[0].paper),
            table.title,
            "n",
            "largest L² error",
            Axes::log_log,
            {{"z⁺"},
             {"z⁻"},
             {"paper, z⁺", {}, {}, Stroke::reference},
             {"paper, z⁻", {}, {}, Stroke::reference}}};
  double furthest = 0;
  for (const ComparedRow& row : table.rows) {
    for (const int s : {0, 1}) {
      plot.curves[s].add(row.paper.number("n"), row.error[s].ours.value_or(0));
      plot.curves[2 + s].add(row.paper.number("n"), row.error[s].printed.value_or(0));
      furthest = std::max(furthest, std::abs(row.error[s].deviation()));
    }
    f.agrees &= row.agrees || !row.judged;
    f.is_judged &= row.judged;
  }
  f.measured = fmt::format("The errors are off by at most {:.3g}%.", 100 * furthest);
  f.command = table.command;
  f.table = to_text_table(table);
  f.plots = {plot};
  return f;
}

/// PIM beside BDF2-AB2 on the wave.
Finding scheme_finding(const std::vector<ComparedTable>& tables) {
  Finding f{
      "PIM beside BDF2-AB2",
      "The larger of the two fields' errors on the finest mesh. The paper measures PIM at half "
      "steps and BDF2-AB2 at whole steps, so the last column is the like-for-like one.",
      "PIM is the more accurate at small B₀, and BDF2-AB2 on fine meshes at B₀ = (10,10)."};
  f.table.header = {"B₀", "n", "BDF2-AB2", "PIM, half steps", "PIM, whole steps"};
  std::vector<std::string> leads;
  for (std::size_t i = 0; tables[i].rows[0].paper.text("test") == "wave"; i += 2) {
    const ComparedRow& pim = tables[i].rows.back();
    const ComparedRow& bdf2 = tables[i + 1].rows.back();
    const std::string b0 = fmt::format("({0},{0})", pim.paper.text("b0x"));
    const double whole = std::max(pim.run.number("error_plus"), pim.run.number("error_minus"));
    f.table.rows.push_back({b0, pim.paper.text("n"), fmt::format("{:.3e}", larger_error(bdf2)),
                            fmt::format("{:.3e}", larger_error(pim)),
                            fmt::format("{:.3e}", whole)});
    const double lead = larger_error(bdf2) / larger_error(pim);
    leads.push_back(fmt::format("{:.2f} at {}", lead, b0));
    const bool is_strong = pim.paper.number("b0x") == 10;
    f.is_judged &= !is_strong || pim.paper.number("n") >= 64;
    if (!is_strong || pim.paper.number("n") >= 64) f.agrees &= is_strong ? lead < 1 : lead > 1;
  }
  f.measured = fmt::format("BDF2-AB2's error over PIM's is {}.", fmt::join(leads, ", "));
  f.command = "make tables";
  return f;
}

Finding long_hartmann_finding(const Path& runs, int m) {
  const std::string name = fmt::format("long_pim_{}", m);
  const Table pim = read_csv(runs / (name + ".history"));
  const Table bdf2 = read_csv(runs / fmt::format("long_bdf2_{}.history", m));
  const bool weak = m <= 10;
  Finding f{
      fmt::format("Hartmann flow to t = 10, M = {}", m),
      "The errors in energy and in cross-helicity at each step. The exact cross-helicity is zero.",
      weak ? "BDF2-AB2's errors are slightly the smaller."
           : "PIM's errors oscillate around BDF2-AB2's."};
  f.table.header = {"error in",     "mean: PIM", "BDF2-AB2",
                    "largest: PIM", "BDF2-AB2",  "steps at which PIM's is larger"};
  std::vector<std::string> remarks;
  for (const auto& [quantity, label] :
       {std::pair{"energy", "energy"}, {"cross_helicity", "cross-helicity"}}) {
    const std::string error = fmt::format("{}_error", quantity);
    const std::vector<double> ours = column(pim, error);
    const std::vector<double> theirs = column(bdf2, error);
    const double lead = largest_size(ours) / largest_size(theirs);
    const double above = share_above(ours, theirs);
    f.agrees &= weak ? lead >= 1 && lead < 2 : above > 0.1 && above < 0.9;
    f.table.rows.push_back(
        {label, fmt::format("{:.3e}", mean(ours)), fmt::format("{:.3e}", mean(theirs)),
         fmt::format("{:.3e}", largest_size(ours)), fmt::format("{:.3e}", largest_size(theirs)),
         fmt::format("{:.0f}%", 100 * above)});
    remarks.push_back(
        fmt::format("In {}, PIM's largest error is {:.2f} times BDF2-AB2's.", label, lead));
    f.plots.push_back({fmt::format("long-{}-{}", m, label),
                       fmt::format("Error in {}, M = {}", label, m),
                       "t",
                       "absolute error",
                       Axes::linear,
                       {curve_of("PIM", pim, "time", error, Stroke::dots),
                        curve_of("BDF2-AB2", bdf2, "time", error)}});
  }
  f.measured = fmt::format("{}", fmt::join(remarks, " "));
  f.command = fmt::format(
      "elsa-hartmann --n {} --b0 0,{} --end 10 --history FILE, with --linear-reduction 0 and then "
      "with --scheme bdf2",
      read_csv(runs / (name + ".csv")).at(0).text("n"), m);
  return f;
}

}  // namespace

void report_figures(const Path& table_runs, const Path& runs, int n, const Path& folder) {
  make_folder(folder);
  Page page("Elsa: the paper, reproduced", folder, "");
  std::string text;
  Page opening("", folder);
  std::vector<Notice> claims;
  const auto show = [&](const Finding& finding) {
    page.subheading(finding.title);
    add_finding(page, finding);
    claims.push_back({Mood::good, "agrees", finding.title, "The paper: " + finding.claim, "#"});
    if (!finding.is_judged)
      std::tie(claims.back().mood, claims.back().word) = std::pair(Mood::neutral, "not judged");
    if (!finding.agrees)
      std::tie(claims.back().mood, claims.back().word) = std::pair(Mood::bad, "differs");
  };
  const auto add = [&](const Finding& finding) {
    show(finding);
    text += to_text(finding);
  };
  opening.paragraph(
      "Yao, Trenchea and Pei, Partitioned Conservative, Variable Step, Second-Order Method for MHD "
      "in Elsässer Variables, arXiv:2507.12700. Equation numbers are those of notes/method.md. "
      "Every verdict is computed from the runs on this page.");
  if (n < 128) {
    const std::string warning = fmt::format(
        "This is a coarse run, with n at most {}. The paper has 128, and 80 in the Lindberg test, "
        "so errors in space may hide what it found.",
        n);
    opening.warning(warning);
    text += warning + "\n\n";
  }
  add_test_pictures(page, folder);

  page.heading("The convergence tables");
  const std::vector<ComparedTable> tables = compare_with_paper(table_runs, n);
  page.paragraph(tables_verdict(tables));
  for (const ComparedTable& table : tables) show(convergence_finding(table));
  page.heading("The two schemes");
  add(scheme_finding(tables));
  page.heading("Long runs");
  for (const int m : {1, 10, 100, 1000}) add(long_hartmann_finding(runs, m));
  page.heading("Adaptive steps");
  for (const Finding& finding : lindberg_findings(runs)) add(finding);

  page.heading("The theorems");
  for (const Experiment& experiment : all_experiments()) {
    Finding finding = experiment.judge(read_csv(runs / ("theorem_" + experiment.name + ".csv")));
    finding.command = fmt::format("elsa-theorems {} --n {}", experiment.name, n < 128 ? 8 : 16);
    add(finding);
  }
  opening.outcomes(claims);
  page.lead_with(opening);
  page.write();
  write_file(folder / "findings.md", text);
  fmt::print("{}The report is {}\n", text, (folder / "index.html").string());
}

}  // namespace elsa
