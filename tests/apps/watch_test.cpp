// --trace and --dump.
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("after a damped start the trace names BDF2-AB2's equation") {
  const std::string trace =
      Scratch()
          .run(
              "elsa example gradient-force > case.toml && "
              "elsa run --no-pictures case.toml --trace --set time.scheme=bdf2 --set "
              "time.damped_start=2 --set time.end=0.15")
          .err;
  REQUIRE(contains(trace, "(8) solve"));
  CHECK(trace.rfind("(5) iterate") < trace.find("step 2 with"));
  CHECK(trace.find("(8) solve") > trace.find("step 2 with"));
}

TEST_CASE("a dumped iterate solves its dumped system") {
  const Scratch scratch;
  scratch.ok("elsa-wave --n 3 --solver direct --dump d");
  scratch.ok("elsa-wave --n 3 --solver direct --dump d/newton --nonlinear newton");
  // For each row, A x − b from the three files.
  const std::string residual =
      "awk 'FNR == 1 { f++ } FNR <= 2 { next } f == 1 { x[FNR - 2] = $1 } f == 2 { r[FNR - 2] = "
      "-$1; s += $1 * $1 } "
      "f == 3 { r[$1] += $3 * x[$2] } END { for (i in r) e += r[i] * r[i]; print (s > 0 && e < "
      "1e-26 * s) }' ";
  CHECK(scratch.ok("cd d; " + residual +
                   "solution-2-minus.mtx right-side-2-minus.mtx matrix-2-minus.mtx") == "1\n");
  CHECK(scratch.ok("cd d/newton; " + residual +
                   "solution-2-both.mtx right-side-2-both.mtx matrix-2-both.mtx") == "1\n");
  CHECK(scratch.run("elsa-wave --n 3 --dump d").status == 2);
}
