#pragma once

#include "core/analysis/values/sketch.hpp"
#include "core/base/finding.hpp"

namespace blockggm {

/// What a stream of rows shows of each column on its own: missing cells and distinct values.
class ColumnCensus {
 public:
  /// `file` names the table in messages. `used` is given the rows that are used, and like `names`
  /// must outlive the census.
  ColumnCensus(std::string file, const std::vector<std::string>& names, const TableSketch& used)
      : file_(std::move(file)), names_(&names), used_(&used), missing_(names.size()) {}

  /// Counts the missing cells of a row, used or not.
  void add(std::span<const double> row);

  /// Names the columns that have no values at all, if there are any.
  std::optional<Refusal> empty_columns() const;
  /// The same for those that are constant over the rows used.
  std::optional<Refusal> constant_columns() const;
  /// The same for those whose squares would overflow or underflow.
  std::optional<Refusal> extreme_columns() const;

  /// "3 missing cells: 2 in 'a', 1 in 'b'". Many columns take
  /// several lines, and of very many only those with the most are named.
  std::string missing_cells() const;
  /// Suggests the copula if some columns have few distinct values.
  void warn_if_discrete(Findings& findings) const;

 private:
  /// The number of a column's distinct values, if they are few.
  int levels(int column) const;
  std::vector<std::string> names_where(const std::function<bool(int column)>& holds) const;
  std::optional<Refusal> refusal(const char* code, const std::vector<std::string>& names,
                                 const char* fault,
                                 const char* remedy = "use `drop` to go on without") const;

  std::string file_;
  const std::vector<std::string>* names_;
  const TableSketch* used_;
  std::vector<std::int64_t> missing_;
  std::int64_t rows_ = 0;
};

}  // namespace blockggm
