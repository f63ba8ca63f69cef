#include "fem/internal/panels.hpp"

#include <algorithm>
#include <cmath>

namespace elsa::internal {
namespace {

constexpr int widest_panel = 32;
constexpr double most_padding = 0.1;  // zeros that a panel may store, per true entry
constexpr double free_padding = 24;   // a panel of its own costs about as much as this many zeros

/// Numbers this small cannot matter to a preconditioner, and their products would be subnormal,
/// which many processors are a hundred times slower at.
constexpr float negligible = 1e-18F;
float flush(float value) { return std::abs(value) < negligible ? 0.0F : value; }

int row_count(const TriangularRows& matrix) { return static_cast<int>(matrix.starts.size()) - 1; }

/// Frees UMFPACK's factors before the last copy is made, which lowers the peak of memory.
TriangularRows last_use_of(SparseLu& lu) {
  const SparseLu taken = std::move(lu);
  return taken.upper_transposed();
}

}  // namespace

Panels::Panels(const TriangularRows& matrix) {
  group_columns(matrix);
  std::vector<int> panel_of;
  for (int p = 0; p < std::ssize(panels_); ++p)
    panel_of.insert(panel_of.end(), panels_[p].width, p);
  allocate(matrix, panel_of);
  fill(matrix, panel_of);
}

void Panels::group_columns(const TriangularRows& matrix) {
  const int n = row_count(matrix);
  std::vector<int> count(n, 0);     // rows of column j
  std::vector<int> new_rows(n, 0);  // those of them that column j − 1 lacks
  for (int i = 0; i < n; ++i) {
    LongIndex left = -2;
    for (LongIndex k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
      const LongIndex j = matrix.columns[k];
      ++count[j];
      new_rows[j] += j == left + 1 ? 0 : 1;
      left = j;
    }
  }
  for (int j = 0; j < n;) {
    Panel panel{j, 1};
    double height = count[j];
    double entries = count[j];
    for (++j; j < n && panel.width < widest_panel; ++j, ++panel.width) {
      height += new_rows[j];
      entries += count[j];
      const double stored = (panel.width + 1) * (height - panel.width / 2.0);
      if (stored > (1 + most_padding) * entries + free_padding) break;
    }
    panels_.push_back(panel);
  }
}

void Panels::allocate(const TriangularRows& matrix, const std::vector<int>& panel_of) {
  for (int i = 0; i < row_count(matrix); ++i) {
    int last = -1;
    for (LongIndex k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
      const int p = panel_of[matrix.columns[k]];
      if (p != last) ++panels_[p].height;
      last = p;
    }
  }
  std::size_t rows = 0;
  std::size_t values = 0;
  for (Panel& panel : panels_) {
    panel.rows = rows;
    panel.values = values;
    rows += panel.height;
    values += static_cast<std::size_t>(panel.width) * panel.packs();
    most_packs_ = std::max(most_packs_, panel.packs());
  }
  rows_.resize(rows);
  values_.assign(values, Pack::Zero());
}

void Panels::fill(const TriangularRows& matrix, const std::vector<int>& panel_of) {
  const int n = row_count(matrix);
  Vector inverse_diagonal(n);
  for (int i = 0; i < n; ++i) inverse_diagonal[i] = 1 / matrix.values[matrix.starts[i + 1] - 1];

  std::vector<int> filled(panels_.size(), 0);
  for (int i = 0; i < n; ++i) {
    for (LongIndex k = matrix.starts[i]; k < matrix.starts[i + 1];) {
      const int p = panel_of[matrix.columns[k]];
      const Panel& panel = panels_[p];
      const int r = filled[p]++;
      rows_[panel.rows + r] = i;
      for (; k < matrix.starts[i + 1] && panel_of[matrix.columns[k]] == p; ++k) {
        const LongIndex j = matrix.columns[k];
        if (j == i) continue;
        values_[panel.values + (j - panel.first_column) * panel.packs() + r / lanes][r % lanes] =
            flush(static_cast<float>(matrix.values[k] * inverse_diagonal[j]));
      }
    }
  }
}

void Panels::gather(const Panel& panel, const Eigen::VectorXf& x, std::vector<Pack>& work) const {
  work[panel.packs() - 1].setZero();
  const int* rows = &rows_[panel.rows];
  float* flat = work.front().data();
  for (int r = 0; r < panel.height; ++r) flat[r] = x[rows[r]];
}

void Panels::solve(Eigen::VectorXf& x) const {
  std::vector<Pack> work(most_packs_);
  Pack* w = work.data();
  const float* flat = w->data();
  for (const Panel& panel : panels_) {
    gather(panel, x, work);
    const int packs = panel.packs();
    const Pack* column = &values_[panel.values];
    for (int c = 0; c < panel.width; ++c, column += packs) {
      const float known = flush(flat[c]);
      for (int k = c / lanes; k < packs; ++k) w[k] -= known * column[k];
    }
    const int* rows = &rows_[panel.rows];
    for (int r = 0; r < panel.height; ++r) x[rows[r]] = flat[r];
  }
}

void Panels::solve_transposed(Eigen::VectorXf& x) const {
  std::vector<Pack> work(most_packs_);
  Pack* w = work.data();
  float* flat = w->data();
  for (std::size_t p = panels_.size(); p-- > 0;) {
    const Panel& panel = panels_[p];
    gather(panel, x, work);
    const int packs = panel.packs();
    for (int c = panel.width - 1; c >= 0; --c) {
      const Pack* column = &values_[panel.values + static_cast<std::size_t>(c) * packs];
      Pack even = Pack::Zero();  // two sums, so that each addition need not wait for the last
      Pack odd = Pack::Zero();
      int k = packs - 1;
      for (; k > c / lanes; k -= 2) {
        even += column[k] * w[k];
        odd += column[k - 1] * w[k - 1];
      }
      if (k == c / lanes) even += column[k] * w[k];
      x[panel.first_column + c] = flat[c] = flush(flat[c] - (even + odd).sum());
    }
  }
}

double Panels::bytes() const {
  return static_cast<double>(values_.size() * sizeof(Pack) + rows_.size() * sizeof(int) +
                             panels_.size() * sizeof(Panel));
}

CompactLu::CompactLu(SparseLu&& lu)
    : pivots_(lu.pivots()), lower_(lu.lower_times_diagonal()), upper_(last_use_of(lu)) {}

Vector CompactLu::solve(const Vector& b) const {
  // Before each solve the vector is brought to size 1, well inside the range of a float.
  const auto shrink = [](const Vector& v, double& scale) -> Eigen::VectorXf {
    const double size = v.lpNorm<Eigen::Infinity>();
    if (size == 0) return Eigen::VectorXf::Zero(v.size());
    scale *= size;
    return (v / size).cast<float>();
  };
  double scale = 1;
  const Vector scaled = pivots_.row_scale.cwiseProduct(b);
  Eigen::VectorXf y = shrink(scaled(pivots_.rows), scale);
  lower_.solve(y);
  y = shrink(y.cast<double>().cwiseQuotient(pivots_.diagonal), scale);
  upper_.solve_transposed(y);

  Vector x(b.size());
  for (int k = 0; k < x.size(); ++k) {
    const LongIndex j = pivots_.columns[k];
    x[j] = scale * pivots_.column_scale[j] * y[k];
  }
  return x;
}

}  // namespace elsa::internal
