#include "fem/solve/panel.hpp"

#include <Eigen/Core>

namespace elsa::internal {
namespace {

using Integers = int __attribute__((vector_size(lanes * sizeof(int))));
using Floats = decltype(Pack::rows);

/// sum += factor · pack, where the factor is a number or a pack's rows.
template <class Factor>
[[gnu::always_inline]] inline void add_product(Pack& sum, const Factor& factor, const Pack& pack) {
  sum.rows += factor * pack.rows;
}
template <class Factor>
[[gnu::always_inline]] inline void add_product(Pack& sum, const Factor& factor,
                                               const ShortPack& p) {
  const Integers wide{p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]};
  sum.rows += factor * __builtin_convertvector(wide, Floats);
}

template <class Stored>
[[gnu::always_inline]] inline void subtract_product(const Panel& panel, const Strip* strip,
                                                    const Stored* packs, float* x) {
  std::array<float, widest_panel> own;  // NOLINT(*-member-init): it is, as far as it is read
  for (int j = 0; j < panel.width; ++j) own[j] = flush(x[panel.first_column + j]);
  strip += panel.first_strip;
  packs += panel.first_pack;
  for (int k = 0; k < panel.strips; ++k, ++strip) {
    prefetch(strip, forwards / 4);
    const int width = panel.width_of(k);
    Pack even{};  // two sums, so that each addition need not wait for the last
    Pack odd{};
    for (int j = 1; j < width; j += 2) {
      prefetch(packs + j, forwards);
      add_product(even, own[j - 1], packs[j - 1]);
      add_product(odd, own[j], packs[j]);
    }
    if (width % 2 == 1) add_product(even, own[width - 1], packs[width - 1]);
    const Floats sum = strip->unit * (even.rows + odd.rows);
    for (int r = 0; r < lanes; ++r) x[strip->rows[r]] -= sum[r];
    packs += width;
  }
}

/// The panels are taken backwards, and so is each one's memory.
template <class Stored>
[[gnu::always_inline]] inline void subtract_transposed(const Panel& panel, const Strip* strip,
                                                       const Stored* packs, float* x) {
  std::array<Pack, widest_panel> sums;  // NOLINT(*-member-init): it is, as far as it is read
  for (int j = 0; j < panel.width; ++j) sums[j] = Pack{};
  strip += panel.first_strip + panel.strips;
  packs += panel.start_of(panel.strips);
  for (int k = panel.strips - 1; k >= 0; --k) {
    prefetch(--strip, backwards / 4);
    const auto& r = strip->rows;
    const Floats known = strip->unit * Floats{x[r[0]], x[r[1]], x[r[2]], x[r[3]],
                                              x[r[4]], x[r[5]], x[r[6]], x[r[7]]};
    const int width = panel.width_of(k);
    packs -= width;
    for (int j = width - 1; j > 0; j -= 2) {
      prefetch(packs + j, backwards);
      add_product(sums[j], known, packs[j]);
      add_product(sums[j - 1], known, packs[j - 1]);
    }
    if (width % 2 == 1) add_product(sums[0], known, packs[0]);
  }
  for (int j = 0; j < panel.width; ++j) {
    const Floats& s = sums[j].rows;
    float& own = x[panel.first_column + j];
    own = flush(own - (((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))));
  }
}

}  // namespace

/// Nⱼ = Sⱼ − Σ Nₖ Sₖⱼ, over the columns k > j. The strips that hold Sₖⱼ go last.
ELSA_WIDE_VECTORS void invert(const Panel& panel, Pack* packs) {
  for (int strip = panel.strips - 1; strip >= 0; --strip) {
    Pack* n = packs + panel.start_of(strip);
    for (int k = panel.width_of(strip) - 1; k >= 0; --k) {
      Floats& n_k = n[k].rows;
      n_k = ((n_k < negligible) & (n_k > -negligible)) ? Floats{} : n_k;
      const Pack* s_k = packs + panel.start_of(k / lanes);
      for (int j = 0; j < k; ++j) n[j].rows -= s_k[j].rows[k % lanes] * n_k;
    }
  }
}

void shorten(const Panel& panel, const Pack* packs, Strip* strips, ShortPack* rounded) {
  using Entries = Eigen::Map<const Eigen::ArrayXf>;
  for (int k = 0; k < panel.strips; ++k) {
    const std::size_t start = panel.start_of(k);
    const Entries entries(reinterpret_cast<const float*>(packs + start),
                          Eigen::Index{lanes} * panel.width_of(k));
    const float unit = std::max(entries.abs().maxCoeff() / 32767, negligible);
    strips[panel.first_strip + k].unit = unit;
    Eigen::Map<Eigen::ArrayX<std::int16_t>>(rounded[start].data(), entries.size()) =
        (entries * (1 / unit)).rint().cast<std::int16_t>();
  }
}

ELSA_WIDE_VECTORS void apply(const Panel& panel, const Strip* strips, const Pack* packs, float* x) {
  subtract_product(panel, strips, packs, x);
}

ELSA_WIDE_VECTORS void apply(const Panel& panel, const Strip* strips, const ShortPack* packs,
                             float* x) {
  subtract_product(panel, strips, packs, x);
}

ELSA_WIDE_VECTORS void apply_transposed(const Panel& panel, const Strip* strips, const Pack* packs,
                                        float* x) {
  subtract_transposed(panel, strips, packs, x);
}

ELSA_WIDE_VECTORS void apply_transposed(const Panel& panel, const Strip* strips,
                                        const ShortPack* packs, float* x) {
  subtract_transposed(panel, strips, packs, x);
}

}  // namespace elsa::internal
