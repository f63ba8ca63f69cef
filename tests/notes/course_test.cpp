// The lessons say what their commands print. `make transcripts` has run them all.
#include <set>
#include <span>

#include "tests/notes/markdown.hpp"

using namespace elsa;

namespace {

const std::string numeral = R"(-?\d+(\.(\d+))?(e([-+]?\d+))?)";

std::vector<Path> course_notes() {
  std::vector<Path> notes = all_notes();
  std::erase_if(notes, [](const Path& p) { return !is_of_course(p) || p.stem() == "README"; });
  return notes;
}

std::vector<Path> lessons() {
  std::vector<Path> notes = course_notes();
  std::erase_if(notes, [](const Path& p) {
    return p.parent_path() != "notes/lessons" || p.stem() == "lecturer" || p.stem() == "glossary";
  });
  return notes;
}

Path answers_to(const Path& lesson) { return lesson.parent_path() / "answers" / lesson.filename(); }

std::vector<std::string> found_in(const std::string& text, const std::string& pattern,
                                  int group = 0) {
  std::vector<std::string> found;
  for (const std::smatch& match : matches(text, std::regex(pattern)))
    found.push_back(match.str(group));
  return found;
}

std::vector<std::string> words_of(const std::string& text) {
  return found_in(text, R"(\.\.\.|[A-Za-z_]+|)" + numeral);
}

/// Another processor may change a number's last digit, those after the sixth, and all of round-off.
bool same_word(const std::string& quoted, const std::string& printed) {
  static const std::regex number(numeral);
  std::smatch parts;
  if (quoted == printed) return true;
  if (!std::regex_match(quoted, parts, number) || !std::regex_match(printed, number)) return false;
  const double a = std::stod(quoted);
  const double b = std::stod(printed);
  if (std::max(std::abs(a), std::abs(b)) < 1e-8) return true;
  const double exponent = parts[4].matched ? std::stod(parts[4]) : 0;
  const double last_digit = std::pow(10, exponent - static_cast<double>(parts.length(2)));
  return parts[1].matched && std::abs(a - b) <= std::max(1.01 * last_digit, 1e-6 * std::abs(a));
}

/// "..." stands for any words.
bool fits(std::span<const std::string> quoted, std::span<const std::string> printed) {
  if (quoted.empty()) return printed.empty();
  if (quoted[0] == "...")
    return fits(quoted.subspan(1), printed) ||
           (!printed.empty() && fits(quoted, printed.subspan(1)));
  return !printed.empty() && same_word(quoted[0], printed[0]) &&
         fits(quoted.subspan(1), printed.subspan(1));
}

bool fits(const std::string& quoted, const std::string& printed) {
  return fits(words_of(quoted), words_of(printed));
}

std::string without_blocks(const Path& note) {
  std::string prose;
  bool inside = false;
  for (const std::string& line : split(read_file(note), '\n')) {
    inside = inside != line.starts_with("```");
    if (!inside && !line.starts_with("```")) prose += line + '\n';
  }
  return prose;
}

}  // namespace

TEST_CASE("a quoted output fits the printed one but for gaps and last digits") {
  CHECK(fits("...\nerror 1.24e-03, drift 1e-14\n...", "first\nerror 1.25e-03, drift 7e-15\nlast"));
  CHECK(!fits("error 1.24e-03", "error 1.26e-03"));
  CHECK(fits("1.62402577e-02", "1.62402568e-02"));
  CHECK(!fits("1.62402577e-02", "1.62403577e-02"));
  CHECK(!fits("drift 1e-14", "drift 1e-04"));
  CHECK(!fits("27 iterates", "28 iterates"));
  CHECK(!fits("ok ...", "missed ok"));
  CHECK(!fits("done", "done, with a warning"));
}

TEST_CASE("the commands of the course print what it says") {
  for (const Path& note : course_notes()) {
    const Path run = note.lexically_relative("notes/lessons").replace_extension();
    const std::vector<Typed> quoted = commands_of({note});
    const std::vector<Typed> real =
        commands_of({build_folder() / "course-runs" / run / "transcript.md"});
    REQUIRE(quoted.size() == real.size());
    for (std::size_t i = 0; i < real.size(); ++i) {
      INFO(note.string(), ": ", real[i].command, "\n", real[i].printed);
      CHECK(fits(quoted[i].printed, real[i].printed));
      CHECK(contains(quoted[i].printed, "[status") == contains(real[i].printed, "[status"));
    }
  }
}

TEST_CASE("each exercise and demonstration is run exactly as it is set") {
  int count = 0;
  for (const Path& note : course_notes()) {
    const bool is_lesson = exists(answers_to(note)) && note.stem() != "lecturer";
    std::set<std::string> run;
    for (const Typed& typed :
         commands_of(is_lesson ? std::vector{note, answers_to(note)} : course_notes()))
      run.insert(typed.command);
    for (const std::string& command :
         found_in(without_blocks(note), R"(`((elsa[a-z -]* [^`]*[-/]|build/lessons/)[^`]*)`)", 1)) {
      INFO(note.string(), ": ", command);
      CHECK(run.contains(command));
      ++count;
    }
  }
  CHECK(count >= 55);
}

TEST_CASE("each lesson has its parts, and each exercise a mark or an answer") {
  const std::string solutions = Scratch().ok(R"(cat "$ELSA"/notes/lessons/solutions/*)");
  CHECK(lessons().size() == 21);
  for (const Path& lesson : lessons()) {
    INFO(lesson.string());
    const std::string text = read_file(lesson);
    CHECK(found_in(text, R"(^#.*\n\n\*[^*]*\?[^*]*\*)").size() == 1);  // the opening question
    CHECK(contains(text, "<!-- from: "));
    CHECK(!commands_of({lesson}).empty());
    const std::vector<std::string> numbers = found_in(text, R"(- \*\*(\d+\.\d+)\*\*)", 1);
    CHECK(numbers.size() >= 4);
    for (const std::string& number : numbers) {
      INFO(number);
      CHECK(contains(solutions, "Exercise " + number + ":") !=
            contains(read_file(answers_to(lesson)), "**" + number + "**"));
    }
  }
}

TEST_CASE("a result that the course's prose quotes is in its output, or in the paper's table") {
  for (const Path& note : course_notes()) {
    std::string known = read_file("data/paper-tables.csv");
    for (const Typed& typed : commands_of({note})) known += typed.command + '\n' + typed.printed;
    const std::vector<std::string> words = words_of(known);
    for (const std::string& result :
         found_in(without_blocks(note), R"([^:\d](\d+\.\d*[1-9]\d\d+(e[-+]?\d+)?))", 1)) {
      INFO(note.string(), ": ", result);
      CHECK(std::ranges::any_of(words, [&](const auto& word) { return same_word(result, word); }));
    }
  }
}

TEST_CASE("the solver in one file prints the paper's row, as the library does") {
  const Scratch scratch;
  const std::string printed = scratch.ok(R"("${PATH%%:*}/../lessons/pim")");
  check_says(printed, "3.5146e-03");
  const std::vector<std::string> errors = found_in(printed, R"(\d\.\d+e-\d+)");
  const std::vector<std::string> library =
      found_in(scratch.ok("elsa-hartmann --n 16 --solver direct"), R"(\d\.\d+e-\d+)");
  REQUIRE(errors.size() == 2);
  for (const int field : {0, 1})
    CHECK(std::stod(errors[field]) == near(std::stod(library.at(field)), 2e-5));
}

TEST_CASE("the course's pages have mathematics, viewers and links that lead somewhere" *
          doctest::test_suite("pages")) {
  const Path site = build_folder() / "course";
  std::vector<Path> pages{site / "index.html"};
  for (const Path& note : course_notes()) pages.push_back(site / (note.string() + ".html"));
  for (const Path& page : pages) {
    INFO(page.string());
    const std::string html = read_file(page);
    CHECK(!contains(html, "$$"));
    CHECK(!contains(html, "<!-- viewer"));
    for (const std::string& link :
         found_in(html, R"((href|src|data-folder)="([\w./=-]+)["#])", 2)) {
      INFO(link);
      CHECK(exists(page.parent_path() / link));
    }
  }
  check_says(read_file(site / "notes/lessons/9-alfven.md.html"), "<math");
  check_says(read_file(site / "notes/lessons/9-alfven.md.html"), "<div class=\"viewer\"");
  check_says(read_file(site / "notes/lessons/14-midpoint.md.html"), "schemes.cpp.html#line-");
}
