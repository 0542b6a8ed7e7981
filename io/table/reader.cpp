#include "io/table/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/base/error.hpp"
#include "io/table/limits.hpp"
#include "io/table/text/unicode.hpp"

namespace blockggm {

TableReader::TableReader(const std::string& source, const TableOptions& options, TableKind kind,
                         MissingCells missing, Remarks& remarks)
    : name_(source_name(source)),
      kind_(kind),
      missing_(missing),
      remarks_(&remarks),
      source_(open_records(source, options, CellContent::kNumbers)) {
  read_sample();
  if (sample_.empty()) throw InputError(name_ + " is empty: it has no rows");
  width_ = usual_width(sample_);
  parser_ = detect_cell_parser(sample_, source_->options(), name_);
  const LayoutContext context{name_, source_->options(), parser_, kind, width_, remarks};
  const TableHead head = find_head(sample_, source_->leading_comment(), context);
  if (head.first_row == sample_.size()) {
    throw InputError(name_ + " has a header, but no rows of numbers");
  }
  has_header_ = !head.names.empty();
  next_in_sample_ = head.first_row;
  record_ = sample_[head.first_row];
  check_width();
  plan_ = plan_columns(head.names, TableSample(sample_).subspan(head.first_row), context);
  row_.resize(plan_.fields.size());
}

void TableReader::read_sample() {
  std::size_t cells = 0;
  std::size_t bytes = 0;
  while (sample_.size() < kSampleRows && cells < kSampleCells && bytes < kSampleBytes &&
         source_->next(record_)) {
    cells += record_.fields.size();
    for (const std::string& field : record_.fields) bytes += field.size();
    sample_.push_back(record_);
  }
}

bool TableReader::next() {
  while (next_record()) {
    check_width();
    if (is_summary_row()) {
      remarks_->warnings.push_back(fmt::format("{}, {} {}: skipped the row {}, as no observation",
                                               name_, source_->unit(), record_.line,
                                               in_quotes(row_name())));
      continue;
    }
    for (int column = 0; column < count(row_); ++column) row_[column] = value(column);
    ++rows_;
    return true;
  }
  remarks_->notes.push_back(fmt::format("{}: {} by {} ({}{}, {})", name_, counted(rows_, "row"),
                                        counted(count(row_), "column"), source_->format(),
                                        parser_.decimal() == ',' ? ", decimal commas" : "",
                                        has_header_ ? "with a header" : "no header"));
  source_->report(*remarks_);
  return false;
}

bool TableReader::next_record() {
  if (next_in_sample_ == sample_.size()) return source_->next(record_);
  record_ = std::move(sample_[next_in_sample_++]);
  return true;
}

/// A spreadsheet's row of totals, below rows that each have a name of their own.
bool TableReader::is_summary_row() const {
  constexpr std::array<std::string_view, 6> kLabels{"total", "totals", "grandtotal",
                                                    "sum",   "mean",   "average"};
  if (kind_ != TableKind::kObservations || !has_row_names() || rows_ < 2) return false;
  const std::string label = loose_name(row_name());
  return std::find(kLabels.begin(), kLabels.end(), label) != kLabels.end();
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
  const Cell cell = parser_.parse(text);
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

}  // namespace blockggm
