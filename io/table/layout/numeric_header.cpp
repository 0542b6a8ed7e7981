#include "io/table/layout/numeric_header.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/table/vocabulary.hpp"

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

double share_of_fractions(const std::vector<RowNumbers>& rows) {
  double fractions = 0;
  double numbers = 0;
  for (const RowNumbers& row : rows) {
    for (const double value : row) fractions += value != std::floor(value) ? 1 : 0;
    numbers += static_cast<double>(row.size());
  }
  return fractions / std::max(numbers, 1.0);
}

/// Whether most cells of the first row lie outside the other rows, by more than those spread.
bool lies_outside(TableSample rows, int width, const CellParser& parser) {
  constexpr std::size_t kFewestOthers = 5;
  if (rows.size() <= kFewestOthers || !has_width(rows.front(), width)) return false;
  // The second row may be no observation either.
  const TableSample others = rows.subspan(rows.size() > 2 * kFewestOthers ? 2 : 1);
  const std::vector<ColumnProfile> columns = profile_columns(others, width, parser);
  int cells = 0;
  int outside = 0;
  for (int j = 0; j < width; ++j) {
    const Cell cell = parser.parse(rows.front().fields[j]);
    if (cell.kind != CellKind::kNumber || columns[j].numbers.empty()) continue;
    const auto [least, most] = std::ranges::minmax(columns[j].numbers);
    ++cells;
    outside += std::max(cell.value - most, least - cell.value) > most - least ? 1 : 0;
  }
  return cells > 1 && 4 * outside >= 3 * cells;
}

/// Whether `row` is the grid in another unit: a multiple of its reciprocal, or a linear function.
bool is_function_of_grid(const RowNumbers& row, const RowNumbers& grid) {
  if (row.size() != grid.size()) return false;
  const double slope = (row.back() - row[0]) / (grid.back() - grid[0]);
  const double tolerance = 0.005 * std::abs(row.back() - row[0]);
  bool is_linear = true;
  bool is_reciprocal = true;
  for (std::size_t j = 0; j < row.size(); ++j) {
    is_linear = is_linear && std::abs(row[0] + slope * (grid[j] - grid[0]) - row[j]) < tolerance;
    is_reciprocal = is_reciprocal && std::abs(row[0] * grid[0] / grid[j] - row[j]) < tolerance;
  }
  return is_linear || is_reciprocal;
}

}  // namespace

bool is_header_by_form(TableSample rows, int width, const CellParser& parser) {
  const TableRecord& first = rows.front();
  const TableSample others = rows.subspan(1);
  if (others.empty()) return false;
  const auto is_bare = [&](const TableRecord& row) { return row.quoted < std::min(width, 2); };
  if (first.quoted == width && std::all_of(others.begin(), others.end(), is_bare)) return true;
  if (width < 2) return false;
  if (!first.fields[0].empty()) {
    const std::string& corner = first.fields[0];
    if (is_label_name(corner)) return true;
    // "gene_a" above "gene_b" is a label like it.
    const std::string& below = others.front().fields[0];
    return (is_feature_heading(corner) && !is_feature_heading(below)) ||
           (is_spectral_heading(corner) && is_any_number(below));
  }
  const ColumnProfile labels = profile_columns(others, width, parser).front();
  return labels.is_text() || (labels.is_rising() && labels.rows > 1);
}

HeaderVerdict judge_header_by_values(TableSample rows, int width, const CellParser& parser) {
  const RowNumbers first = numbers_of_row(rows.front(), parser);
  const auto size = static_cast<int>(first.size());
  if (rows.size() < 3 || size < 2) return HeaderVerdict::kData;
  // Words above columns of numbers, and then a grid: "variety, fat, 900, 902, ...".
  int words = 0;
  int names = 0;
  for (int j = 0; j < width && has_width(rows[1], width); ++j) {
    if (parser.parse(rows[0].fields[j]).kind != CellKind::kText) continue;
    ++words;
    names += parser.parse(rows[1].fields[j]).kind == CellKind::kNumber ? 1 : 0;
  }
  if (names > 0 && size >= 5 && is_monotone(first) &&
      !is_monotone(numbers_of_row(rows[1], parser))) {
    return HeaderVerdict::kHeader;
  }
  if (size < std::max(rows[0].filled(), rows[1].filled()) - std::max(1, words))
    return HeaderVerdict::kData;
  std::vector<RowNumbers> others;
  for (const TableRecord& row : rows.subspan(1)) others.push_back(numbers_of_row(row, parser));
  const auto is_alone = [&](bool (*has_form)(const RowNumbers&)) {
    return has_form(first) && std::none_of(others.begin(), others.end(), has_form);
  };
  const bool are_fractions = share_of_fractions(others) > 0.75;
  const bool counts =
      share_of_fractions({first}) == 0 && is_evenly_spaced(first) && first[1] - first[0] == 1;
  const bool is_from_zero = counts && first[0] == 0;
  if (counts && are_fractions && (is_from_zero || size > 2)) return HeaderVerdict::kHeader;
  if (size >= (are_fractions ? 5 : 8) && is_alone(is_evenly_spaced)) {
    return HeaderVerdict::kHeader;
  }
  if (size >= 12 && is_alone(is_monotone)) return HeaderVerdict::kHeader;
  return counts && size >= (is_from_zero ? 3 : 6) ? HeaderVerdict::kUnclear : HeaderVerdict::kData;
}

HeaderVerdict judge_header_of_identifiers(TableSample rows, int width, const CellParser& parser,
                                          bool are_rows_alike) {
  const RowNumbers first = numbers_of_row(rows.front(), parser);
  const auto size = static_cast<int>(first.size());
  const auto is_digits = [&](const std::string& field) {
    return parser.parse(field).kind != CellKind::kNumber ||
           field.find_first_not_of("0123456789") == field.npos;
  };
  if (rows.size() < 3 || size < std::max(2, rows[1].filled() - 1) ||
      share_of_fractions({first}) > 0 ||
      std::set(first.begin(), first.end()).size() < first.size()) {
    return HeaderVerdict::kData;
  }
  // How often a row of the data would be whole numbers throughout.
  double chance = 1;
  for (const ColumnProfile& column : profile_columns(rows.subspan(1), width, parser)) {
    const double cells = static_cast<double>(column.numbers.size());
    chance *= 1 - share_of_fractions({column.numbers}) * cells / (cells + 1);
  }
  const bool is_outside = are_rows_alike && lies_outside(rows, width, parser);
  if (is_outside && chance < 0.05) return HeaderVerdict::kHeader;
  const bool is_too_whole = chance < 1e-4 && std::ranges::all_of(rows.front().fields, is_digits);
  return is_too_whole || (is_outside && size > 3 && rows.size() > 10) ? HeaderVerdict::kUnclear
                                                                      : HeaderVerdict::kData;
}

bool is_second_axis(const std::vector<std::string>& header, TableSample rows,
                    const LayoutContext& context) {
  constexpr std::size_t kFewestPoints = 5;
  if (rows.size() < 3) return false;
  const RowNumbers grid = numbers_of_row({0, header, 0}, context.parser);
  const bool has_grid = grid.size() >= kFewestPoints && is_monotone(grid);
  if (!has_grid && context.kind != TableKind::kCurves) return false;
  const auto points_of = [&](const TableRecord& record) {
    RowNumbers row = numbers_of_row(record, context.parser);
    if (has_grid && row.size() == grid.size() + 1) row.erase(row.begin());
    return row;
  };
  const RowNumbers first = points_of(rows.front());
  if (first.size() < kFewestPoints || !is_monotone(first)) return false;
  if (is_spectral_heading(rows[0].fields[0]) && !is_spectral_heading(rows[1].fields[0]))
    return true;
  const auto is_like_it = [&](const TableRecord& row) { return is_monotone(points_of(row)); };
  const bool is_alone = std::none_of(rows.begin() + 1, rows.end(), is_like_it);
  const bool follows_grid = has_grid && is_function_of_grid(first, grid);
  const bool is_outside = lies_outside(rows, context.width, context.parser);
  return (is_alone && (follows_grid || is_outside)) || (follows_grid && is_outside);
}

}  // namespace blockggm
