#pragma once

#include <cstddef>
#include <cstdint>

#include "core/base/finding.hpp"

namespace blockggm {

inline constexpr std::uintmax_t kMaxFileBytes = std::uintmax_t{64} << 30;
inline constexpr std::size_t kMaxLineBytes = std::size_t{16} << 20;
inline constexpr std::size_t kMaxColumns = 100'000;
/// Of the columns, those that may be the variables of a graph.
inline constexpr int kMaxVariables = 5000;
/// Of a table that has to be held in memory, at 8 bytes a cell.
inline constexpr std::size_t kMaxCellsInMemory = 200'000'000;
/// Of a file of groups, or of the gene sets chosen from one.
inline constexpr std::size_t kMaxGroupCells = 2'000'000;

/// What a workbook may unpack to. Beyond 16 MiB, it and the files of statistical packages may also
/// grow by no more than the ratio.
inline constexpr std::uint64_t kMaxSheetBytes = std::uint64_t{2} << 30;
inline constexpr std::uint64_t kMaxSharedStringBytes = std::uint64_t{256} << 20;
inline constexpr std::size_t kMaxSharedStrings = 4'000'000;
inline constexpr std::uintmax_t kMaxPackingRatio = 200;

/// The form of a table is judged from its first rows, up to the first of these limits.
inline constexpr std::size_t kSampleRows = 1000;
inline constexpr std::size_t kSampleBytes = std::size_t{4} << 20;
inline constexpr std::size_t kSampleCells = 400'000;

/// Throws Refusal if the table `name` has more than `most` variables.
inline void check_variable_count(std::int64_t variables, const std::string& name,
                                 int most = kMaxVariables) {
  if (variables <= most) return;
  throw Refusal(
      "too-many-variables",
      name + " has " + std::to_string(variables) + " variables, and the limit is " +
          std::to_string(most),
      "keep some with `most-variable`, `select` or `unlisted=drop`, or give `transpose` if its "
      "columns are the observations");
}

}  // namespace blockggm
