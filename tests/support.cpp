#include "tests/support.hpp"

#include <unistd.h>

#include "apps/base/process.hpp"
#include "apps/base/text.hpp"
#include "fem/machine/threads.hpp"

namespace elsa {

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "";
}

void check_says(const std::string& text, const std::string& part) {
  INFO("expected: ", part);
  INFO("in: ", text);
  CHECK(contains(text, part));
}

bool use_two_threads() {
  const std::string obstacle = set_thread_count(2);
#ifdef _OPENMP
  INFO(obstacle);
  REQUIRE(obstacle.empty());
  REQUIRE(thread_count() == 2);
#else
  MESSAGE("not tested: ", obstacle);
#endif
  return obstacle.empty();
}

int setting(const char* name, int otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoi(text) : otherwise;
}

double uniform(std::mt19937& random, double low, double high) {
  return low + (high - low) * static_cast<double>(random()) / 4294967296.0;
}

std::string mutate(std::string bytes, std::mt19937& random) {
  const std::vector<std::string> pieces{"-1", "0", "99999999999", "nan", "1e999",           "\n",
                                        "\"", "[", ",",           "$",   "\xFF\xFF\xFF\x7F"};
  for (auto changes = 1 + random() % 3; changes > 0 && !bytes.empty(); --changes) {
    const std::size_t at = random() % bytes.size();
    switch (random() % 8) {
      case 0:
        bytes.resize(at);
        break;
      case 1:
        bytes.erase(at, 1 + random() % 16);
        break;
      case 2:
        bytes.insert(at, bytes.substr(random() % bytes.size(), 20));
        break;
      case 3:
        bytes.replace(at, 1, pieces[random() % pieces.size()]);
        break;
      case 4:
        bytes[at] = static_cast<char>('0' + random() % 10);
        break;
      default:
        bytes[at] = static_cast<char>(random());
    }
  }
  return bytes;
}

Path build_folder() { return std::filesystem::absolute(ELSA_BUILD_FOLDER); }

std::string on_mock(const std::string& setting) {
  return setting + " LD_PRELOAD=" + shell_word(build_folder() / "tests/machine.so") + " ";
}

Scratch::Scratch() {
  std::string name = (std::filesystem::temp_directory_path() / "elsa-test-XXXXXX").string();
  REQUIRE(mkdtemp(name.data()) != nullptr);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  remove_all(path_, ignored);
}

Outcome Scratch::run(const std::string& command) const {
  const char* script =
      R"(cd -P "$4" && PATH="$1:$PATH" ELSA="$2" sh -c "$3" >.out 2>.err; exit $?)";
  const int status =
      run_process({"sh", "-c", script, "sh", (build_folder() / "bin").string(),
                   std::filesystem::current_path().string(), command, path_.string()});
  REQUIRE(status >= 0);
  return {status, read_file(path_ / ".out"), read_file(path_ / ".err")};
}

std::string Scratch::ok(const std::string& command) const {
  const Outcome outcome = run(command);
  INFO(command, "\n", outcome.out, outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

}  // namespace elsa
