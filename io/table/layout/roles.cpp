#include "io/table/layout/roles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/table/unicode.hpp"
#include "core/table/vocabulary.hpp"
#include "io/table/names.hpp"

namespace blockggm {
namespace {

/// Whether a column is someone's notes on the rows.
bool holds_comments(const TableColumn& column) {
  static const std::set<std::string> kNames{"comment", "comments", "description",
                                            "note",    "notes",    "remark",
                                            "remarks", "taxonomy", "consensuslineage"};
  return kNames.contains(loose_name(column.name)) && column.profile.numbers.empty();
}

bool is_identifier(const TableColumn& column, bool is_first) {
  constexpr int kFewestRows = 5;  // Fewer can be distinct or consecutive by chance.
  const ColumnProfile& profile = column.profile;
  const bool is_whole = profile.is_integer() || profile.texts > 0;
  if (is_identifier_name(column.name)) return is_whole;
  if (is_label_name(column.name) && is_whole && !profile.has_repeats()) return true;
  if (column.holds_labels()) {
    return !profile.has_repeats() && (is_first || profile.texts >= kFewestRows);
  }
  return profile.is_counter() && profile.rows >= kFewestRows;
}

ColumnRole role_of(const TableColumn& column, bool has_header, bool is_first,
                   const LayoutContext& context) {
  const std::optional<bool> stated = context.options.row_names;
  if (!context.options.label_column.empty() && is_first && column.holds_labels())
    return ColumnRole::kIdentifier;
  if (stated.has_value() && (is_first || !*stated)) {
    return *stated ? ColumnRole::kRowNames : ColumnRole::kVariable;
  }
  if (is_first && has_header && column.name.empty()) return ColumnRole::kRowNames;
  if (holds_comments(column)) return ColumnRole::kComments;
  if (context.kind == TableKind::kMatrix) {
    if (has_header && column.name.empty() && column.profile.is_text()) return ColumnRole::kRowNames;
    const bool is_named = has_header && is_identifier_name(column.name);
    const bool is_label = is_first && (column.profile.is_text() || is_named) && context.width > 1;
    return is_label ? ColumnRole::kRowNames : ColumnRole::kVariable;
  }
  // No grid point is called "sample", however often its cells repeat.
  if (context.kind == TableKind::kCurves && is_first && is_label_name(column.name) &&
      column.profile.is_text())
    return ColumnRole::kRowNames;
  if (!is_identifier(column, is_first)) return ColumnRole::kVariable;
  return is_first ? ColumnRole::kRowNames : ColumnRole::kIdentifier;
}

void move_row_names(std::vector<TableColumn>& columns, const LayoutContext& context) {
  std::vector<std::string> names;
  for (TableColumn& column : columns) {
    names.push_back(column.name);
    if (column.role == ColumnRole::kRowNames) column.role = ColumnRole::kAnnotation;
  }
  const int field =
      find_columns({context.options.label_column}, names, "label-column", context.name).front();
  columns[field].role = ColumnRole::kRowNames;
}

}  // namespace

bool TableColumn::holds_labels() const {
  const auto is_value = [](const std::string& word) {
    return is_decorated_number(word) || is_any_number(word) || is_spreadsheet_error(word);
  };
  return profile.is_text() && std::none_of(profile.words.begin(), profile.words.end(), is_value);
}

bool TableColumn::holds_grid() const {
  return profile.is_ordered() &&
         (is_spectral_heading(name) ||
          (profile.rows >= 5 && (is_grid_heading(name) || is_evenly_spaced(profile.numbers))));
}

std::vector<TableColumn> describe_columns(const std::vector<std::string>& header, TableSample rows,
                                          const LayoutContext& context) {
  std::vector<TableColumn> columns;
  for (ColumnProfile& profile : profile_columns(rows, context.width, context.parser)) {
    columns.push_back({header.empty() ? "" : header[columns.size()], std::move(profile)});
  }
  const auto is_filled = [](const TableColumn& column) { return !column.profile.is_blank(); };
  const auto last = std::find_if(columns.rbegin(), columns.rend(), is_filled).base();
  bool is_first = true;
  for (auto column = columns.begin(); column != columns.end(); ++column) {
    const bool is_margin = is_first || column >= last || !header.empty();
    if (column->name.empty() && !is_filled(*column) && is_margin) {
      column->role = ColumnRole::kBlank;
      continue;
    }
    const auto position = column - columns.begin();
    if (position > 0 && position <= context.options.annotations) {
      column->role = ColumnRole::kAnnotation;
    } else if (!context.is_transposed()) {
      column->role = role_of(*column, !header.empty(), is_first, context);
    }
    is_first = false;
  }
  if (context.is_transposed()) assign_transposed_roles(columns, !header.empty(), context);
  if (!context.options.label_column.empty()) move_row_names(columns, context);
  int variables = 0;
  for (TableColumn& column : columns) {
    if (column.role != ColumnRole::kVariable) continue;
    ++variables;
    if (column.name.empty()) column.name = fmt::format("x{}", variables);
  }
  return columns;
}

}  // namespace blockggm
