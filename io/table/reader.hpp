#pragma once

#include <span>

#include "core/analysis/covariates/columns.hpp"
#include "io/table/plan.hpp"
#include "io/table/sample.hpp"
#include "io/table/table.hpp"

namespace blockggm {

/// Streams the numbers of a table, a row a call, holding no more than its first rows in memory.
/// Throws Refusal, naming the file, place and cause.
class TableReader {
 public:
  /// Works out the table's form from its first rows. `findings` must outlive the reader.
  TableReader(const std::string& source, const TableOptions& options, TableKind kind,
              Findings& findings)
      : TableReader(open_records(source, options, CellContent::kNumbers), kind, findings) {}
  TableReader(std::shared_ptr<RecordSource> records, TableKind kind, Findings& findings);

  /// How messages refer to the file.
  const std::string& name() const { return source_->name(); }
  /// What line() counts.
  std::string unit() const { return source_->unit(); }
  const ColumnPlan& plan() const { return plan_; }
  const std::vector<std::string>& columns() const { return plan_.names; }
  char decimal() const { return parser_.decimal(); }
  bool has_header() const { return has_header_; }
  bool has_row_names() const { return plan_.row_names >= 0; }
  /// Whether the user or the format says that the rows are variables. They still come as they
  /// stand.
  bool is_transposed() const { return is_transposed_; }

  /// Moves to the next row. After the last it returns false, and remarks on what was read.
  bool next();
  /// One value a column: finite, or NaN for a missing cell.
  std::span<const double> row() const { return row_; }
  const std::string& row_name() const { return record_.fields[plan_.row_names]; }
  /// The text in any `field` of the row, by ColumnPlan::header.
  const std::string& text(int field) const { return record_.fields[field]; }
  std::int64_t line() const { return record_.line; }
  std::int64_t first_line() const { return first_line_; }
  /// The number of rows so far.
  std::int64_t rows() const { return rows_; }

  /// The cells so far of TableOptions::covariates.
  const CovariateColumns& covariates() const { return covariates_; }
  /// Makes it remember the names of the rows that are still to come.
  void keep_row_names() { keeps_row_names_ = has_row_names(); }
  const std::vector<std::string>& row_names() const { return row_names_; }

 private:
  void find_layout();
  bool may_be_summary(const TableRecord& record) const;
  bool skip_summary_rows();
  void check_width() const;
  double value(int column) const;
  [[noreturn]] void refuse_cell(int column, CellKind kind) const;

  TableKind kind_;
  Findings* findings_;
  std::shared_ptr<RecordSource> source_;
  bool is_transposed_;
  CellParser parser_{'.', false, {}};
  std::vector<CellParser>
      parsers_;  // With their own marks: of the columns, then of the covariates.
  int width_ = 0;
  bool has_header_ = false;
  ColumnPlan plan_;
  TableRecord record_;
  std::string label_above_;
  int cleared_ = 0;  // The coming rows that are known to be observations.
  std::vector<double> row_;
  CovariateColumns covariates_;
  bool keeps_row_names_ = false;
  std::vector<std::string> row_names_;
  std::int64_t first_line_ = 0;
  std::int64_t rows_ = 0;
};

/// All the rows that are left, as they stand.
Table read_all_rows(TableReader& reader);

}  // namespace blockggm
