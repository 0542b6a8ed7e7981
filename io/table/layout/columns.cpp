#include "io/table/layout/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "core/base/error.hpp"
#include "io/table/names.hpp"
#include "io/table/text/unicode.hpp"

namespace blockggm {
namespace {

enum class ColumnRole { kVariable, kRowNames, kIdentifier, kComments, kBlank };

struct TableColumn {
  std::string name;
  ColumnProfile profile;
  ColumnRole role = ColumnRole::kVariable;
};

/// Names that only an identifier has: id, patient_id, SampleID, and what pandas and readr call the
/// index of a table that was saved with one.
bool is_identifier_name(std::string_view name) {
  const std::string lower = folded(name);
  const std::size_t size = name.size();
  const bool is_camel = size > 2 && (name.ends_with("ID") || name.ends_with("Id")) &&
                        std::islower(static_cast<unsigned char>(name[size - 3])) != 0;
  const bool is_suffixed = lower.size() > 2 && lower.ends_with("id") &&
                           std::string_view("_. -").find(lower[lower.size() - 3]) != lower.npos;
  return lower == "id" || is_camel || is_suffixed || lower.starts_with("id_") ||
         lower.starts_with("unnamed: 0") || lower == "...1" || lower == "#" ||
         loose_name(name) == "rownames";
}

bool holds_labels(const ColumnProfile& profile) {
  const auto is_value = [](const std::string& word) {
    return is_decorated_number(word) || is_any_number(word) || is_spreadsheet_error(word);
  };
  return profile.is_text() && std::none_of(profile.words.begin(), profile.words.end(), is_value);
}

/// Whether a column is someone's notes on the rows.
bool holds_comments(const TableColumn& column) {
  static const std::set<std::string> kNames{"comment", "comments", "description", "note",
                                            "notes",   "remark",   "remarks"};
  return kNames.contains(loose_name(column.name)) && column.profile.numbers.empty();
}

bool is_identifier(const TableColumn& column, bool is_first) {
  constexpr int kFewestRows = 5;  // Fewer can be distinct or consecutive by chance.
  const ColumnProfile& profile = column.profile;
  const bool is_whole = profile.is_integer() || profile.texts > 0;
  if (is_identifier_name(column.name)) return is_whole;
  if (is_label_name(column.name) && is_whole && !profile.has_repeats()) return true;
  if (holds_labels(profile)) {
    return !profile.has_repeats() && (is_first || profile.texts >= kFewestRows);
  }
  return profile.is_counter() && profile.rows >= kFewestRows;
}

ColumnRole role_of(const TableColumn& column, bool has_header, bool is_first,
                   const LayoutContext& context) {
  const std::optional<bool> stated = context.options.row_names;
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
  if (!is_identifier(column, is_first)) return ColumnRole::kVariable;
  return is_first ? ColumnRole::kRowNames : ColumnRole::kIdentifier;
}

/// Each column with its role. Variables without a name are called x1, x2, ... by their position.
std::vector<TableColumn> describe_columns(const std::vector<std::string>& header, TableSample rows,
                                          const LayoutContext& context) {
  std::vector<TableColumn> columns;
  for (ColumnProfile& profile : profile_columns(rows, context.width, context.parser)) {
    columns.push_back({header.empty() ? "" : header[columns.size()], std::move(profile)});
  }
  const auto is_filled = [](const TableColumn& column) { return !column.profile.is_blank(); };
  const auto last = std::find_if(columns.rbegin(), columns.rend(), is_filled).base();
  bool is_first = true;
  int variables = 0;
  for (auto column = columns.begin(); column != columns.end(); ++column) {
    const bool is_margin = is_first || column >= last || !header.empty();
    if (column->name.empty() && !is_filled(*column) && is_margin) {
      column->role = ColumnRole::kBlank;
      continue;
    }
    column->role = role_of(*column, !header.empty(), is_first, context);
    is_first = false;
    if (column->role != ColumnRole::kVariable) continue;
    ++variables;
    if (column->name.empty()) column->name = fmt::format("x{}", variables);
  }
  return columns;
}

std::vector<int> chosen_fields(const std::vector<TableColumn>& columns,
                               const LayoutContext& context) {
  std::vector<std::string> names;
  std::vector<int> variables;
  for (const TableColumn& column : columns) {
    if (column.role == ColumnRole::kVariable) variables.push_back(static_cast<int>(names.size()));
    names.push_back(column.name);
  }
  return choose_columns(names, variables, context.options, context.name);
}

void refuse_text_columns(const std::vector<TableColumn>& columns, const std::vector<int>& fields,
                         const std::string& file) {
  std::vector<std::string> names;
  const TableColumn* first = nullptr;
  for (const int field : fields) {
    if (!holds_labels(columns[field].profile)) continue;
    names.push_back(columns[field].name);
    if (first == nullptr) first = &columns[field];
  }
  if (first == nullptr) return;
  std::vector<std::string> levels = first->profile.words;
  levels.resize(std::min<std::size_t>(levels.size(), 6));
  throw InputError(fmt::format(
      "{}: {} {} text, not numbers, such as {}. If the levels have an order, code them as numbers "
      "in that order (1, 2, 3, ...) and fit with --model copula; if not, leave them out with "
      "--drop",
      file, (names.size() == 1 ? "column " : "columns ") + listed_in_quotes(names),
      names.size() == 1 ? "holds" : "hold", listed_in_quotes(levels)));
}

void remark_on_column(const TableColumn& column, int field, bool is_read,
                      const LayoutContext& context) {
  const std::string place =
      fmt::format("{}: column {}", context.name,
                  column.name.empty() ? std::to_string(field + 1) : in_quotes(column.name));
  const std::string remedy = column.profile.texts > 0 ? "" : "; --no-row-names makes it one";
  const bool may_label = is_identifier_name(column.name) ||
                         (column.profile.is_rising() && column.profile.rows > 7) ||
                         (is_label_name(column.name) && column.profile.is_integer());
  if (is_read) {
    if (context.kind == TableKind::kMatrix || !may_label || context.options.row_names == false ||
        !context.options.select.empty()) {
      return;
    }
    context.remarks.warnings.push_back(
        place + " may be an identifier, but is read as a variable; --drop leaves it out");
  } else if (column.role == ColumnRole::kRowNames) {
    context.remarks.notes.push_back(place + " holds row names and is not a variable" + remedy);
  } else if (column.role == ColumnRole::kIdentifier) {
    context.remarks.warnings.push_back(place + " looks like an identifier and is not a variable" +
                                       remedy);
  } else if (column.role == ColumnRole::kComments) {
    context.remarks.warnings.push_back(place + " holds text and is not a variable");
  } else if (column.role == ColumnRole::kBlank) {
    context.remarks.notes.push_back(place + " has no name and no values, and is skipped");
  }
}

}  // namespace

bool is_label_name(std::string_view name) {
  static const std::set<std::string, std::less<>> kNames{
      "case", "date",        "idx",     "index", "label",      "name",  "obs",    "observation",
      "row",  "participant", "patient", "curve", "respondent", "rowid", "sample", "subject"};
  return is_identifier_name(name) || kNames.contains(loose_name(name));
}

ColumnPlan plan_columns(const std::vector<std::string>& header, TableSample rows,
                        const LayoutContext& context) {
  const std::vector<TableColumn> columns = describe_columns(header, rows, context);
  ColumnPlan plan;
  plan.fields = chosen_fields(columns, context);
  refuse_text_columns(columns, plan.fields, context.name);
  std::vector<bool> is_read(columns.size());
  for (const int field : plan.fields) {
    is_read[field] = true;
    plan.names.push_back(columns[field].name);
  }
  std::vector<std::string> left_out;
  for (int field = 0; field < context.width; ++field) {
    const TableColumn& column = columns[field];
    remark_on_column(column, field, is_read[field], context);
    if (is_read[field]) continue;
    if (column.role == ColumnRole::kRowNames) plan.row_names = field;
    if (column.role == ColumnRole::kBlank) plan.blank.push_back(field);
    if (column.role == ColumnRole::kVariable) left_out.push_back(column.name);
    if (!column.name.empty()) plan.unused.push_back(column.name);
  }
  if (!left_out.empty()) {
    context.remarks.notes.push_back(context.name + ": left out " + listed_in_quotes(left_out));
  }
  return plan;
}

}  // namespace blockggm
