// Turns finished runs into tables and pages. make calls it, and it is not installed.
#include "apps/paper/report/report.hpp"
#include "apps/base/program.hpp"

namespace elsa {
namespace {

void run(int argc, char** argv) {
  std::string rows;
  std::string runs;
  std::string folder;
  int n = 128;
  CommandLine flags("elsa-report", "Turns finished runs into tables and pages.",
                    "  make figures N=16");

  CommandLine figures =
      flags.subcommand("figures", "the end of make figures", "  make figures N=16",
                       [&] { report_figures(rows, runs, n, folder); });
  figures.add_required("ROWS", rows, "the folder of the tables' runs");
  figures.add_required("RUNS", runs, "the folder of the other runs");
  figures.add_required("OUT", folder, "the folder to write to");
  figures.add_integer("--n", n, 16, 100'000, "the largest n");

  std::vector<std::string> gallery_runs;
  CommandLine gallery = flags.subcommand("gallery", "the end of make gallery", "  make gallery",
                                         [&] { report_gallery(folder, gallery_runs); });
  gallery.add_required("FOLDER", folder, "the folder of the runs, and of the page");
  gallery.add_arguments("RUN", gallery_runs, "the runs, in the order of the page");

  const CommandLine::Action action = flags.parse(argc, argv);
  if (!action) throw std::invalid_argument("say what to report. See elsa-report --help");
  action();
}

}  // namespace
}  // namespace elsa

int main(int argc, char** argv) {
  return elsa::run_program("elsa-report", [&] { elsa::run(argc, argv); });
}
