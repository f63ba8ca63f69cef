// One dense panel of a triangular factor, and the loops in which a solve spends its time.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "fem/machine/hardware.hpp"

namespace elsa::internal {

constexpr int lanes = 8;
constexpr int widest_panel = 32;

/// Eight rows of one column: what one vector instruction handles.
struct alignas(lanes * sizeof(float)) Pack {
  float __attribute__((vector_size(lanes * sizeof(float)))) rows;
};

/// The same in half the bytes, as multiples of a unit.
using ShortPack = std::array<std::int16_t, lanes>;

/// Eight rows of a panel.
struct Strip {
  std::array<int, lanes> rows{};
  float unit = 1;  ///< of its entries
};

/// Its rows begin with those of its own columns, and are padded to whole strips. It is stored strip
/// by strip, without the packs that lie above the diagonal.
struct Panel {
  int first_column = 0;
  int width = 0;
  int strips = 0;
  std::size_t first_strip = 0;  ///< among those of all panels
  std::size_t first_pack = 0;

  [[nodiscard]] int width_of(int strip) const { return std::min(width, (strip + 1) * lanes); }

  /// Where a strip's packs begin, among those of all panels.
  [[nodiscard]] std::size_t start_of(int strip) const {
    const int narrow = std::min(strip, (width - 1) / lanes);
    return first_pack + lanes * narrow * (narrow + 1) / 2 +
           static_cast<std::size_t>(strip - narrow) * width;
  }
};

/// Numbers this small cannot matter to a preconditioner, and their products would be subnormal,
/// which many processors are a hundred times slower at.
constexpr float negligible = 1e-18F;
inline float flush(float value) { return std::abs(value) < negligible ? 0.0F : value; }

// These take the strips and the packs of all panels.

/// The panel's entries are those of S in a factor I + S. They become those of N = I − (I + S)⁻¹.
ELSA_WIDE_VECTORS void invert(const Panel& panel, Pack* packs);

/// Rounds each strip to 15 bits of its largest entry.
void shorten(const Panel& panel, const Pack* packs, Strip* strips, ShortPack* rounded);

/// x ← x − N x
ELSA_WIDE_VECTORS void apply(const Panel& panel, const Strip* strips, const Pack* packs, float* x);
ELSA_WIDE_VECTORS void apply(const Panel& panel, const Strip* strips, const ShortPack* packs,
                             float* x);

/// x ← x − Nᵀ x
ELSA_WIDE_VECTORS void apply_transposed(const Panel& panel, const Strip* strips, const Pack* packs,
                                        float* x);
ELSA_WIDE_VECTORS void apply_transposed(const Panel& panel, const Strip* strips,
                                        const ShortPack* packs, float* x);

}  // namespace elsa::internal
