#include "io/table/layout/numeric_header.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "io/table/layout/columns.hpp"

namespace blockggm {
namespace {

using RowNumbers = std::vector<double>;

RowNumbers numbers_of_row(const TableRecord& record, const CellParser& parser) {
  RowNumbers numbers;
  for (const std::string& field : record.fields) {
    const Cell cell = parser.parse(field);
    if (cell.kind == CellKind::kNumber) numbers.push_back(cell.value);
  }
  return numbers;
}

bool is_monotone_row(const RowNumbers& row) {
  return std::adjacent_find(row.begin(), row.end(), std::greater_equal<>()) == row.end() ||
         std::adjacent_find(row.begin(), row.end(), std::less_equal<>()) == row.end();
}

/// Whether each step is the first one, up to the rounding of a printed grid.
bool is_evenly_spaced_row(const RowNumbers& row) {
  for (std::size_t j = 2; j < row.size(); ++j) {
    const double step = row[1] - row[0];
    if (!(std::abs(row[j] - row[j - 1] - step) < 0.01 * std::abs(step))) return false;
  }
  return true;
}

double share_of_fractions(const std::vector<RowNumbers>& rows) {
  double fractions = 0;
  double numbers = 0;
  for (const RowNumbers& row : rows) {
    for (const double value : row) fractions += value != std::floor(value) ? 1 : 0;
    numbers += static_cast<double>(row.size());
  }
  return fractions / std::max(numbers, 1.0);
}

}  // namespace

bool is_header_by_form(TableSample rows, int width, const CellParser& parser) {
  const TableRecord& first = rows.front();
  const TableSample others = rows.subspan(1);
  if (others.empty()) return false;
  const auto is_bare = [&](const TableRecord& row) { return row.quoted < std::min(width, 2); };
  if (first.quoted == width && std::all_of(others.begin(), others.end(), is_bare)) return true;
  if (width < 2) return false;
  if (!first.fields[0].empty()) return is_label_name(first.fields[0]);
  const ColumnProfile labels = profile_columns(others, width, parser).front();
  return labels.is_text() || (labels.is_rising() && labels.rows > 1);
}

HeaderVerdict judge_header_by_values(TableSample rows, int width, const CellParser& parser) {
  const RowNumbers first = numbers_of_row(rows.front(), parser);
  const auto size = static_cast<int>(first.size());
  if (rows.size() < 3 || size < std::max(2, width - 1)) return HeaderVerdict::kData;
  std::vector<RowNumbers> others;
  for (const TableRecord& row : rows.subspan(1)) others.push_back(numbers_of_row(row, parser));
  const auto is_alone = [&](bool (*has_form)(const RowNumbers&)) {
    return has_form(first) && std::none_of(others.begin(), others.end(), has_form);
  };
  const bool are_fractions = share_of_fractions(others) > 0.75;
  const bool counts =
      share_of_fractions({first}) == 0 && is_evenly_spaced_row(first) && first[1] - first[0] == 1;
  const bool is_from_zero = counts && first[0] == 0;
  if (counts && are_fractions && (is_from_zero || size > 2)) return HeaderVerdict::kHeader;
  if (size >= (are_fractions ? 5 : 8) && is_alone(is_evenly_spaced_row)) {
    return HeaderVerdict::kHeader;
  }
  if (size >= 12 && is_alone(is_monotone_row)) return HeaderVerdict::kHeader;
  return counts && size >= (is_from_zero ? 3 : 6) ? HeaderVerdict::kUnclear : HeaderVerdict::kData;
}

}  // namespace blockggm
