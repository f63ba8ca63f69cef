// `make homework` and `make check`, as a student uses them.
#include "tests/notes/markdown.hpp"

using namespace elsa;

namespace {

const Path solved = "notes/lessons/solutions";
const std::string homework = "Zoë's $(work)";  // a name that make and the shell must leave alone

Outcome make_for(const Scratch& scratch, const std::string& arguments) {
  return scratch.run(R"sh(make -s -C "$ELSA" DIR="$PWD/Zoë's \$(work)" )sh" + arguments);
}

struct Mistake {
  std::string exercise, right, wrong, message;
};

const std::vector<Mistake> mistakes_in_code{
    {"1.1", "high + 1, high}", "high, high + 1}", "runs clockwise"},
    {"1.2", "std::minmax(", "std::make_pair(", "an edge has got two middles"},
    {"2.1", "4 * xi * eta", "2 * xi * eta", "φ4 is 0.5 at node 4"},
    {"2.2", "-4 * eta", "4 * eta", "your derivative of φ5 by ξ"},
    {"2.3", "inverse()", "inverse().transpose()", "takes J⁻¹ on its right"},
    {"3.1", "s.grad * s.grad.", "s.phi * s.phi.", "do not add up to zero"},
    {"3.2", "s.weight * form(s)", "form(s)", "Does each sample come with its weight?"},
    {"3.3", "a.row(i) *= 0;", "", "Its row must hold nothing else"},
    {"4.1", "0.5 * div_a", "div_a", "It needs ½ (div a)"},
    {"5.1", "-s.psi", "s.psi", "the sign is wrong"},
    {"5.2", "d.transpose()", "-d.transpose()", "is not the transpose"},
    {"6.1", "viscosity * ", "", "The matrix is ν K + C(u)"},
    {"6.2", "(row, column)", "(column, row)", "Which component of u is differentiated"},
    {"6.3", "c * u", "0 * u", "The right side is C(u) u"},
    {"14.1", "{2 * half[0] - now[0], 2 * half[1] - now[1]}", "half", "the new level should be 11"},
    {"15.1", "field == 0", "field == 1", "z⁺ is carried by w − B₀"},
    {"15.2", "z.dot(m * z)", "z.dot(z)", "not that of the coefficients"},
    {"16.1", "(c.t - a.t)", "(2 * (c.t - b.t))", "at equal steps only"},
    {"16.2", "1.0 / 24", "1 / 24", "times the true relative error"},
    {"16.3", "std::cbrt", "std::sqrt", "it goes as τ³"},
    {"17.1", "-(s - x.y()) * (ha * c - 1)", "0", "the second component is wrong"},
    {"17.2", "std::sqrt(sum)", "sum", "has the L² error 5 √12"},
};

const std::vector<Mistake> mistakes_in_cases{
    {"7.1", "\"mu/rho\"", "\"mu\"", "Is nu kinematic"},
    {"8.1", "(1 - exp(-nu_m*t))/nu_m", "t", "diffusion must stop the growth"},
    {"9.1", "\"exp(", "\"-exp(", "nothing should run to the left"},
    {"10.1", "top = {magnetic = \"conducting", "top = {magnetic = \"insulating", "which walls"},
    {"11.1", "sin(2*y)/2", "sin(2*y)", "b had a divergence"},
    {"12.1", "a*B*log", "B*log", "does b tend to B?"},
    {"13.1", " + pi^2*Q", " + Q", "your Ra is too small"},
};

/// Puts `change(right answer, wrong answer)` into the exercise's gap.
void plant(const Path& folder, const Mistake& mistake,
           const std::function<std::string(const std::string&, const std::string&)>& change) {
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    std::string text = read_file(entry.path());
    const std::size_t mark = text.find("Exercise " + mistake.exercise + ":");
    if (mark == std::string::npos) continue;
    const std::size_t start = text.find('\n', mark);
    const std::size_t size = text.rfind('\n', text.find("End of " + mistake.exercise)) - start;
    const std::string right = text.substr(start, size);
    std::string wrong = right;
    wrong.replace(wrong.find(mistake.right), mistake.right.size(), mistake.wrong);
    write_file(entry.path(), text.replace(start, size, change(right, wrong)));
  }
}

void check_is_told(const Scratch& scratch, const Mistake& mistake) {
  const Outcome outcome = make_for(
      scratch, "check LESSON=" + split(mistake.exercise, '.')[0] + " MISTAKE=" + mistake.exercise);
  INFO(outcome.err);
  CHECK(outcome.status != 0);
  check_says(outcome.out, mistake.exercise + " WRONG");
  check_says(outcome.out, mistake.message);
}

}  // namespace

TEST_CASE("the solutions pass, and each starting file fails") {
  const Scratch scratch;
  check_says(make_for(scratch, "check").err, "`make homework` writes the starting files");
  REQUIRE(make_for(scratch, "homework").status == 0);
  const Outcome untouched = make_for(scratch, "check");
  CHECK(untouched.status != 0);
  const std::size_t all = mistakes_in_code.size() + mistakes_in_cases.size();
  check_says(untouched.out, "\n0 of " + std::to_string(all) + " right");
  CHECK(matches(untouched.out, std::regex("WRONG .* not written yet")).size() == all);

  remove_all(scratch / homework);
  copy(solved, scratch / homework);
  const Outcome done = make_for(scratch, "check");
  INFO(done.out, done.err);
  CHECK(done.status == 0);
  check_says(done.out, "3.5146e-03");
}

TEST_CASE("a typical wrong answer to each exercise in C++ is told what is wrong") {
  const Scratch scratch;
  copy(solved, scratch / homework);
  // One program has them all, and the environment chooses.
  for (const Mistake& mistake : mistakes_in_code) {
    plant(scratch / homework, mistake, [&](const std::string& right, const std::string& wrong) {
      return fmt::format(
          "\nif (std::string(std::getenv(\"MISTAKE\")) == \"{}\") {{{}\n}} else {{{}\n}}",
          mistake.exercise, wrong, right);
    });
  }
  for (const Mistake& mistake : mistakes_in_code) check_is_told(scratch, mistake);
  check_says(make_for(scratch, "check LESSON=6 MISTAKE=4.1").out, "6.2 WRONG  mend 4.1 first");
}

TEST_CASE("a typical wrong answer to each case is told what is wrong") {
  const Scratch scratch;
  copy(solved, scratch / homework);
  for (const Mistake& mistake : mistakes_in_cases) {
    plant(scratch / homework, mistake, [](const auto&, const auto& wrong) { return wrong; });
    check_is_told(scratch, mistake);
  }
  const Path onset = scratch / homework / "13-onset.toml";
  const std::string text = read_file(onset);
  write_file(onset, text.substr(0, text.find("[[expect]]")));
  check_is_told(scratch, mistakes_in_cases.back());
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
