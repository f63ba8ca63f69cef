// Turns finished runs into tables and pages. make calls it, and it is not installed.
#include "apps/common/program.hpp"
#include "apps/report/tables.hpp"

int main(int argc, char** argv) {
  using namespace elsa;
  return run_program("elsa-report", [&] {
    std::string what;
    std::string runs;
    std::string folder;
    int n = 128;
    CommandLine flags("elsa-report", "Turns finished runs into tables and pages.",
                      "  elsa-report tables build/tables/reuse build/tables --n 32");
    flags.add_required("WHAT", what, "tables");
    flags.add_required("RUNS", runs, "the folder of the tables' runs");
    flags.add_required("OUT", folder, "the folder to write to");
    flags.add_integer("--n", n, 1, 100'000, "the largest n");
    flags.parse(argc, argv);
    report_tables(runs, n, folder);
  });
}
