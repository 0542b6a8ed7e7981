#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace blockggm {

/// A column of a table, where it lies in memory.
struct DataColumn {
  /// In kRInteger the least value is a missing cell.
  enum class Type { kDouble, kFloat, kInt64, kInt32, kRInteger, kByte };

  Type type = Type::kDouble;
  const void* cells = nullptr;
  std::ptrdiff_t stride = 0;  ///< In bytes.
  std::string holds{};        ///< What it has in place of numbers, such as "text". Else empty.
  /// If it has categories or words: those, which its cells number from 1.
  std::vector<std::string> labels{};
  /// If it has numbers with labels, as from SPSS or Stata: those.
  std::map<double, std::string> value_labels{};
};

/// A table that a language, the library or a simulation holds.
struct DataFrame {
  std::int64_t rows = 0;
  std::vector<DataColumn> columns;
  std::vector<std::string> column_names;  ///< Empty if it has none.
  std::vector<std::string> row_names;     ///< The same. A long table may give only the first.
  std::string row_heading{};              ///< The name of those.

  /// Cells that are stored row after row, or else column after column.
  static DataFrame of(const double* cells, std::int64_t rows, std::int64_t columns,
                      bool is_by_row) {
    DataFrame frame{rows, {}, {}, {}};
    const std::ptrdiff_t stride = (is_by_row ? columns : 1) * std::ptrdiff_t{sizeof(double)};
    for (std::int64_t j = 0; j < columns; ++j)
      frame.columns.push_back(
          {DataColumn::Type::kDouble, cells + j * (is_by_row ? 1 : rows), stride});
    return frame;
  }
};

}  // namespace blockggm
