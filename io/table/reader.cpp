#include "io/table/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/base/error.hpp"
#include "core/base/row_store.hpp"
#include "io/table/covariates.hpp"
#include "io/table/layout/summary_rows.hpp"
#include "io/table/limits.hpp"
#include "io/table/names.hpp"

namespace blockggm {

TableReader::TableReader(const std::string& source, const TableOptions& options, TableKind kind,
                         MissingCells missing, Remarks& remarks)
    : TableReader(
          std::make_shared<PeekedRecords>(open_records(source, options, CellContent::kNumbers)),
          source_name(source), kind, missing, remarks) {}

TableReader::TableReader(std::shared_ptr<PeekedRecords> records, std::string name, TableKind kind,
                         MissingCells missing, Remarks& remarks)
    : name_(std::move(name)),
      kind_(kind),
      missing_(missing),
      remarks_(&remarks),
      source_(std::move(records)),
      is_transposed_(kind != TableKind::kMatrix && source_->options().transpose == true) {
  try {
    find_layout();
  } catch (const InputError& error) {
    if (source_->advice().empty()) throw;
    throw InputError(fmt::format("{} ({})", error.what(), source_->advice()));
  }
  find_own_marks();
  row_.resize(plan_.fields.size());
  for (const auto& covariate : plan_.covariates) {
    covariates_.push_back({covariate.first, {}});
    covariate_parsers_.push_back(parser_of(covariate.first, parser_, source_->options().missing));
  }
}

void TableReader::find_layout() {
  const TableSample sample = source_->sample();
  if (sample.empty()) throw InputError(name_ + " is empty: it has no rows");
  width_ = usual_width(sample);
  parser_ = detect_cell_parser(sample, source_->options(), name_);
  const LayoutContext context{name_, source_->options(), parser_, kind_, width_, *remarks_};
  const TableHead head = find_head(sample, source_->leading_comment(), context);
  if (head.first_row == sample.size()) {
    throw InputError(name_ + " has a header, but no rows of numbers");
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
}

void TableReader::find_own_marks() {
  for (const std::string& mark : source_->options().missing) {
    const std::size_t equals = mark.rfind('=');
    if (equals == mark.npos) continue;
    if (const auto column = NameIndex(plan_.names).find(mark.substr(0, equals))) {
      own_parsers_.resize(plan_.names.size());
      std::optional<CellParser>& own = own_parsers_[*column];
      own = own.value_or(parser_).with_mark(mark.substr(equals + 1));
    }
  }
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
          covariate_cell(record_.fields[plan_.covariates[k].second], covariate_parsers_[k]));
    }
    if (keeps_row_names_) row_names_.push_back(row_name());
    if (has_row_names()) label_above_ = row_name();
    ++rows_;
    return true;
  }
  if (rows_ == 0)
    throw InputError(name_ + " has only rows that sum up others, and no observations");
  remarks_->notes.push_back(fmt::format("{}: {} by {} ({}{}, {})", name_, counted(rows_, "row"),
                                        counted(count(row_), "column"), source_->format(),
                                        parser_.decimal() == ',' ? ", decimal commas" : "",
                                        has_header_ ? "with a header" : "no header"));
  source_->report(*remarks_);
  return false;
}

bool TableReader::may_be_summary(const TableRecord& record) const {
  if (kind_ == TableKind::kMatrix || summary_name(record) == SummaryName::kNo) return false;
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
    remarks_->warnings.push_back(fmt::format("{}, {} {}: skipped the row {}, as no observation",
                                             name_, unit(), row.line,
                                             in_quotes(row.fields[label_field(row)])));
  }
  return true;
}

void TableReader::check_width() const {
  if (!has_width(record_, width_)) {
    std::string hint;
    if (count(record_.fields) > width_ && source_->options().delimiter == ',') {
      hint = "; a number with a comma in it needs quotes, or another delimiter";
    } else if (rows_ == 0 && !has_header_) {
      hint = fmt::format("; if it is a title, give --skip {}", record_.line);
    }
    fail("", fmt::format("it has {}, but the other rows have {}{}",
                         counted(count(record_.fields), "field"), width_, hint));
  }
  for (const int field : plan_.blank) {
    if (record_.fields[field].empty()) continue;
    fail(fmt::format(", column {}", field + 1),
         in_quotes(record_.fields[field]) + " stands in a column with no name and no other values");
  }
}

double TableReader::value(int column) const {
  const std::string& text = record_.fields[plan_.fields[column]];
  const bool has_own = !own_parsers_.empty() && own_parsers_[column].has_value();
  const Cell cell = (has_own ? *own_parsers_[column] : parser_).parse(text);
  if (cell.kind == CellKind::kNumber && std::isfinite(cell.value)) return cell.value;
  if (cell.kind == CellKind::kMissing && missing_ == MissingCells::kAllow) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const std::string place = ", column " + in_quotes(plan_.names[column]);
  if (cell.kind == CellKind::kMissing) fail(place, "a value is missing, and none may be here");
  if (cell.kind == CellKind::kText)
    fail(place, in_quotes(text) + " is not a number" + advice(text));
  fail(place, in_quotes(text) + " is infinite" + advice(text));
}

std::string TableReader::advice(const std::string& text) const {
  if (text == kUncalculated) {
    return ": it is a formula with no saved value; open the workbook in a spreadsheet program and "
           "save it";
  }
  if (parser_.parse(text).kind == CellKind::kText && is_any_number(text)) {
    return fmt::format(" with a decimal {}; give the table's mark with --decimal point or comma",
                       parser_.decimal() == '.' ? "point" : "comma");
  }
  if (is_decorated_number(text)) {
    return "; save plain numbers, without units, brackets, spaces or a sign at the end";
  }
  std::string hints;
  if (rows_ == 0 && !has_header_) hints = "; if this line has the column names, give --header";
  if (missing_ == MissingCells::kAllow) {
    hints += "; if it marks a missing value, give --na " + in_quotes(text);
  }
  return hints;
}

void TableReader::fail(const std::string& place, const std::string& cause) const {
  throw InputError(
      fmt::format("{}, {} {}{}: {}", name_, source_->unit(), record_.line, place, cause));
}

Table read_all_rows(TableReader& reader) {
  Table table;
  table.columns = reader.columns();
  table.unused = reader.plan().unused;
  table.has_header = reader.has_header();
  RowStore store(reader.name(), count(table.columns), kMaxCellsInMemory);
  while (reader.next()) {
    store.add(reader.row());
    table.lines.push_back(reader.line());
    if (reader.has_row_names()) table.rows.push_back(reader.row_name());
  }
  table.values = store.take();
  return table;
}

}  // namespace blockggm
