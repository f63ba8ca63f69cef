#include "fem/internal/panels.hpp"

#include <algorithm>
#include <cmath>

#include "fem/internal/hardware.hpp"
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

using Pack = Panels::Pack;
using Panel = Panels::Panel;
constexpr int lanes = Panels::lanes;

/// How many packs a panel has before this strip.
std::size_t start_of(const Panel& panel, int strip) {
  const int narrow = std::min(strip, (panel.width - 1) / lanes);
  return lanes * narrow * (narrow + 1) / 2 + static_cast<std::size_t>(strip - narrow) * panel.width;
}

/// Turns the entries of T under the diagonal into those of N: Nⱼ = Tⱼ − Σ Nₖ Tₖⱼ, over k > j.
ELSA_WIDE_VECTORS void invert(const Panel& panel, Pack* values) {
  for (int strip = panel.strips - 1; strip >= 0; --strip) {  // those that hold Tₖⱼ go last
    Pack* packs = values + start_of(panel, strip);
    for (int k = panel.width_of(strip) - 1; k >= 0; --k) {
      auto& n_k = packs[k].rows;
      n_k = (n_k > negligible) | (n_k < -negligible) ? n_k : Pack{}.rows;
      const Pack* row_k = values + start_of(panel, k / lanes);
      for (int j = 0; j < k; ++j) packs[j].rows -= row_k[j].rows[k % lanes] * n_k;
    }
  }
}

/// x ← x − N x
ELSA_WIDE_VECTORS void apply(const Panel& panel, const int* rows, const Pack* packs, float* x) {
  std::array<float, widest_panel> own;  // NOLINT(*-member-init): as far as it is read
  for (int j = 0; j < panel.width; ++j) own[j] = flush(x[panel.first_column + j]);
  for (int strip = 0; strip < panel.strips; ++strip, rows += lanes) {
    const int width = panel.width_of(strip);
    Pack even{};  // two sums, so that each addition need not wait for the last
    Pack odd{};
    for (int j = 1; j < width; j += 2) {
      prefetch(packs + j, forwards);
      even.rows += own[j - 1] * packs[j - 1].rows;
      odd.rows += own[j] * packs[j].rows;
    }
    if (width % 2 == 1) even.rows += own[width - 1] * packs[width - 1].rows;
    even.rows += odd.rows;
    for (int r = 0; r < lanes; ++r) x[rows[r]] -= even.rows[r];
    packs += width;
  }
}

/// x ← x − Nᵀ x. The panels are taken backwards, and so is each one's memory.
ELSA_WIDE_VECTORS void apply_transposed(const Panel& panel, const int* rows, const Pack* packs,
                                        float* x) {
  std::array<Pack, widest_panel> sums;  // NOLINT(*-member-init): as far as it is read
  for (int j = 0; j < panel.width; ++j) sums[j] = Pack{};
  packs += start_of(panel, panel.strips);
  for (int strip = panel.strips - 1; strip >= 0; --strip) {
    const int* r = rows + static_cast<std::ptrdiff_t>(strip) * lanes;
    prefetch(r, backwards / 8);
    const Pack known{{x[r[0]], x[r[1]], x[r[2]], x[r[3]], x[r[4]], x[r[5]], x[r[6]], x[r[7]]}};
    for (int j = panel.width_of(strip) - 1; j >= 0; --j) {
      prefetch(--packs, backwards);
      sums[j].rows += packs->rows * known.rows;
    }
  }
  for (int j = 0; j < panel.width; ++j) {
    const auto& s = sums[j].rows;
    float& own = x[panel.first_column + j];
    own = flush(own - (((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))));
  }
}

}  // namespace

Panels::Panels(const TriangularRows& matrix) {
  group_columns(matrix);
  std::vector<int> panel_of;
  for (int p = 0; p < std::ssize(panels_); ++p)
    panel_of.insert(panel_of.end(), panels_[p].width, p);
  allocate(matrix, panel_of);
  fill(matrix, panel_of);
  for (const Panel& panel : panels_) invert(panel, &values_[panel.values]);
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
  std::size_t values = 0;
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    Panel& panel = panels_[p];
    panel.strips = (heights[p] + lanes - 1) / lanes;
    panel.rows = rows_.size();
    panel.values = values;
    rows_.insert(rows_.end(), static_cast<std::size_t>(panel.strips) * lanes, panel.first_column);
    values += start_of(panel, panel.strips);
  }
  rows_.shrink_to_fit();
  values_.reserve(values);
  prefer_huge_pages(values_.data(), values);
  values_.resize(values);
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
      Pack* strip = &values_[panel.values + start_of(panel, r / lanes)];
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
    const std::size_t first = panels_[start].values;
    const std::size_t smaller = std::min(first, panels_[end].values - first);
    if (smaller <= best) continue;
    best = smaller;
    halves_ = {{{0, start}, {start, end}}};
    cut_ = {end, count};
  }
}

void Panels::eliminate(Range range, Eigen::VectorXf& x) const {
  const Stopwatch stopwatch(Activity::triangular_solves);
  for (int p = range.begin; p < range.end; ++p) {
    apply(panels_[p], &rows_[panels_[p].rows], &values_[panels_[p].values], x.data());
  }
}

void Panels::substitute(Range range, Eigen::VectorXf& x) const {
  const Stopwatch stopwatch(Activity::triangular_solves);
  for (int p = range.end - 1; p >= range.begin; --p) {
    apply_transposed(panels_[p], &rows_[panels_[p].rows], &values_[panels_[p].values], x.data());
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
