// Sets finished runs beside the paper's tables. make calls it, and it is not installed.
#include "apps/paper/tables/tables.hpp"

#include "apps/base/program.hpp"

int main(int argc, char** argv) {
  return elsa::run_program("elsa-tables", [&] {
    std::string rows;
    std::string folder;
    int n = 128;
    elsa::CommandLine flags("elsa-tables", "The end of make tables.", "  make tables N=32");
    flags.add_required("ROWS", rows, "the folder of the runs");
    flags.add_required("OUT", folder, "the folder to write to");
    flags.add_integer("--n", n, 16, 100'000, "the largest n");
    flags.parse(argc, argv);
    elsa::report_tables(rows, n, folder);
  });
}
