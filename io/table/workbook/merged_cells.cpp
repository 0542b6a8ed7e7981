#include "io/table/workbook/merged_cells.hpp"

#include <algorithm>

#include "core/base/numbers.hpp"
#include "core/table/limits.hpp"
#include "io/table/workbook/xml.hpp"

namespace blockggm {
namespace {

/// Much quicker than parsing the sheet, which seldom has such cells.
bool mentions_merging(ZipPart sheet) {
  constexpr std::string_view kTag = "mergeCell";
  std::string window;
  for (std::string bytes = sheet.read(); !bytes.empty(); bytes = sheet.read()) {
    window = window.substr(window.size() - std::min(window.size(), kTag.size())).append(bytes);
    if (window.find(kTag) != window.npos) return true;
  }
  return false;
}

int row_of_reference(std::string_view reference) {
  const std::size_t digits = std::min(reference.find_first_of("0123456789"), reference.size());
  return unsigned_number<int>(reference.substr(digits)).value_or(0);
}

}  // namespace

int column_of_reference(std::string_view reference) {
  int column = 0;
  for (const char letter : reference) {
    if (letter < 'A' || letter > 'Z' || column > kSheetColumns) break;
    column = 26 * column + (letter - 'A' + 1);
  }
  return column - 1;
}

MergedCells::MergedCells(const ZipArchive& archive, const std::string& part) {
  if (!mentions_merging(archive.open(part, kMaxSheetBytes))) return;
  XmlReader xml(archive.open(part, kMaxSheetBytes));
  while (const XmlEvent* event = xml.next()) {
    if (!event->starts("mergeCell")) continue;
    const std::string corners = event->attribute("ref");
    const std::string first = corners.substr(0, corners.find(':'));
    const std::string last = corners.substr(corners.find(':') + 1);
    const Range range{column_of_reference(first), column_of_reference(last),
                      row_of_reference(last)};
    if (range.first_column < 0 || range.last_column < range.first_column ||
        range.last_column >= kSheetColumns) {
      throw Refusal("damaged-file",
                    archive.path() + " is damaged: it merges the cells " + in_quotes(corners));
    }
    if (by_first_row_.size() == kMaxSharedStrings) {
      throw Refusal("too-large", archive.path() + " has more merged cells than the limit");
    }
    by_first_row_.emplace(row_of_reference(first), range);
  }
}

std::size_t MergedCells::fill(TableRecord& row) {
  std::vector<std::string>& cells = row.fields;
  if (cells.empty()) return 0;
  std::erase_if(open_, [&](const Range& range) { return range.last_row < row.line; });
  const bool is_lone_text =
      row.quoted == 1 && std::ranges::count(cells, "") + 1 == std::ssize(cells);
  std::size_t bytes = 0;
  for (auto [entry, end] = by_first_row_.equal_range(row.line); entry != end; ++entry) {
    Range range = entry->second;
    if (range.first_column >= std::ssize(cells) || cells[range.first_column].empty() ||
        (is_lone_text && range.last_column > range.first_column))
      continue;
    range.value = cells[range.first_column];
    if ((bytes += range.value.size()) > kMaxLineBytes) return bytes;
    open_.push_back(std::move(range));
  }
  for (const Range& range : open_) {
    bytes += range.value.size() * (range.last_column - range.first_column + 1);
    if (bytes > kMaxLineBytes) break;
    cells.resize(std::max<std::size_t>(cells.size(), range.last_column + 1));
    std::fill(cells.begin() + range.first_column, cells.begin() + range.last_column + 1,
              range.value);
  }
  return bytes;
}

}  // namespace blockggm
