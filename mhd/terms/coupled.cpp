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
    if (piece.equation.stays_zero(d.problem) || piece.unknown.stays_zero(d.problem)) continue;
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
  std::vector unknowns{Unknown::p(), Unknown::r()};
  for (int c = 0; c < d.problem.components; ++c)
    unknowns.insert(unknowns.end(), {Unknown::u(c), Unknown::b(c)});
  for (const Unknown unknown : unknowns) {
    for (int i = 0; i < unknown.size(d) && unknown.stays_zero(d.problem); ++i)
      all.fix(unknown.start(d) + i);
  }
  if (d.problem.heat) all.embed(temperature_constraints(d), Unknown::temperature().start(d));
  return all;
}

/// All fields of a node have one turn. Here u₃ and b₃ are tied to the others, and would fill in if
/// they waited.
Turns coupled_turns(const Discretisation& d) {
  Turns turns(unknown_count(d));
  for (std::size_t i = 0; i < turns.size(); ++i) turns[i] = d.turns[i % d.turns.size()];
  if (d.problem.components == 2) return turns;
  for (const Unknown z : {Unknown::u(2), Unknown::b(2)})
    std::copy_n(d.turns.begin(), d.space.size(), turns.begin() + z.start(d));
  for (const Hole& hole : d.boundary.holes())
    turns[Unknown::b(2).start(d) + hole.vertex] = std::numeric_limits<int>::max();
  return turns;
}

}  // namespace elsa
