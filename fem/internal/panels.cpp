#include "fem/internal/panels.hpp"

#include <algorithm>
#include <cmath>

#include "fem/internal/prefetch.hpp"
#include "fem/profile.hpp"
#include "fem/threads.hpp"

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

}  // namespace

Panels::Panels(const TriangularRows& matrix) {
  group_columns(matrix);
  std::vector<int> panel_of;
  for (int p = 0; p < std::ssize(panels_); ++p)
    panel_of.insert(panel_of.end(), panels_[p].width, p);
  allocate(matrix, panel_of);
  fill(matrix, panel_of);
  find_halves(matrix, panel_of);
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

/// Tries each panel as the start of the second half, which ends at the first row that needs an
/// earlier one. It keeps the pair whose smaller half is largest.
void Panels::find_halves(const TriangularRows& matrix, const std::vector<int>& panel_of) {
  const int count = static_cast<int>(panels_.size());
  std::vector<int> earliest(count, count);  // of the panels that have entries in this one's rows
  for (int i = 0; i < row_count(matrix); ++i) {
    earliest[panel_of[i]] =
        std::min(earliest[panel_of[i]], panel_of[matrix.columns[matrix.starts[i]]]);
  }
  cut_ = {0, count};
  std::size_t best = 0;
  std::vector<int> ends{count - 1};  // the panels at which a half may yet end, the nearest last
  for (int start = count - 2; start > 0; --start) {
    ends.push_back(start);
    while (ends.size() > 1 && earliest[ends.back()] >= start) ends.pop_back();
    const int end = ends.back();
    const std::size_t first = panels_[start].values;
    const std::size_t smaller = std::min(first, panels_[end].values - first);
    if (smaller <= best) continue;
    best = smaller;
    halves_ = {{{0, start}, {start, end}}};
    cut_ = {end, count};
  }
}

void Panels::gather(const Panel& panel, const Eigen::VectorXf& x, std::vector<Pack>& work) const {
  work[panel.packs() - 1].setZero();
  const int* rows = &rows_[panel.rows];
  float* flat = work.front().data();
  for (int r = 0; r < panel.height; ++r) flat[r] = x[rows[r]];
}

void Panels::eliminate(Range range, Eigen::VectorXf& x) const {
  const Stopwatch stopwatch(Activity::triangular_solves);
  std::vector<Pack> work(most_packs_);
  Pack* w = work.data();
  const float* flat = w->data();
  for (int p = range.begin; p < range.end; ++p) {
    const Panel& panel = panels_[p];
    gather(panel, x, work);
    const int packs = panel.packs();
    const Pack* column = &values_[panel.values];
    for (int c = 0; c < panel.width; ++c, column += packs) {
      const float known = flush(flat[c]);
      for (int k = c / lanes; k < packs; ++k) {
        prefetch(column + k, forwards);
        w[k] -= known * column[k];
      }
    }
    const int* rows = &rows_[panel.rows];
    for (int r = 0; r < panel.height; ++r) x[rows[r]] = flat[r];
  }
}

void Panels::substitute(Range range, Eigen::VectorXf& x) const {
  const Stopwatch stopwatch(Activity::triangular_solves);
  std::vector<Pack> work(most_packs_);
  Pack* w = work.data();
  float* flat = w->data();
  for (int p = range.end - 1; p >= range.begin; --p) {
    const Panel& panel = panels_[p];
    for (int r = 0; r < panel.height; r += 16) prefetch(&rows_[panel.rows + r], backwards);
    gather(panel, x, work);
    const int packs = panel.packs();
    for (int c = panel.width - 1; c >= 0; --c) {
      const Pack* column = &values_[panel.values + static_cast<std::size_t>(c) * packs];
      Pack even = Pack::Zero();  // two sums, so that each addition need not wait for the last
      Pack odd = Pack::Zero();
      int k = packs - 1;
      for (; k > c / lanes; k -= 2) {
        prefetch(column + k, backwards);
        even += column[k] * w[k];
        odd += column[k - 1] * w[k - 1];
      }
      if (k == c / lanes) even += column[k] * w[k];
      x[panel.first_column + c] = flat[c] = flush(flat[c] - (even + odd).sum());
    }
  }
}

void Panels::solve(Eigen::VectorXf& x) const {
  // Both halves add to the rows of the cut, so the second works on a vector of its own.
  const int start = panels_[halves_[1].begin].first_column;
  const int length = panels_[cut_.begin].first_column - start;
  Eigen::VectorXf second = Eigen::VectorXf::Zero(x.size());
  second.segment(start, length).swap(x.segment(start, length));
  run_both([&](int half) { eliminate(halves_[half], half == 0 ? x : second); });
  x += second;
  eliminate(cut_, x);
}

void Panels::solve_transposed(Eigen::VectorXf& x) const {
  substitute(cut_, x);
  run_both([&](int half) { substitute(halves_[half], x); });
}

double Panels::bytes() const {
  return static_cast<double>(values_.size() * sizeof(Pack) + rows_.size() * sizeof(int) +
                             panels_.size() * sizeof(Panel));
}

}  // namespace elsa::internal
