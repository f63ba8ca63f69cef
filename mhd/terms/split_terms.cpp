#include "mhd/terms/split_terms.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace elsa {
namespace {

/// What the pieces put into the equation of field s, on the unknowns of field t. That equation is
/// u's ± b's, and u = (z⁺ + z⁻)/2, b = (z⁺ − z⁻)/2. The result stands in the place of u.
Pieces between_fields(const Pieces& pieces, int s, int t) {
  Pieces result;
  for (const auto& [equation, unknown, factor, matrix] : pieces) {
    const double row_sign = equation.is_magnetic() ? sign(s) : 1;
    const double column_sign = unknown.is_magnetic() ? sign(t) : 1;
    result.push_back({Unknown::u(equation.component), Unknown::u(unknown.component),
                      row_sign * column_sign * factor / 2, matrix});
  }
  return result;
}

bool involves_pressure(const Piece& piece) {
  return piece.equation.is_pressure() || piece.unknown.is_pressure();
}

}  // namespace

bool can_be_split(const Discretisation& d) {
  return !d.problem.has_magnetic_walls() && !d.problem.changing_b0 && d.added->quadratic.empty() &&
         !d.problem.uses_fields() && std::ranges::none_of(d.added->linear, involves_pressure);
}

SplitTerms::SplitTerms(const Discretisation& d, const Pieces* stabilisation)
    : d_(d), stabilisation_(stabilisation) {
  if (!can_be_split(d)) {
    throw std::invalid_argument(
        "a magnetic wall, a sharp place of a slip wall, a b0 that changes, heat, or an added term "
        "that is quadratic or involves a pressure, needs Newton's method");
  }
  for (const int s : {plus, minus}) {
    own_[s] = between_fields(d.added->linear, s, s);
    for (Piece& piece : own_[s])
      piece.matrix = keep_matrix(std::exchange(piece.factor, 1) * *piece.matrix);
    lagged_[s] = between_fields(d.added->linear, s, opposite(s));
  }
}

void SplitTerms::add_blocks(int s, std::vector<Block>& blocks) const {
  Pieces pieces = own_[s];
  if (stabilisation_ != nullptr) append(pieces, *stabilisation_);
  for (const auto& [equation, unknown, factor, matrix] : pieces) {
    if (!equation.is_magnetic())
      blocks.push_back({matrix.get(), equation.start(d_), unknown.start(d_)});
  }
}

void SplitTerms::add_to(int s, const Vector& w, std::vector<Block>& blocks,
                        Vector& right_side) const {
  add_blocks(s, blocks);
  right_side -= apply_pieces(d_, lagged_[s], w);
}

}  // namespace elsa
