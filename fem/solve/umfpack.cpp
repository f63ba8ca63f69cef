#include "fem/solve/umfpack.hpp"

#include <umfpack.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"
#include "fem/solve/metis.hpp"

namespace elsa::internal {
namespace {

std::vector<double> settings() {
  std::vector<double> control(UMFPACK_CONTROL);
  umfpack_dl_defaults(control.data());
  control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;  // the pattern is, if not the values
  control[UMFPACK_IRSTEP] = 0;  // the solvers check the residual themselves
  // On a small cell the mass, of size h², is tiny beside the gradient, of size h. It is a sound
  // pivot all the same, and to pass it over would fill the factors three times as much.
  control[UMFPACK_SYM_PIVOT_TOLERANCE] = 1e-6;
  return control;
}

void check(LongIndex status) {
  if (status == UMFPACK_OK) return;
  // For a valid matrix, the ordering fails only for want of memory.
  if (status == UMFPACK_ERROR_out_of_memory || status == UMFPACK_ERROR_ordering_failed) {
    throw std::bad_alloc();
  }
  if (status == UMFPACK_WARNING_singular_matrix) {
    throw std::runtime_error(
        "a linear system is singular. The mesh may be too coarse to determine the pressure; try a "
        "finer one");
  }
  throw std::runtime_error("UMFPACK failed with status " + std::to_string(status));
}

/// A pattern in UMFPACK's indices. It is as large as the values, so it is not kept.
struct LongPattern {
  explicit LongPattern(const SparseMatrix& a)
      : starts(a.outerIndexPtr(), a.outerIndexPtr() + a.rows() + 1),
        indices(a.innerIndexPtr(), a.innerIndexPtr() + a.nonZeros()) {}
  std::vector<LongIndex> starts;
  std::vector<LongIndex> indices;
};

/// Whether a whole field acts on another, and that not back. Rows and columns then differ in
/// length.
bool is_lopsided(const SparseMatrix& a) {
  Eigen::ArrayXi excess = Eigen::ArrayXi::Zero(a.rows());
  for (int i = 0; i < a.rows(); ++i) {
    for (SparseMatrix::InnerIterator entry(a, i); entry; ++entry) {
      ++excess[i];
      --excess[entry.index()];
    }
  }
  return excess.abs().sum() > a.nonZeros() / 20;
}

/// With a stored zero wherever only Aᵀ has an entry. On a lopsided matrix UMFPACK would otherwise
/// spend most of its time on fronts that never fit into one another.
SparseMatrix with_symmetric_pattern(const SparseMatrix& a) {
  SparseMatrix mirror = a.transpose();
  mirror.coeffs().setZero();
  return a + mirror;
}

/// Room for either factor, so that the second copy needs no fresh memory.
void make_room(TriangularRows& matrix, void* numeric) {
  LongIndex lower = 0;
  LongIndex upper = 0;
  LongIndex rows = 0;
  LongIndex columns = 0;
  LongIndex pivots = 0;
  check(umfpack_dl_get_lunz(&lower, &upper, &rows, &columns, &pivots, numeric));
  matrix.starts.resize(rows + 1);
  matrix.columns.resize(std::max(lower, upper));
  matrix.values.resize(std::max(lower, upper));
}

}  // namespace

Analysis::Analysis(const SparseMatrix& pattern, const std::vector<int>& order)
    : control_(settings()) {
  if (!order.empty() && std::ssize(order) != pattern.rows()) {
    throw std::invalid_argument("an order of elimination must list each unknown once");
  }
  if (pattern.rows() == 0) return;
  if (pattern.nonZeros() == 0) check(UMFPACK_WARNING_singular_matrix);
  const Stopwatch stopwatch(Activity::factorising);
  prepare_blas();
  const std::vector<LongIndex> given(order.begin(), order.end());
  control_[UMFPACK_ORDERING] = given.empty() ? UMFPACK_ORDERING_METIS : UMFPACK_ORDERING_GIVEN;
  std::array<double, UMFPACK_INFO> info{};
  const auto [starts, indices] =
      is_lopsided(pattern) ? LongPattern(with_symmetric_pattern(pattern)) : LongPattern(pattern);
  std::optional<MetisTurn> turn;
  if (given.empty()) turn.emplace();
  void* symbolic = nullptr;
  check(umfpack_dl_qsymbolic(pattern.rows(), pattern.cols(), starts.data(), indices.data(), nullptr,
                             given.empty() ? nullptr : given.data(), &symbolic, control_.data(),
                             info.data()));
  symbolic_.reset(symbolic, [](void* p) { umfpack_dl_free_symbolic(&p); });
  if (given.empty()) return;

  // For an order that it did not find itself, UMFPACK would reserve eight times the memory it
  // needs. Nested dissection fills N log N entries, so start with room for those: it can grow.
  const double growth = std::log2(static_cast<double>(pattern.rows()) + 1) / 6;
  control_[UMFPACK_ALLOC_INIT] = -growth * info[UMFPACK_VARIABLE_INIT_ESTIMATE];  // minus: absolute
}

SparseLu::SparseLu(const Analysis& analysis, const SparseMatrix& a) : row_scale_(a.rows()) {
  const SparseMatrix padded = is_lopsided(a) ? with_symmetric_pattern(a) : SparseMatrix();
  const SparseMatrix& stored = padded.rows() > 0 ? padded : a;
  const auto [starts, indices] = LongPattern(stored);
  // UMFPACK evens out the rows of Aᵀ, and we those of A.
  Vector values = stored.coeffs();
  for (int i = 0; i < a.rows(); ++i) {
    auto row = values.segment(starts[i], starts[i + 1] - starts[i]);
    const double sum = row.lpNorm<1>();
    row_scale_[i] = sum > 0 ? 1 / sum : 1;
    row *= row_scale_[i];
  }
  std::array<double, UMFPACK_INFO> info{};
  const OneOpenMpThread for_the_blas;
  void* numeric = nullptr;
  const LongIndex status =
      umfpack_dl_numeric(starts.data(), indices.data(), values.data(), analysis.symbolic_.get(),
                         &numeric, analysis.control_.data(), info.data());
  numeric_.reset(numeric, [](void* p) { umfpack_dl_free_numeric(&p); });
  check(status);
  bytes_ = info[UMFPACK_NUMERIC_SIZE] * info[UMFPACK_SIZE_OF_UNIT];
}

Vector SparseLu::solve(const Vector& b) const {
  const Vector scaled = row_scale_.cwiseProduct(b);
  Vector x(b.size());
  check(umfpack_dl_solve(UMFPACK_At, nullptr, nullptr, nullptr, x.data(), scaled.data(),
                         numeric_.get(), settings().data(), nullptr));
  return x;
}

// From here on, remember the transpose: UMFPACK's P, Q, L and U are our Q, P, Uᵀ and (L D)ᵀ.

Pivots SparseLu::pivots() const {
  const LongIndex n = row_scale_.size();
  Pivots p{std::vector<LongIndex>(n), std::vector<LongIndex>(n), row_scale_, Vector(n), Vector(n)};
  LongIndex scale_multiplies = 0;
  check(umfpack_dl_get_numeric(nullptr, nullptr, nullptr, nullptr, nullptr, nullptr,
                               p.columns.data(), p.rows.data(), p.diagonal.data(),
                               &scale_multiplies, p.column_scale.data(), numeric_.get()));
  if (scale_multiplies == 0) p.column_scale = p.column_scale.cwiseInverse();
  return p;
}

void SparseLu::copy_lower_times_diagonal(TriangularRows& m) const {
  make_room(m, numeric_.get());
  check(umfpack_dl_get_numeric(nullptr, nullptr, nullptr, m.starts.data(), m.columns.data(),
                               m.values.data(), nullptr, nullptr, nullptr, nullptr, nullptr,
                               numeric_.get()));
}

void SparseLu::copy_upper_transposed(TriangularRows& m) const {
  make_room(m, numeric_.get());
  check(umfpack_dl_get_numeric(m.starts.data(), m.columns.data(), m.values.data(), nullptr, nullptr,
                               nullptr, nullptr, nullptr, nullptr, nullptr, nullptr,
                               numeric_.get()));
}

}  // namespace elsa::internal
