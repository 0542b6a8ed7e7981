#include "io/table/layout/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/matrix.hpp"
#include "core/table/limits.hpp"
#include "core/table/long_form.hpp"
#include "core/table/vocabulary.hpp"
#include "io/table/layout/roles.hpp"
#include "io/table/names.hpp"

namespace blockggm {
namespace {

/// In a transposed table, names that no column has are left for the rows.
void choose_fields(const std::vector<TableColumn>& columns, const LayoutContext& context,
                   ColumnPlan& plan) {
  std::vector<std::string> names;
  std::vector<int> variables;
  for (const TableColumn& column : columns) {
    if (column.role == ColumnRole::kVariable) variables.push_back(static_cast<int>(names.size()));
    names.push_back(column.name);
  }
  const NameIndex index(names);
  plan.header = names;
  TableOptions options = context.options;
  if (context.is_transposed()) {
    if (!options.covariates.empty()) {
      throw Refusal("bad-covariate", "the observations of " + context.name + " are its columns",
                    "give their covariates in a table of their own, with `covariate-file`");
    }
    if (!options.keys.empty()) {
      throw Refusal("bad-setting", "the observations of " + context.name + " are its columns",
                    "`subject`, `day` and `time` need a row for each");
    }
    const NameIndex observations(picked(names, variables));
    const auto leave_for_rows = [&](std::vector<std::string>& given,
                                    std::vector<std::string>& rows) {
      for (std::string& name : std::exchange(given, {}))
        (index.find(name) || !observations.find_fitting(name).empty() ? given : rows)
            .push_back(std::move(name));
    };
    leave_for_rows(options.select, plan.selected_rows);
    leave_for_rows(options.drop, plan.dropped_rows);
  }
  for (const std::string& name : options.covariates) {
    const std::optional<int> field = index.find(name);
    if (!field) {
      throw Refusal(
          "bad-covariate",
          fmt::format(
              "the covariate {} is neither a file nor just one column of {}; the columns are {}",
              in_quotes(name), context.name, listed_in_quotes(names)));
    }
    plan.covariates.emplace_back(names[*field], *field);
    options.drop.push_back(names[*field]);
  }
  for (const std::string& name : options.keys) {
    const std::optional<int> field = index.find(name);
    if (!field) {
      throw Refusal("unknown-name",
                    fmt::format("the key {} is not just one column of {}; the columns are {}",
                                in_quotes(name), context.name, listed_in_quotes(names)));
    }
    plan.covariates.emplace_back(names[*field], *field);
    options.drop.push_back(names[*field]);
  }
  plan.fields = choose_columns(names, variables, options, context.name, context.is_transposed());
}

/// A first column of text that mostly differs from row to row was meant to label them.
void refuse_repeated_labels(const TableColumn& column, int field, TableSample rows,
                            const ColumnPlan& plan, const LayoutContext& context) {
  const auto distinct = std::ssize(column.profile.words);
  if (field > 0 || distinct < 4 ||
      (2 * distinct <= column.profile.texts && !is_feature_heading(column.name)))
    return;
  std::set<std::string_view> seen;
  std::vector<std::string> repeated;
  for (const TableRecord& row : rows) {
    const std::string& label = row.fields[field];
    if (!seen.insert(label).second)
      repeated.push_back(fmt::format("{} (line {})", in_quotes(label), row.line));
  }
  if (repeated.empty()) return;
  throw Refusal(
      "repeated-name",
      fmt::format("{}: column {} seems to label the rows, but repeats {}", context.name,
                  in_quotes(column.name), listed(repeated)),
      std::string("give `row-names` to take it as their labels all the same") +
          (plan.sign_of_variables_in_rows.empty() ? ""
                                                  : ", and `transpose` if the rows are variables"));
}

LongForm long_form_of(const std::vector<TableColumn>& columns, const std::vector<int>& variables,
                      TableSample rows, const LayoutContext& context) {
  const auto is_regular = [&](const TableRecord& row) { return has_width(row, context.width); };
  if (context.kind != TableKind::kObservations || context.is_transposed() ||
      context.options.is_long || context.width > LongForm::kMostColumns ||
      !std::ranges::all_of(rows, is_regular))
    return {};
  std::vector<HashedColumn> hashed;
  for (int j = 0; j < context.width; ++j) {
    hashed.push_back(
        {columns[j].name, columns[j].holds_labels(), std::ranges::count(variables, j) > 0});
    for (const TableRecord& row : rows)
      hashed.back().cells.push_back(std::hash<std::string>()(row.fields[j]));
  }
  return LongForm(hashed);
}

void refuse_text_columns(const std::vector<TableColumn>& columns, TableSample rows,
                         const LongForm& form, ColumnPlan& plan, const LayoutContext& context) {
  const auto is_text = [&](int field) { return columns[field].holds_labels(); };
  const auto first = std::ranges::find_if(plan.fields, is_text);
  if (first == plan.fields.end()) return;
  if (!form.has_keys()) refuse_repeated_labels(columns[*first], *first, rows, plan, context);
  std::vector<std::string> levels = columns[*first].profile.words;
  levels.resize(std::min<std::size_t>(levels.size(), 6));
  for (const int field : plan.fields) {
    if (is_text(field)) plan.text.push_back(columns[field].name);
  }
  std::erase_if(plan.fields, is_text);
  if (context.kind == TableKind::kCurves && !context.is_transposed() && !plan.fields.empty())
    return;
  // The first rows of a long table may all be of one variable, or in no order.
  const bool may_be_long = form.has_keys() || (plan.text.size() > 1 && plan.fields.size() == 1) ||
                           (levels.size() == 1 && 2 * rows.size() > kSampleRows);
  throw Refusal(
      "not-numeric",
      fmt::format("{}: {} {} {} text, not numbers, such as {}{}", context.name,
                  plan.text.size() == 1 ? "column" : "columns", listed_in_quotes(plan.text),
                  plan.text.size() == 1 ? "holds" : "hold", listed_in_quotes(levels),
                  form.remark()),
      std::string(!may_be_long ? ""
                               : "if the table is long, with a row for each value, give "
                                 "`long=ROW,VARIABLE,VALUE`; ") +
          "if the levels have an order, list them all in it with `levels=A,B,C` and fit with "
          "`model=copula`; if not, leave them out with `drop`, adjust for them with "
          "`covariates`, or give one that tells people apart as `subject`",
      plan.text);
}

/// An identifier that is no variable still shows that rows belong together, if it repeats.
void doubt_repeated_identifier(const TableColumn& column, int field, TableSample rows,
                               const LayoutContext& context) {
  const TableOptions& options = context.options;
  if (context.kind != TableKind::kObservations || context.is_transposed() ||
      !options.keys.empty() || !is_label_name(column.name) ||
      std::ranges::count(options.drop, column.name) > 0 ||
      (column.role != ColumnRole::kRowNames && column.role != ColumnRole::kIdentifier))
    return;
  std::set<std::string_view> labels;
  std::set<std::vector<std::string>> distinct;  // Copies of a row have a doubt of their own.
  for (const TableRecord& row : rows) {
    if (field < count(row.fields)) labels.insert(row.fields[field]);
    distinct.insert(row.fields);
  }
  if (labels.size() < 2 || 3 * labels.size() > 2 * distinct.size()) return;
  context.findings.push_back(
      doubt("subject-column",
            fmt::format("{}: column {} repeats its labels, as if several rows were of one person, "
                        "but the rows are taken as independent",
                        context.name, in_quotes(column.name)),
            "give its name as `subject`", {column.name}));
}

void remark_on_column(const TableColumn& column, int field, bool is_read,
                      const LayoutContext& context) {
  const std::string place =
      fmt::format("{}: column {}", context.name,
                  column.name.empty() ? std::to_string(field + 1) : in_quotes(column.name));
  const std::string remedy = column.profile.texts > 0 ? "" : "`no-row-names` makes it one";
  const bool may_label = is_identifier_name(column.name) ||
                         (column.profile.is_rising() && column.profile.rows > 7) ||
                         (is_label_name(column.name) && column.profile.is_integer());
  if (is_read) {
    if (context.kind == TableKind::kMatrix || context.is_transposed() || !may_label ||
        context.options.row_names == false || !context.options.select.empty()) {
      return;
    }
    context.findings.push_back(
        doubt("possible-identifier", place + " may be an identifier, but is read as a variable",
              "`drop` leaves it out, and `no-row-names` says that it is none", {column.name}));
  } else if (column.role == ColumnRole::kRowNames) {
    context.findings.push_back(
        context.is_transposed()
            ? note("row-names", place + " holds row names, which name the variables")
            : note("row-names", place + " holds row names and is not a variable", remedy));
  } else if (column.role == ColumnRole::kIdentifier) {
    context.findings.push_back(warning(
        "skipped-column", place + " looks like an identifier and is not a variable", remedy));
  } else if (column.role == ColumnRole::kComments) {
    context.findings.push_back(
        warning("skipped-column", place + " holds text and is not a variable"));
  } else if (column.role == ColumnRole::kBlank) {
    context.findings.push_back(
        note("skipped-column", place + " has no name and no values, and is skipped"));
  }
}

}  // namespace

ColumnPlan plan_columns(const std::vector<std::string>& header, TableSample rows,
                        const LayoutContext& context) {
  const std::vector<TableColumn> columns = describe_columns(header, rows, context);
  ColumnPlan plan;
  choose_fields(columns, context, plan);
  if (context.kind != TableKind::kMatrix && !context.options.transpose.has_value()) {
    std::vector<std::string> names;
    names.reserve(plan.fields.size());
    for (const int field : plan.fields) names.push_back(columns[field].name);
    const auto labels = std::ranges::find_if(columns, [](const TableColumn& column) {
      return column.role == ColumnRole::kRowNames || column.holds_labels();
    });
    plan.sign_of_variables_in_rows =
        labels == columns.end()
            ? sign_of_variables_in_rows("", names, {})
            : sign_of_variables_in_rows(labels->name, names, labels->profile.words);
  }
  const LongForm form = long_form_of(columns, plan.fields, rows, context);
  refuse_text_columns(columns, rows, form, plan, context);
  if (const auto finding = form.doubt_of(context.name)) context.findings.push_back(*finding);
  std::vector<bool> is_read(columns.size());
  for (const int field : plan.fields) {
    is_read[field] = true;
    plan.names.push_back(columns[field].name);
  }
  std::vector<std::string> left_out;
  std::vector<std::string> annotations;
  for (int field = 0; field < context.width; ++field) {
    const TableColumn& column = columns[field];
    const bool is_covariate = std::ranges::any_of(
        plan.covariates, [field](const auto& covariate) { return covariate.second == field; });
    if (!is_covariate && !context.options.is_long) {
      remark_on_column(column, field, is_read[field], context);
      if (!is_read[field]) doubt_repeated_identifier(column, field, rows, context);
    }
    if (field < 2 && !column.profile.is_index() && !column.name.empty() && column.holds_grid())
      plan.grid_column = column.name;
    plan.is_categorical.push_back(column.role == ColumnRole::kVariable && column.holds_labels());
    if (is_read[field]) continue;
    if (column.role == ColumnRole::kRowNames) plan.row_names = field;
    if (column.role == ColumnRole::kBlank) plan.blank.push_back(field);
    if (column.role == ColumnRole::kVariable && !is_covariate) left_out.push_back(column.name);
    if (column.name.empty()) continue;
    if (column.role == ColumnRole::kAnnotation) annotations.push_back(column.name);
    plan.unused.push_back(column.name);
  }
  if (!left_out.empty() && plan.text.empty() && !context.options.is_long) {
    context.findings.push_back(
        note("left-out", context.name + ": left out " + listed_in_quotes(left_out)));
  }
  if (!annotations.empty()) {
    context.findings.push_back(
        note("annotations", fmt::format("{}: {} taken to describe the rows, and not as data",
                                        context.name, columns_are(annotations))));
  }
  return plan;
}

}  // namespace blockggm
