#pragma once

#include <span>

#include "io/table/layout/columns.hpp"
#include "io/table/table.hpp"

namespace blockggm {

/// Streams the numbers of a table, a row a call, holding no more than its first rows in memory.
/// Throws InputError, naming the file, place and cause.
class TableReader {
 public:
  /// Works out the table's form from its first rows. `remarks` must outlive the reader.
  TableReader(const std::string& source, const TableOptions& options, TableKind kind,
              MissingCells missing, Remarks& remarks);

  /// How messages refer to the file.
  const std::string& name() const { return name_; }
  const std::vector<std::string>& columns() const { return plan_.names; }
  /// The named columns that are not read.
  const std::vector<std::string>& unused_columns() const { return plan_.unused; }
  bool has_header() const { return has_header_; }
  bool has_row_names() const { return plan_.row_names >= 0; }

  /// Moves to the next row. After the last it returns false, and remarks on what was read.
  bool next();
  /// One value a column: finite, or NaN for a missing cell.
  std::span<const double> row() const { return row_; }
  const std::string& row_name() const { return record_.fields[plan_.row_names]; }
  /// The number of rows so far.
  std::int64_t rows() const { return rows_; }

 private:
  void read_sample();
  bool next_record();
  bool is_summary_row() const;
  void check_width() const;
  double value(int column) const;
  std::string advice(const std::string& text) const;
  [[noreturn]] void fail(const std::string& place, const std::string& cause) const;

  std::string name_;
  TableKind kind_;
  MissingCells missing_;
  Remarks* remarks_;
  std::unique_ptr<RecordSource> source_;
  std::vector<TableRecord> sample_;
  std::size_t next_in_sample_ = 0;
  CellParser parser_{'.', false, {}};
  int width_ = 0;
  bool has_header_ = false;
  ColumnPlan plan_;
  TableRecord record_;
  std::vector<double> row_;
  std::int64_t rows_ = 0;
};

}  // namespace blockggm
