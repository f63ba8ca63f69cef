#include "fem/solve/linear_solver.hpp"

#include <optional>

#include "fem/machine/profile.hpp"
#include "fem/solve/residual.hpp"
#include "fem/solve/reuse_solver.hpp"

namespace elsa {
namespace {

/// The plain solver: factorise, solve, check.
class DirectSolver final : public LinearSolver {
 public:
  explicit DirectSolver(std::shared_ptr<const internal::Analysis> analysis)
      : analysis_(std::move(analysis)) {}

  void matrix_changed() override { lu_.reset(); }

  void solve(const SparseMatrix& a, const Vector& b, Vector& x, double /*reduction*/) override {
    if (!lu_) {
      const Stopwatch stopwatch(Activity::factorising);
      lu_.emplace(*analysis_, a);
      ++counts_.factorizations;
    }
    x = internal::solve_and_refine(*lu_, a, b, counts_);
  }

  [[nodiscard]] std::unique_ptr<LinearSolver> twin() const override {
    return std::make_unique<DirectSolver>(analysis_);
  }
  [[nodiscard]] const SolverCounts& counts() const override { return counts_; }

 private:
  std::shared_ptr<const internal::Analysis> analysis_;
  std::optional<internal::SparseLu> lu_;
  SolverCounts counts_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_linear_solver(SolverKind kind, const SparseMatrix& pattern,
                                                 const std::vector<int>& order, int split) {
  if (kind == SolverKind::reuse)
    return std::make_unique<internal::ReuseSolver>(pattern, order, split);
  return std::make_unique<DirectSolver>(std::make_shared<const internal::Analysis>(pattern, order));
}

}  // namespace elsa
