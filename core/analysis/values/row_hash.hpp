#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <span>

namespace blockggm {

/// By the finaliser of SplitMix64. Missing cells are all alike, and so are 0 and −0.
inline std::uint64_t cell_hash(double value, std::size_t column) {
  std::uint64_t bits = std::isnan(value) ? ~0ULL : std::bit_cast<std::uint64_t>(value + 0.0);
  bits += (column + 1) * 0x9E3779B97F4A7C15;
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31);
}

/// The sum of the cells' hashes, so that one can be taken out again.
inline std::uint64_t row_hash(std::span<const double> row) {
  std::uint64_t sum = 0;
  for (std::size_t j = 0; j < row.size(); ++j) sum += cell_hash(row[j], j);
  return sum;
}

}  // namespace blockggm
