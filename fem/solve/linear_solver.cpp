#include "fem/solve/linear_solver.hpp"

#include "fem/solve/direct_solver.hpp"
#include "fem/solve/reuse_solver.hpp"

namespace elsa {

std::unique_ptr<LinearSolver> make_linear_solver(SolverKind kind, const SparseMatrix& pattern,
                                                 const std::vector<int>& order) {
  auto analysis = std::make_shared<const internal::Analysis>(pattern, order);
  if (kind == SolverKind::direct) return std::make_unique<internal::DirectSolver>(analysis);
  return std::make_unique<internal::ReuseSolver>(analysis);
}

}  // namespace elsa
