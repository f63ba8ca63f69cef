#include "fem/io/vtu.hpp"
#include "tests/support.hpp"

using namespace elsa;

TEST_CASE("a VTU file holds its values in base 64, and a name stays text") {
  const Space space = quadratic_space(make_mesh({{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 2}}));
  const std::string vtu = to_vtu(space, {{"a<'b", Vector::Ones(6)}});
  check_says(vtu, "Name='types' format='binary'>AQAAAAAAAAAW<");  // one byte, 22
  // 48 bytes: 1.0, 1.0, …
  check_says(vtu, "Name='a&#60;&#39;b' format='binary'>MAAAAAAAAAAAAAAAAADwPwAAAAAAAPA/");
}
