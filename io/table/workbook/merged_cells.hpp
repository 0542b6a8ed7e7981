#pragma once

#include <map>

#include "io/table/records.hpp"
#include "io/table/workbook/archive.hpp"

namespace blockggm {

inline constexpr int kSheetColumns = 16'384;

/// From 0, for a reference such as AB12; kSheetColumns or more if it is out of range.
int column_of_reference(std::string_view reference);

/// The merged ranges of a sheet, whose value the file has only in their first cell.
class MergedCells {
 public:
  MergedCells() = default;
  /// They are listed below the rows, so this passes over the whole sheet.
  MergedCells(const ZipArchive& archive, const std::string& part);

  /// Gives each cell of `row` the value of its range, and returns the bytes that this adds, or
  /// stops beyond kMaxLineBytes. Rows must come in order. A title that is merged across its row
  /// stays one cell.
  std::size_t fill(TableRecord& row);

 private:
  struct Range {
    int first_column = 0;
    int last_column = 0;
    std::int64_t last_row = 0;
    std::string value{};
  };

  std::multimap<std::int64_t, Range> by_first_row_;
  std::vector<Range> open_;
};

}  // namespace blockggm
