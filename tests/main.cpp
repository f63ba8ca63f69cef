// doctest's own main, with one more line at the end: "N passed, N failed".
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <iostream>

#include "fem/machine/threads.hpp"

namespace {

doctest::TestRunStats totals{};

struct Tally final : doctest::IReporter {
  explicit Tally(const doctest::ContextOptions& /*options*/) {}
  void test_run_end(const doctest::TestRunStats& stats) override { totals = stats; }

  /// A test that asked for two threads must not leave them to spin beside the other tests' process.
  void test_case_end(const doctest::CurrentTestCaseStats& /*stats*/) override {
    elsa::set_thread_count(1);
  }

  void report_query(const doctest::QueryData& /*data*/) override {}
  void test_run_start() override {}
  void test_case_start(const doctest::TestCaseData& /*data*/) override {}
  void test_case_reenter(const doctest::TestCaseData& /*data*/) override {}
  void test_case_exception(const doctest::TestCaseException& /*exception*/) override {}
  void subcase_start(const doctest::SubcaseSignature& /*signature*/) override {}
  void subcase_end() override {}
  void log_assert(const doctest::AssertData& /*data*/) override {}
  void log_message(const doctest::MessageData& /*data*/) override {}
  void test_case_skipped(const doctest::TestCaseData& /*data*/) override {}
};

}  // namespace

int main(int argc, char** argv) {
  doctest::registerReporter<Tally>("tally", 1, false);
  const int status = doctest::Context(argc, argv).run();
  std::cout << totals.numTestCasesPassingFilters - totals.numTestCasesFailed << " passed, "
            << totals.numTestCasesFailed << " failed\n";
  return status;
}
