// The paper's programs, as a user runs them.
#include <fmt/format.h>

#include "apps/base/files.hpp"
#include "apps/paper/tables/tables.hpp"
#include "tests/apps/records.hpp"
#include "tests/support.hpp"

using namespace elsa;

namespace {

Record row_of(const std::string& command) {
  return parse_csv(Scratch().ok(command + " --csv")).at(0);
}

}  // namespace

TEST_CASE("both solvers give what data/pim.edp gives in FreeFem++") {
  struct Reference {
    std::string command;
    double iterates;
    std::vector<double> errors;
  };
  const std::string wave = "elsa-wave --mesh structured --b0 1,1 ";
  const std::vector<Reference> references{
      {wave + "--n 16", 138, {0.013802112, 0.02734426, 0.0075982867, 0.016587528}},
      {wave + "--n 8 --nu 0.04 --nu-m 0.01",
       123,
       {0.055127858, 0.062338593, 0.018828718, 0.02507051}},
      {wave + "--n 8 --nu 0.01 --nu-m 0.04",
       119,
       {0.056312871, 0.084725368, 0.022576594, 0.04052712}},
      {wave + "--n 8 --nu 0.04 --nu-m 0.01 --boundary averaged",
       111,
       {0.041178719, 0.050495307, 0.031621358, 0.034427695}},
      {"elsa-hartmann --n 8 --b0 0,10 --nu-m 0.3", 80, {0.050523468, 0.050533829}}};
  const std::array names{"error_plus", "error_minus", "half_error_plus", "half_error_minus"};
  for (const Reference& reference : references) {
    for (const std::string solver : {"direct", "reuse"}) {
      INFO(reference.command, " ", solver);
      const Record row = row_of(reference.command + " --solver " + solver);
      CHECK(row.text("solver") == solver);
      CHECK(row.number("iterations") * row.number("steps") ==
            near(reference.iterates, solver == "direct" ? 1e-9 : 0.05));
      for (std::size_t i = 0; i < reference.errors.size(); ++i) {
        CHECK(row.number(names[i]) == near(reference.errors[i], solver == "direct" ? 1e-6 : 5e-5));
      }
    }
  }
}

TEST_CASE("with --linear-reduction 0, reuse gives the direct answer even at a loose tolerance") {
  const auto error = [](const std::string& flags) {
    return row_of("elsa-hartmann --n 8 --tolerance 1e-2 " + flags).number("error_plus");
  };
  const double direct = error("--solver direct");
  CHECK(error("--solver reuse --linear-reduction 0") == near(direct, 1e-11));
  CHECK(error("--solver reuse") != near(direct, 1e-9));
}

TEST_CASE("the rows at n = 16 agree with the paper, and would not with another error") {
  const Scratch scratch;
  for (const Record& paper : parse_csv(embedded("paper-tables.csv"))) {
    if (paper.number("n") != 16) continue;
    INFO(run_name(paper));
    const Record run =
        row_of(fmt::format("elsa-{} --scheme {} --b0 {},{}", paper.text("test"),
                           paper.text("scheme"), paper.text("b0x"), paper.text("b0y")));
    CHECK(compare_row(paper, run, nullptr).agrees);
    const double off = paper.text("test") == "wave" ? 1.7 : 1.001;
    CHECK(!compare_row(with(paper, "error_minus", off * paper.number("error_minus")), run, nullptr)
               .agrees);
    write_file(scratch / (run_name(paper) + ".csv"), to_csv({run}));
  }
  check_says(scratch.ok("elsa-tables . out --n 16"), "all 9 judged rows agree");
  CHECK(read_csv(scratch / "out/tables.csv").size() == 10);

  const Path row = scratch / "hartmann_pim_0_1_16.csv";
  write_file(row, to_csv({with(read_csv(row)[0], "iterations", 3.5)}));
  const Outcome outcome = scratch.run("elsa-tables . out --n 16");
  CHECK(outcome.status == 1);
  check_says(outcome.out, "1 of 9 judged rows are OFF");
}

TEST_CASE("Lindberg takes about 170 steps, and about 330 at a 25th of the tolerance") {
  CHECK(row_of("elsa-lindberg").number("steps") == near(170, 0.05));
  CHECK(row_of("elsa-lindberg --lte-tolerance 4e-6").number("steps") == near(330, 0.05));
}

TEST_CASE("Lindberg takes as many iterates with reuse as with exact solves") {
  const Record direct = row_of("elsa-lindberg --n 12 --solver direct");
  const Record reuse = row_of("elsa-lindberg --n 12 --solver reuse");
  CHECK(reuse.number("iterations") == near(direct.number("iterations"), 0.05));
  CHECK(reuse.number("energy_error") == near(direct.number("energy_error"), 1e-4));
}
