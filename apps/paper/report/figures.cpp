// `make figures`: one page with the paper's tables, its figures and the theorems.
#include <fmt/format.h>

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

}  // namespace

void report_figures(const Path& table_runs, const Path& runs, int n, const Path& folder) {
  make_folder(folder);
  Page page("Elsa: the paper, reproduced", folder, "");
  std::string text;
  const auto add = [&](const Finding& finding) {
    page.subheading(finding.title);
    add_finding(page, finding);
    text += to_text(finding);
  };
  page.paragraph(
      "Yao, Trenchea and Pei, Partitioned Conservative, Variable Step, Second-Order Method for MHD "
      "in Elsässer Variables, arXiv:2507.12700. Equation numbers are those of notes/method.md. "
      "Every verdict is computed from the runs on this page.");
  if (n < 128) {
    const std::string warning = fmt::format(
        "This is a coarse run, with n at most {}. The paper has 128, and 80 in the Lindberg test, "
        "so errors in space may hide what it found.",
        n);
    page.warning(warning);
    text += warning + "\n\n";
  }
  add_test_pictures(page, folder);

  page.heading("The convergence tables");
  const std::vector<ComparedTable> tables = compare_with_paper(table_runs, n);
  page.paragraph(tables_verdict(tables));
  for (const ComparedTable& table : tables) {
    page.subheading(table.title);
    add_finding(page, convergence_finding(table));
  }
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
  page.write();
  write_file(folder / "findings.md", text);
  fmt::print("{}The report is {}\n", text, (folder / "index.html").string());
}

}  // namespace elsa
