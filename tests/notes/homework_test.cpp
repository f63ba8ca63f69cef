// `make homework` and `make check`, as a student uses them.
#include "tests/notes/markdown.hpp"

using namespace elsa;

namespace {

const Path solved = "notes/lessons/solutions";
const std::string homework = "Zoë's $(work)";  // a name that make and the shell must leave alone

Outcome make_for(const Scratch& scratch, const std::string& arguments) {
  return scratch.run(R"sh(make -s -C "$ELSA" DIR="$PWD/Zoë's \$(work)" )sh" + arguments);
}

void mistype(const Path& file, const std::string& from, const std::string& to) {
  std::string text = read_file(file);
  write_file(file, text.replace(text.find(from), from.size(), to));
}

}  // namespace

TEST_CASE("the solutions pass, and each starting file fails") {
  const Scratch scratch;
  check_says(make_for(scratch, "check").err, "`make homework` writes the starting files");
  REQUIRE(make_for(scratch, "homework").status == 0);
  const Outcome untouched = make_for(scratch, "check");
  CHECK(untouched.status != 0);
  const std::size_t all = 29;
  check_says(untouched.out, "\n0 of " + std::to_string(all) + " right");
  CHECK(matches(untouched.out, std::regex("WRONG .* not written yet")).size() == all);

  remove_all(scratch / homework);
  copy(solved, scratch / homework);
  const Outcome done = make_for(scratch, "check");
  INFO(done.out, done.err);
  CHECK(done.status == 0);
  check_says(done.out, "3.5146e-03");
}

TEST_CASE("each plausible wrong answer is told what is wrong") {
  const Outcome outcome = make_for(Scratch(), "wrong-answers");
  INFO(outcome.err);
  CHECK(outcome.status == 0);
}

TEST_CASE("a crash and an endless loop name their line, and a syntax error fails one exercise") {
  const Scratch scratch;
  copy(solved, scratch / homework);
  const Path steps = scratch / homework / "steps.hpp";
  mistype(steps, "  return tau *", "  for (volatile int i = 0; i < 1;) i = 0;\n  return tau *");
  mistype(steps, "(b.t - a.t);", "(b.t - a.t); {");
  check_says(make_for(scratch, "check LESSON=16").out, "16.1 WRONG  it does not compile");
  mistype(steps, "(b.t - a.t); {", "(b.t - a.t);");
  check_says(make_for(scratch, "check LESSON=16").out, "never end?\n            at steps.hpp:37");

  const Path code = scratch / homework / "pim.cpp";
  mistype(code, "slopes.col(1)", "slopes.col(2)");
  const std::string crashed = make_for(scratch, "check LESSON=2").out;
  check_says(crashed, "at pim.cpp:91: slopes.col(2)");
  check_says(crashed, "2.3 WRONG  mend 2.2 first");
  mistype(code, "slopes.col(2)", "{ slopes.col(1)");
  const std::string broken = make_for(scratch, "check LESSON=2").out;
  check_says(broken, "2.1 right");
  check_says(broken, "2.2 WRONG  it does not compile");
}

TEST_CASE("the answers of one seed fail for another, and a class is marked by its list of seeds") {
  const Scratch scratch;
  const Path all = scratch / homework;
  scratch.ok(R"(make -s -C "$ELSA" homework SEED=1 FROM=14 DIR="$PWD/ada")");
  scratch.ok(R"(make -s -C "$ELSA" homework SEED=2 FROM=14 DIR="$PWD/bob")");
  scratch.ok("rm ada/*pp bob/*pp");
  check_says(scratch.run(R"(make -s -C "$ELSA" check LESSON=9 DIR="$PWD/ada")").out, "9.1 right");
  create_directory(all);
  for (const char* name : {"ada", "=copy", "unlisted"}) copy(scratch / "ada", all / name);
  copy(scratch / "bob", all / "007");
  copy(solved / "steps.hpp", all / "007");
  mistype(all / "007/steps.hpp", "past[0].t", "past[3].t");
  write_file(all / "seeds.csv", "ada,1\n=copy,2\n007,2\n");
  CHECK(make_for(scratch, "marks").status == 0);
  const std::string table = read_file(all / "marks.csv");
  check_says(table, "\nada,1,7,");
  check_says(table, "\n'=copy,2,0,");
  check_says(table, "\n'007,2,9,");
  check_says(table, "\nunlisted,,not marked");
}

TEST_CASE("make homework keeps a student's work, and can start in the middle") {
  const Scratch scratch;
  check_says(make_for(scratch, "homework FROM=40").err, "FROM=40 is no lesson");
  REQUIRE(make_for(scratch, "homework FROM=15").status == 0);
  const std::string text = read_file(scratch / homework / "pim.cpp");
  CHECK(!contains(text, "14.1 is not written"));
  check_says(text, "15.1 is not written");
  write_file(scratch / homework / "pim.cpp", "mine");
  remove(scratch / homework / "steps.hpp");
  check_says(make_for(scratch, "homework").out, "pim.cpp, which was there");
  CHECK(read_file(scratch / homework / "pim.cpp") == "mine");
  CHECK(exists(scratch / homework / "steps.hpp"));
}
