// Whether a second thread pays. Where other programs keep the cores busy, each of two threads keeps
// waiting for the other to get its turn, and one thread alone is many times faster.
#pragma once

namespace elsa::internal {

class Pace {
 public:
  [[nodiscard]] bool wants_two() const { return wants_two_; }

  /// A pair of jobs took these seconds, for `lost` of which one of its threads had no core.
  void record(double seconds, double lost);

 private:
  static constexpr int least_patience = 12;  ///< a try that fails loses several looks

  /// One thread first finds out, at no cost, whether it gets a whole core.
  bool wants_two_ = false;
  double seconds_ = 0;
  double lost_ = 0;
  double credit_ = 0;  ///< seconds that two threads have gained lately, which excuse a hiccup
  int looks_to_wait_ = 0;
  int patience_ = least_patience;  ///< doubles with each try of two threads that fails
};

}  // namespace elsa::internal
