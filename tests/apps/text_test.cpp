#include "apps/base/csv.hpp"
#include "apps/pages/page.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("a user's text stays text in a script and in a table") {
  CHECK(script_text("a \"b\" \\\n") == R"("a \u0022b\u0022 \u005c\u000a")");
  CHECK(inert_cell("=1+1") == "'=1+1");
  CHECK(inert_cell("-1.5") == "-1.5");
  CHECK(parse_csv(to_csv({Record().add("a,\"b\"", std::string("c\nd"))}))[0].text("a,\"b\"") ==
        "c\nd");
}
