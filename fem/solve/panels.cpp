#include "fem/solve/panels.hpp"

#include <algorithm>
#include <limits>
#include <span>

#include "fem/machine/profile.hpp"
#include "fem/machine/threads.hpp"

namespace elsa::internal {
namespace {

constexpr double most_padding = 0.2;  // zeros that a panel may store, per true entry
constexpr double free_padding = 80;   // a panel of its own costs about as much as this many zeros

int row_count(const TriangularRows& matrix) { return static_cast<int>(matrix.starts.size()) - 1; }

/// What brings a vector to size 1, well inside the range of a float.
double shrinking(const Vector& v) {
  return 1 / std::max(v.lpNorm<Eigen::Infinity>(), std::numeric_limits<double>::min());
}

}  // namespace

Panels::Panels(const TriangularRows& matrix) {
  group_columns(matrix);
  std::vector<int> panel_of;
  for (int p = 0; p < std::ssize(panels_); ++p)
    panel_of.insert(panel_of.end(), panels_[p].width, p);
  allocate(matrix, panel_of);
  fill(matrix, panel_of);
  for (const Panel& panel : panels_) invert(panel, packs_.data());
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
  std::vector<int> heights(panels_.size(), 0);
  for (int i = 0; i < row_count(matrix); ++i) {
    int last = -1;
    for (LongIndex k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
      const int p = panel_of[matrix.columns[k]];
      if (p != last) ++heights[p];
      last = p;
    }
  }
  std::size_t strips = 0;
  std::size_t packs = 0;
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    Panel& panel = panels_[p];
    panel.strips = (heights[p] + lanes - 1) / lanes;
    panel.first_strip = strips;
    panel.first_pack = packs;
    strips += panel.strips;
    packs = panel.start_of(panel.strips);
  }
  strips_.resize(strips);
  packs_.resize(packs);
  for (const Panel& panel : panels_) {  // the padding adds zeros to a row that no other half has
    strips_[panel.first_strip + panel.strips - 1].rows.fill(panel.first_column);
  }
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
      strips_[panel.first_strip + r / lanes].rows[r % lanes] = i;
      Pack* strip = &packs_[panel.start_of(r / lanes)];
      for (; k < matrix.starts[i + 1] && panel_of[matrix.columns[k]] == p; ++k) {
        const LongIndex j = matrix.columns[k];
        if (j == i) continue;
        strip[j - panel.first_column].rows[r % lanes] =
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
    const std::size_t first = panels_[start].first_pack;
    const std::size_t smaller = std::min(first, panels_[end].first_pack - first);
    if (smaller <= best) continue;
    best = smaller;
    halves_ = {{{0, start}, {start, end}}};
    cut_ = {end, count};
  }
}

Panels Panels::shortened() const {
  Panels copy;
  copy.panels_ = panels_;
  copy.strips_ = strips_;
  copy.halves_ = halves_;
  copy.cut_ = cut_;
  copy.short_packs_.resize(packs_.size());
  for (const Panel& panel : panels_) {
    shorten(panel, packs_.data(), copy.strips_.data(), copy.short_packs_.data());
  }
  return copy;
}

void Panels::eliminate(Range range, Eigen::VectorXf& x) const {
  const Stopwatch stopwatch(Activity::triangular_solves);
  for (int p = range.begin; p < range.end; ++p) {
    if (packs_.empty()) {
      apply(panels_[p], strips_.data(), short_packs_.data(), x.data());
    } else {
      apply(panels_[p], strips_.data(), packs_.data(), x.data());
    }
  }
}

void Panels::substitute(Range range, Eigen::VectorXf& x) const {
  const Stopwatch stopwatch(Activity::triangular_solves);
  for (int p = range.end - 1; p >= range.begin; --p) {
    if (packs_.empty()) {
      apply_transposed(panels_[p], strips_.data(), short_packs_.data(), x.data());
    } else {
      apply_transposed(panels_[p], strips_.data(), packs_.data(), x.data());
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
  return static_cast<double>(std::span(packs_).size_bytes() + std::span(short_packs_).size_bytes() +
                             std::span(strips_).size_bytes() + std::span(panels_).size_bytes());
}

CompactLu::CompactLu(SparseLu&& lu) {
  TriangularRows factor;  // each in turn: fresh memory is slow, and slower for two threads at once
  {
    const SparseLu taken = std::move(lu);  // freed early, which lowers the peak of memory
    const auto [rows, columns, row_scale, column_scale, diagonal] = taken.pivots();
    Order order{row_scale, Eigen::VectorXi(rows.size()), Eigen::VectorXi(rows.size()),
                diagonal.cwiseInverse(), column_scale};
    for (int k = 0; k < std::ssize(rows); ++k) {
      order.row_at[k] = static_cast<int>(rows[k]);
      order.place_of_column[columns[k]] = k;
    }
    pivots_ = std::make_shared<Order>(std::move(order));
    taken.copy_lower_times_diagonal(factor);
    lower_ = Panels(factor);
    taken.copy_upper_transposed(factor);
  }
  upper_ = Panels(factor);
}

CompactLu CompactLu::shortened() const {
  CompactLu copy;
  copy.pivots_ = pivots_;
  copy.lower_ = lower_.shortened();
  copy.upper_ = upper_.shortened();
  return copy;
}

Vector CompactLu::solve(const Vector& weighted) const {
  const Order& p = *pivots_;
  const Eigen::Index size = weighted.size();
  const double first = shrinking(weighted);
  Eigen::VectorXf y(size);
  for (int k = 0; k < size; ++k) y[k] = static_cast<float>(first * weighted[p.row_at[k]]);
  lower_.solve(y);

  Vector x(size);
  for (int k = 0; k < size; ++k) x[k] = y[k] * p.inverse_diagonal[k];
  const double second = shrinking(x);
  for (int k = 0; k < size; ++k) y[k] = static_cast<float>(second * x[k]);
  upper_.solve_transposed(y);

  const double scale = 1 / first / second;
  for (int j = 0; j < size; ++j) x[j] = scale * p.column_scale[j] * y[p.place_of_column[j]];
  return x;
}

}  // namespace elsa::internal
