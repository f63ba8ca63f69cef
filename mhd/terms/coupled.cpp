#include "mhd/terms/equations.hpp"

#include <algorithm>

namespace elsa {
namespace {

bool have_one_pattern(const SparseMatrix& a, const SparseMatrix& b) {
  return a.isCompressed() && b.isCompressed() &&
         std::equal(a.outerIndexPtr(), a.outerIndexPtr() + a.rows() + 1, b.outerIndexPtr()) &&
         std::equal(a.innerIndexPtr(), a.innerIndexPtr() + a.nonZeros(), b.innerIndexPtr());
}

}  // namespace

std::vector<LinearSystem::Sum> block_sums(const Discretisation& d, const Pieces& pieces) {
  std::vector<LinearSystem::Sum> sums;
  for (const Piece& piece : pieces) {
    const int row = piece.equation.start(d);
    const int column = piece.unknown.start(d);
    auto sum = std::ranges::find_if(sums, [&](const LinearSystem::Sum& other) {
      return other.row == row && other.column == column &&
             have_one_pattern(*other.shape().matrix, *piece.matrix);
    });
    if (sum == sums.end()) sum = sums.insert(sum, {{}, row, column});
    sum->parts.emplace_back(piece.factor, piece.matrix.get());
  }
  return sums;
}

Constraints coupled_constraints(const Discretisation& d) {
  Constraints all(unknown_count(d));
  for (const int field : {0, 1}) all.embed(d.boundary.constraints(field), field * d.system_size());
  for (int i = 0; i < d.system_size() && !d.problem.has_field; ++i) all.fix(d.system_size() + i);
  if (d.problem.heat) all.embed(temperature_constraints(d), Unknown::temperature().start(d));
  return all;
}

Turns coupled_turns(const Discretisation& d) {
  Turns turns(unknown_count(d));
  for (std::size_t i = 0; i < turns.size(); ++i) turns[i] = d.turns[i % d.turns.size()];
  return turns;
}

}  // namespace elsa
