#include "io/table/layout/first_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/layout/stacked_header.hpp"

namespace blockggm {
namespace {

/// Fewer rows of numbers may be an instrument's settings, above the table.
constexpr int kFewestRowsOfTable = 5;
constexpr std::size_t kMostLinesOfNotes = 200;

std::ptrdiff_t numbers_in(const TableRecord& record) {
  return std::ranges::count_if(record.fields, is_any_number);
}

class FirstTable final : public RecordSource {
 public:
  explicit FirstTable(std::shared_ptr<RecordSource> all)
      : RecordSource(all->name(), all->unit(), all->options()),
        all_(std::move(all)),
        marks_('.', false, options_.missing) {}

  TableRecord commented_header(int width) const override { return all_->commented_header(width); }
  std::string format() const override { return all_->format(); }
  void report(Findings& findings) const override {
    all_->report(findings);
    if (rest_) findings.push_back(*rest_);
  }
  void review(const ColumnPlan& plan, const std::vector<CellParser>& parsers,
              Findings& findings) const override {
    all_->review(plan, parsers, findings);
  }

 private:
  bool read(TableRecord& record) override {
    if (rest_ || !all_->next(record)) return false;
    if (rows_ < kFewestRowsOfTable) {
      rows_ = numbers_in(record) < 2 ? 0 : record.fields.size() == width_ ? rows_ + 1 : 1;
      width_ = record.fields.size();
    } else if (record.line > last_line_ + 1 && !has_values(record)) {
      look_beyond(record);
    }
    last_line_ = record.line;
    return !rest_;
  }

  bool has_values(const TableRecord& record) const {
    return std::ranges::any_of(record.fields, [&](const std::string& field) {
      const bool is_mark = !field.empty() && marks_.parse(field).kind == CellKind::kMissing;
      const bool is_spoilt = is_spreadsheet_error(field) ||
                             (&field != record.fields.data() && is_decorated_number(field));
      return is_any_number(field) || is_mark || is_spoilt;
    });
  }

  /// Sets `rest_`, unless the words of `first` may be the label of a row that has no values.
  void look_beyond(const TableRecord& first) {
    std::vector<TableRecord> run{first};
    bool is_at_end = false;
    while (!is_at_end && !has_values(run.back()) && run.size() < kMostLinesOfNotes) {
      is_at_end = !all_->next(run.emplace_back());
    }
    const auto is_no_row = [this](const TableRecord& record) {
      const bool is_header = record.filled() > 1 && are_distinct(record.fields) &&
                             2 * std::ranges::count(record.fields, "") <= std::ssize(record.fields);
      return !has_values(record) && (record.fields.size() != width_ || is_header);
    };
    const std::string start = place(first.line) + ": ";
    if (is_at_end) {
      rest_ = warning("skipped-lines", start + "skipped the notes below the table, from " +
                                           in_quotes(first.fields[first.filled() - 1]));
    } else if (std::ranges::any_of(run, is_no_row)) {
      rest_ =
          warning("other-tables", start + "another table begins, and only the one above is read",
                  fmt::format("`skip={}` reads the next", first.line - 1));
    }
    for (; !rest_ && run.size() > 1; run.pop_back()) all_->put_back(std::move(run.back()));
  }

  std::shared_ptr<RecordSource> all_;
  CellParser marks_;
  std::optional<Finding> rest_;
  int rows_ = 0;  // Consecutive ones of numbers, and of the same width, until there are enough.
  std::size_t width_ = 0;
  std::int64_t last_line_ = 0;
};

}  // namespace

std::shared_ptr<RecordSource> first_table_of(std::shared_ptr<RecordSource> records) {
  return std::make_shared<FirstTable>(std::move(records));
}

}  // namespace blockggm
