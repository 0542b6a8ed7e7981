#include "io/table/reader.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "io/table/covariates.hpp"
#include "io/table/layout/answers.hpp"
#include "io/table/layout/columns.hpp"
#include "io/table/layout/first_table.hpp"
#include "io/table/layout/summary_rows.hpp"

namespace blockggm {

TableReader::TableReader(std::shared_ptr<RecordSource> records, TableKind kind, Findings& findings)
    : kind_(kind),
      findings_(&findings),
      source_(kind == TableKind::kMatrix ? std::move(records) : first_table_of(std::move(records))),
      is_transposed_(kind != TableKind::kMatrix && source_->options().transpose == true) {
  try {
    find_layout();
  } catch (const Refusal&) {
    source_->report(findings);  // What was passed over may be what the user meant.
    throw;
  }
}

void TableReader::find_layout() {
  const TableSample sample = source_->sample();
  if (sample.empty()) throw Refusal("empty-table", name() + " is empty: it has no rows");
  width_ = usual_width(sample);
  parser_ = detect_cell_parser(sample, source_->options(), name());
  CellParser judging = parser_;
  if (kind_ == TableKind::kObservations) expect_answers(judging, sample, source_->options());
  const LayoutContext context{name(), source_->options(), judging, kind_, width_, *findings_};
  const TableHead head = find_head(sample, source_->commented_header(width_), context);
  if (head.first_row == sample.size()) {
    throw Refusal("empty-table", name() + " has a header, but no rows of numbers");
  }
  has_header_ = !head.names.empty();
  source_->start_at(head.first_row);
  record_ = sample[head.first_row];
  first_line_ = record_.line;
  check_width();
  TableSample rows = sample.subspan(head.first_row);
  // Labels such as Mean below a column of numbers would hide that it numbers the rows.
  while (kind_ != TableKind::kMatrix && rows.size() > 5 &&
         summary_name(rows.back()) != SummaryName::kNo) {
    rows = rows.first(rows.size() - 1);
  }
  plan_ = plan_columns(head.names, rows, context);
  row_.resize(plan_.fields.size());
  std::vector<std::string> names = plan_.names;
  for (const auto& covariate : plan_.covariates) {
    covariates_.push_back({covariate.first, {}});
    names.push_back(covariate.first);
  }
  parsers_ = parsers_of(names, parser_, source_->options().missing);
  if (kind_ == TableKind::kObservations) read_answers(parsers_, plan_, rows, context);
}

bool TableReader::next() {
  while (source_->next(record_)) {
    if (cleared_ > 0) {
      --cleared_;
    } else if (may_be_summary(record_) && skip_summary_rows()) {
      continue;
    }
    check_width();
    for (int column = 0; column < count(row_); ++column) row_[column] = value(column);
    for (int k = 0; k < count(covariates_); ++k) {
      covariates_[k].cells.push_back(
          covariate_cell(record_.fields[plan_.covariates[k].second], parsers_[row_.size() + k]));
    }
    if (keeps_row_names_) row_names_.push_back(row_name());
    if (has_row_names()) label_above_ = row_name();
    ++rows_;
    return true;
  }
  if (rows_ == 0)
    throw Refusal("empty-table", name() + " has only rows that sum up others, and no observations");
  findings_->push_back(
      note("table-read", fmt::format("{}: {} by {} ({}{}, {})", name(), counted(rows_, "row"),
                                     counted(count(row_), "column"), source_->format(),
                                     parser_.decimal() == ',' ? ", decimal commas" : "",
                                     has_header_ ? "with a header" : "no header")));
  source_->report(*findings_);
  source_->review(plan_, parsers_, *findings_);
  return false;
}

bool TableReader::may_be_summary(const TableRecord& record) const {
  if (kind_ == TableKind::kMatrix || source_->options().is_long ||
      summary_name(record) == SummaryName::kNo)
    return false;
  const int field = label_field(record);
  return field < width_ && !plan_.is_categorical[field];
}

/// Reads to the end of a run of rows that are labelled like summaries. Returns false, with the
/// first as the present record, if that one is an observation.
bool TableReader::skip_summary_rows() {
  constexpr std::size_t kLongestRun = 20;
  std::vector<TableRecord> run{record_};
  bool is_at_end = false;
  for (TableRecord record; run.size() < kLongestRun; run.push_back(record)) {
    is_at_end = !source_->next(record);
    if (is_at_end) break;
    if (may_be_summary(record)) continue;
    source_->put_back(std::move(record));
    break;
  }
  const int observations = observations_among(run, rows_, label_above_, is_at_end);
  if (observations > 0) {
    for (; run.size() > 1; run.pop_back()) source_->put_back(std::move(run.back()));
    cleared_ = observations - 1;
    return false;
  }
  for (const TableRecord& row : run) {
    findings_->push_back(
        warning("skipped-row",
                fmt::format("{}: skipped the row {}, as no observation", source_->place(row.line),
                            in_quotes(row.fields[label_field(row)]))));
  }
  return true;
}

void TableReader::check_width() const {
  if (count(record_.fields) > width_ && source_->options().delimiter == ',') {
    require_width(record_, width_, *source_,
                  "a number with a comma in it needs quotes, or another delimiter");
  }
  require_width(
      record_, width_, *source_,
      rows_ > 0 || has_header_ ? "" : fmt::format("if it is a title, give `skip={}`", line()));
  for (const int field : plan_.blank) {
    if (record_.fields[field].empty()) continue;
    throw Refusal(
        "bad-row",
        fmt::format("{}, column {}: {} stands in a column with no name and no other values",
                    source_->place(line()), field + 1, in_quotes(record_.fields[field])));
  }
}

double TableReader::value(int column) const {
  const Cell cell = parsers_[column].parse(record_.fields[plan_.fields[column]]);
  if (cell.kind == CellKind::kNumber && std::isfinite(cell.value)) return cell.value;
  if (cell.kind != CellKind::kMissing || kind_ == TableKind::kMatrix)
    refuse_cell(column, cell.kind);
  return std::numeric_limits<double>::quiet_NaN();
}

void TableReader::refuse_cell(int column, CellKind kind) const {
  const std::string& text = record_.fields[plan_.fields[column]];
  const auto refusal = [&](const char* code, const std::string& cause, const std::string& remedy) {
    const std::string& name = plan_.names[column];
    return Refusal(code,
                   fmt::format("{}, column {}: {}", source_->place(line()), in_quotes(name), cause),
                   remedy, {name});
  };
  if (kind == CellKind::kMissing)
    throw refusal("missing-cells", "a value is missing, and none may be here", "");
  const std::string marked =
      kind_ != TableKind::kMatrix ? "if it marks a missing value, give it to `na`" : "";
  if (kind == CellKind::kNumber)
    throw refusal("infinite-cell", in_quotes(text) + " is infinite", marked);
  std::string cause = in_quotes(text) + " is not a number";
  std::string remedy = marked;
  const bool is_reordered = has_header_ && record_.fields != plan_.header &&
                            std::ranges::is_permutation(record_.fields, plan_.header);
  if (text == kUncalculated) {
    cause += ": it is a formula with no saved value";
    remedy = "open the workbook in a spreadsheet program and save it";
  } else if (has_header_ && text == plan_.header[plan_.fields[column]] && !is_reordered) {
    cause = "the header stands here again";
    remedy = fmt::format("if the rows below belong with those above, give `skip-lines={}`", line());
  } else if (is_reordered) {
    cause = "another table begins here, with the same columns in another order";
    remedy = "put them in one order, or the tables in files of their own";
  } else if (parsers_[column].reads_only_words()) {
    cause = in_quotes(text) + " is none of the levels";
    remedy = "add it to `levels`; " + marked;
  } else if (is_any_number(text)) {
    cause += decimal() == '.' ? " with a decimal point" : " with a decimal comma";
    remedy = "give the table's mark with `decimal=point` or comma";
  } else if (is_decorated_number(text)) {
    remedy = "save plain numbers, without units, brackets, spaces or a sign at the end";
  } else if (rows_ == 0 && !has_header_) {
    remedy =
        "if this line has the column names, give `header`" + (marked.empty() ? "" : "; " + marked);
  }
  if (plan_.fields[column] == 0 && rows_ == 0 && has_header_ && !has_row_names() &&
      !is_spreadsheet_error(text))
    remedy = "if the column labels the rows, give `row-names`" +
             (remedy.empty() ? "" : "; otherwise, " + remedy);
  throw refusal("not-numeric", cause, remedy);
}

}  // namespace blockggm
