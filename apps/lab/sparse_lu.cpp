// A browser has no SuiteSparse. This file stands in for fem/solve/umfpack.cpp and metis.cpp, with
// Eigen's LU factorisation and its minimum degree ordering.
#include <Eigen/SparseLU>
#include <numeric>

#include "fem/solve/metis.hpp"
#include "fem/solve/umfpack.hpp"

namespace elsa::internal {
namespace {

using ByColumns = Eigen::SparseMatrix<double>;
using Permutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

/// `order` takes a place in the elimination to its unknown.
struct Factors {
  Permutation order;
  Eigen::SparseLU<ByColumns, Eigen::NaturalOrdering<int>> lu;
};

Permutation minimum_degree(const ByColumns& pattern) {
  ByColumns diagonal(pattern.rows(), pattern.rows());
  diagonal.setIdentity();
  Permutation order;
  Eigen::AMDOrdering<int>()(ByColumns(pattern.cwiseAbs() + diagonal), order);
  return order;
}

/// Of L, or of Uᵀ. The diagonal blocks of both lie in Eigen's store of L.
void copy_factor(const Factors& factors, bool is_lower, TriangularRows& rows) {
  const auto upper = factors.lu.matrixU();
  using Supernodes = std::remove_cvref_t<decltype(upper.m_mapL)>;
  using Rest = std::remove_cvref_t<decltype(upper.m_mapU)>;
  std::vector<Eigen::Triplet<double>> entries;
  for (int j = 0; j < upper.rows(); ++j) {
    if (is_lower) entries.emplace_back(j, j, 1);
    for (Supernodes::InnerIterator it(upper.m_mapL, j); it; ++it) {
      if (is_lower && it.row() > j && it.value() != 0)
        entries.emplace_back(it.row(), j, it.value());
      if (!is_lower && it.row() <= j && it.value() != 0)
        entries.emplace_back(j, it.row(), it.value());
    }
    for (Rest::InnerIterator it(upper.m_mapU, j); it && !is_lower; ++it) {
      if (it.value() != 0) entries.emplace_back(j, it.row(), it.value());
    }
  }
  SparseMatrix m(upper.rows(), upper.rows());
  m.setFromTriplets(entries.begin(), entries.end());
  rows = {{m.outerIndexPtr(), m.outerIndexPtr() + m.rows() + 1},
          Eigen::VectorXi::Map(m.innerIndexPtr(), m.nonZeros()).cast<LongIndex>(),
          m.coeffs()};
}

const Factors& factors_in(const std::shared_ptr<void>& numeric) {
  return *static_cast<const Factors*>(numeric.get());
}

}  // namespace

std::vector<int> metis_order(int count, const std::vector<std::array<int, 2>>& links) {
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(links.size());
  for (const auto& [a, b] : links) entries.emplace_back(a, b, 1);
  ByColumns graph(count, count);
  graph.setFromTriplets(entries.begin(), entries.end());
  const Permutation order = minimum_degree(graph);
  return {order.indices().begin(), order.indices().end()};
}

Analysis::Analysis(const SparseMatrix& pattern, const std::vector<int>& order)
    : symbolic_(std::make_shared<Permutation>(
          order.empty() && pattern.rows() > 0
              ? minimum_degree(pattern)
              : Permutation(Eigen::VectorXi::Map(order.data(), std::ssize(order))))) {}

SparseLu::SparseLu(const Analysis& analysis, const SparseMatrix& a)
    : numeric_(std::make_shared<Factors>()), row_scale_(a.cwiseAbs() * Vector::Ones(a.cols())) {
  for (double& scale : row_scale_) scale = scale > 0 ? 1 / scale : 1;
  auto& [order, lu] = *static_cast<Factors*>(numeric_.get());
  order = *static_cast<const Permutation*>(analysis.symbolic_.get());
  lu.isSymmetric(true);  // the pattern is, so the diagonal is taken unless it is tiny
  lu.setPivotThreshold(1e-6);
  lu.compute(ByColumns(order.inverse() * ByColumns(row_scale_.asDiagonal() * a) * order));
  if (lu.lastErrorMessage().find("MEMORY") != std::string::npos) throw std::bad_alloc();
  if (lu.info() != Eigen::Success)
    throw std::runtime_error(
        "a linear system is singular. The mesh may be too coarse to determine the pressure; try a "
        "finer one");
  bytes_ = 12.0 * static_cast<double>(lu.nnzL() + lu.nnzU());
}

Vector SparseLu::solve(const Vector& b) const {
  const auto& [order, lu] = factors_in(numeric_);
  return order * Vector(lu.solve(order.inverse() * row_scale_.cwiseProduct(b)));
}

Pivots SparseLu::pivots() const {
  const auto& [order, lu] = factors_in(numeric_);
  const Permutation rows = order * lu.rowsPermutation().inverse();
  const Permutation columns = order * lu.colsPermutation().inverse();
  const auto& supernodes = lu.matrixL().m_mapL;
  Vector diagonal(order.size());
  for (int j = 0; j < diagonal.size(); ++j)
    diagonal[j] = supernodes.valuePtr()[supernodes.colIndexPtr()[j] + j -
                                        supernodes.supToCol()[supernodes.colToSup()[j]]];
  return {{rows.indices().begin(), rows.indices().end()},
          {columns.indices().begin(), columns.indices().end()},
          row_scale_,
          Vector::Ones(order.size()),
          diagonal};
}

// Whoever takes these divides each column by its diagonal entry, so D may be in either.
void SparseLu::copy_lower_times_diagonal(TriangularRows& m) const {
  copy_factor(factors_in(numeric_), true, m);
}
void SparseLu::copy_upper_transposed(TriangularRows& m) const {
  copy_factor(factors_in(numeric_), false, m);
}

}  // namespace elsa::internal
