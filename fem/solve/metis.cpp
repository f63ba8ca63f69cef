#include "fem/solve/metis.hpp"

#include <cholmod.h>

#include <Eigen/CholmodSupport>
#include <algorithm>
#include <cstdlib>
#include <new>

namespace elsa::internal {
namespace {

std::mutex metis_mutex;

/// The graph as the upper triangle of a symmetric matrix, stored by columns as CHOLMOD wants it.
Eigen::SparseMatrix<double> adjacency(int count, const std::vector<std::array<int, 2>>& links) {
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(links.size());
  for (const auto& [a, b] : links) entries.emplace_back(std::min(a, b), std::max(a, b), 1.0);
  Eigen::SparseMatrix<double> upper(count, count);
  upper.setFromTriplets(entries.begin(), entries.end());
  return upper;
}

}  // namespace

std::vector<int> metis_order(int count, const std::vector<std::array<int, 2>>& links) {
  const Eigen::SparseMatrix<double> upper = adjacency(count, links);
  cholmod_sparse graph = Eigen::viewAsCholmod(upper.selfadjointView<Eigen::Upper>());
  std::vector<int> order(count);
  const MetisTurn turn;
  cholmod_common common;
  cholmod_start(&common);
  common.print = 0;
  std::vector<int> parents(count);  // the tree of cuts, which we do not need
  std::vector<int> members(count);
  const auto pieces = cholmod_nested_dissection(&graph, nullptr, 0, order.data(), parents.data(),
                                                members.data(), &common);
  cholmod_finish(&common);
  if (pieces < 0) throw std::bad_alloc();  // for a valid graph there is no other cause
  return order;
}

MetisTurn::MetisTurn()
    : lock_(metis_mutex),
      hosts_generator_(
          initstate(1, reinterpret_cast<char*>(generator_.data()), sizeof generator_)) {
  sigaction(SIGABRT, nullptr, &on_abort_);
  sigaction(SIGTERM, nullptr, &on_terminate_);
}

MetisTurn::~MetisTurn() {
  setstate(hosts_generator_);
  sigaction(SIGABRT, &on_abort_, nullptr);
  sigaction(SIGTERM, &on_terminate_, nullptr);
}

}  // namespace elsa::internal
