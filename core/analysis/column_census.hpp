#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/base/finding.hpp"

namespace blockggm {

/// What a stream of rows shows of each column on its own: missing cells and distinct values.
class ColumnCensus {
 public:
  /// `file` names the table in messages.
  ColumnCensus(std::string file, const std::vector<std::string>& names);

  /// NaN is a missing cell. Of a row that is not used, only the missing cells count.
  void add(std::span<const double> row, bool is_used);

  /// Names the columns that have no values at all, if there are any.
  std::optional<Refusal> empty_columns() const;
  /// The same for those that are constant over the rows used.
  std::optional<Refusal> constant_columns() const;
  /// The same for those whose squares would overflow or underflow.
  std::optional<Refusal> extreme_columns() const;

  /// "3 missing cells: 2 in 'a', 1 in 'b'", or nothing if there are none. Many columns take
  /// several lines, and of very many only those with the most are named.
  std::string missing_cells() const;
  /// Suggests the copula if some columns have few distinct values.
  void warn_if_discrete(Findings& findings) const;

 private:
  struct Column {
    std::string name;
    std::int64_t missing = 0;
    std::int64_t used = 0;
    double largest = 0;          // In magnitude.
    std::vector<double> levels;  // The first few distinct values.
  };

  template <class Predicate>
  std::vector<std::string> names_where(Predicate holds) const;

  std::string file_;
  std::vector<Column> columns_;
  std::int64_t rows_ = 0;
};

}  // namespace blockggm
