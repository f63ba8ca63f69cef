#include "apps/common/csv.hpp"
#include "apps/draw/gnuplot.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("a user's text stays text in a script and in a table") {
  CHECK(gnuplot_text("it's `a`\n") == "'it''s `a` '");
  CHECK(parse_csv(to_csv({Record().add("a,\"b\"", std::string("c\nd"))}))[0].text("a,\"b\"") ==
        "c\nd");
}
