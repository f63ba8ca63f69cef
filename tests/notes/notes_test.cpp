// The notes may not drift from the code. In them,
//   <!-- quote: FILE --> stands before a block of code that FILE must hold,
//   <!-- append: FILE --> stands before a block that is added to FILE, for later commands to read,
//   a block marked "console" has commands after "$ ", each followed by what it must print,
//   and a block marked "gdb" has commands after "(gdb) ", and lines that gdb must print in that
//   order. <!-- case: FILE --> before it says that gdb runs that case, and not the wave.
#include "tests/notes/markdown.hpp"

using namespace elsa;

TEST_CASE("the code that the notes quote is the real code") {
  int quotes = 0;
  for (const Block& block : blocks_of(all_notes())) {
    if (block.kind != "cpp") continue;
    REQUIRE(block.before.starts_with("<!-- quote: "));
    std::string code;
    for (const std::string& line : block.lines) code += line + '\n';
    check_says(squeezed(read_file(split(block.before, ' ')[2])), squeezed(code));
    ++quotes;
  }
  CHECK(quotes >= 11);
}

TEST_CASE("the commands in the manual print what it says") {
  const Scratch scratch;
  create_directory_symlink(build_folder(), scratch / "build");
  std::vector<Path> manual = all_notes();
  std::erase_if(manual, is_of_course);
  for (const Typed& typed : commands_of(manual)) {
    INFO(typed.command);
    CHECK(squeezed(scratch.ok(typed.command)) == squeezed(typed.printed));
  }
}

TEST_CASE("the notes run each of their programs") {
  const std::vector<Typed> commands = commands_of(all_notes());
  for (const auto& entry : std::filesystem::recursive_directory_iterator("notes")) {
    if (entry.path().extension() != ".cpp") continue;
    const std::string program = "build/lessons/" + entry.path().stem().string();
    INFO(program);
    CHECK(std::ranges::any_of(commands, [&](const Typed& typed) {
      return (typed.command + ' ').starts_with(program + ' ');
    }));
  }
}

TEST_CASE("the files that the notes link to exist") {
  for (const Path& file : all_notes()) {
    const std::string text = read_file(file);
    for (const std::smatch& link : matches(text, std::regex(R"(\]\(([\w./-]+)[#)])"))) {
      INFO(file.string(), " links to ", link.str(1));
      CHECK(exists(file.parent_path() / link.str(1)));
    }
  }
}

TEST_CASE("the map of the equations names real functions and real tests") {
  const std::string text = read_file("notes/method.md");
  const std::string tests = Scratch().ok("cat \"$ELSA\"/tests/*/*_test.cpp");
  const std::vector<std::smatch> rows =
      matches(text, std::regex(R"(\| `([\w:]+)` in `([\w./]+)` \| ([^|]+) \|)"));
  CHECK(rows.size() >= 14);
  for (const std::smatch& row : rows) {
    INFO(row.str(0));
    CHECK(contains(read_file(row.str(2)), row.str(1) + "("));
    CHECK(contains(tests, "TEST_CASE(\"" + row.str(3)));
  }
}

TEST_CASE("the README's reading path holds the method, in about 500 lines") {
  const std::string readme = read_file("README.md");
  const std::size_t start = readme.find("## Reading the code");
  const std::string section = readme.substr(start, readme.find("\n## ", start) - start);
  std::string code;
  for (const std::smatch& file : matches(section, std::regex(R"(`([\w/]+\.cpp)`)"))) {
    code += read_file(file.str(1));
  }
  for (const char* part :
       {"AcceptedStep take_step(", "Step midpoint_step(", "Stage Iteration::solve(",
        "::solve_field(", "SparseMatrix convection_matrix(", "> saddle_point_blocks(",
        "ElementMatrix convection("}) {
    check_says(code, part);
  }
  CHECK(!contains(code, "integrate_half"));
  CHECK(std::ranges::count(code, '\n') <= 520);
}

TEST_CASE("the tours in the debugger show what notes/debugging.md says" *
          doctest::test_suite("gdb")) {
  std::string marker;
  std::string start = "-x apps/gdb/start.gdb -x tour debug/elsa-wave";
  SUBCASE("of the wave") {}
  SUBCASE("of a case") {
    marker = "<!-- case: notes/lid.toml -->";
    start = R"(-x apps/gdb/case.gdb -x tour --args debug/elsa run "$ELSA/notes/lid.toml")";
  }
  std::string script;
  std::vector<std::string> expected;
  for (const Block& block : blocks_of({"notes/debugging.md"})) {
    if (block.kind != "gdb" || block.before != marker) continue;
    for (const std::string& line : block.lines) {
      if (line.starts_with("(gdb) ")) {
        script += line.substr(6) + '\n';
      } else if (line != "...") {
        expected.push_back(squeezed(line));
      }
    }
  }
  const Scratch scratch;
  write_file(scratch / "tour", script);
  create_directory_symlink(build_folder() / "debug/bin", scratch / "debug");
  const std::string printed =
      squeezed(scratch.ok(R"(ln -s "$ELSA/apps" .; gdb -nh -batch )" + start));
  REQUIRE(expected.size() > 10);
  std::size_t at = 0;
  for (const std::string& line : expected) {
    INFO(line, "\nin: ", printed);
    REQUIRE((at = printed.find(line, at)) != std::string::npos);
  }
}
