// `elsa converge`, as a user runs it.
#include "apps/common/csv.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("converge finds order 2 in time, and about 3 in space around a hole") {
  const Scratch scratch;
  const auto last_rate = [&](const std::string& flags, const std::string& file) {
    scratch.ok("elsa converge " + flags + " --levels 3 --out c");
    return read_csv(scratch / ("c/" + file)).back().number("rate_b");
  };
  scratch.ok("elsa example manufactured > m.toml && elsa example alfven > a.toml");
  CHECK(last_rate("m.toml --in space --set mesh.size=0.2 --set time.step=0.002 --set time.end=0.02",
                  "space.csv") == near(3, 0.1));
  CHECK(last_rate("a.toml --in time --set time.step=0.05 --set 'mesh.cells=[32, 2]'", "time.csv") ==
        near(2, 0.03));
  // Against the finest of three levels, order 2 shows as log₂(15/3).
  scratch.ok(R"(sed 's/^\[exact\]/[initial]/' a.toml > b.toml)");
  CHECK(last_rate("b.toml --in time --set time.step=0.05 --set 'mesh.cells=[8, 2]'",
                  "time-2.csv") == near(2.32, 0.03));
  CHECK(exists(scratch / "c/time-plot.svg"));
}
