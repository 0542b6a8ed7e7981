#pragma once

#include <array>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "core/analysis/values/row_places.hpp"
#include "core/analysis/values/running_spread.hpp"
#include "core/base/matrix.hpp"

namespace blockggm {

/// A value of a column, and the cells that hold it.
struct ValueLevel {
  double value = 0;
  std::int64_t cells = 0;
  std::array<std::int64_t, 3> first{};  ///< The places of the first few.

  RowPlaces::Places places() const {
    return {first.begin(), first.begin() + std::min<std::int64_t>(cells, std::ssize(first))};
  }
};

/// The lowest and highest distinct values of a column.
struct ColumnEnds {
  static constexpr int kAtEachEnd = 8;

  std::vector<ValueLevel> levels;  ///< In increasing order.
  bool has_more = false;           ///< Whether further values lie between the two halves.
  bool has_fractions = false;
  std::int64_t cells = 0;

  void add(double value, std::int64_t place);
};

struct PlacedRow {
  std::int64_t place = 0;
  std::vector<double> values;
};

/// A row, where it first stands, and how often it does.
struct DistinctRow : PlacedRow {
  std::int64_t times = 0;
  std::int64_t second_place = 0;
};

/// What the checks need of a stream of rows, in memory that does not grow with their number: the
/// first rows, the last few, a sample of all, and each column's ends. NaN is a missing cell.
class TableSketch {
 public:
  explicit TableSketch(int columns);
  TableSketch(const Matrix& rows, const std::function<std::int64_t(int row)>& place_of);

  void add(std::span<const double> row, std::int64_t place);

  std::int64_t rows() const { return rows_; }
  int columns() const { return count(ends_); }
  const ColumnEnds& ends(int column) const { return ends_[column]; }
  /// The first 2,000 rows, or fewer of a table with over 500 columns.
  const std::vector<PlacedRow>& head() const { return head_; }
  /// The last rows, which may be in the head too.
  const std::vector<PlacedRow>& tail() const { return tail_; }
  /// As many distinct rows as the head can hold, by their row_hash(). They have the lowest, and so
  /// are a random sample from the whole table.
  const std::map<std::uint64_t, DistinctRow>& sample() const { return sample_; }
  /// The share of all distinct rows that those are.
  double sampled_share() const;
  /// The variance that rounding, to decimal places or to significant digits, adds to each column.
  Vector rounding() const;
  /// Of each column, over the rows above the tail.
  const std::vector<RunningSpread>& above_tail() const { return above_tail_; }

 private:
  void add_to_sample(std::span<const double> row, std::int64_t place);

  std::int64_t rows_ = 0;
  std::size_t head_size_;
  std::vector<PlacedRow> head_;
  std::vector<PlacedRow> tail_;
  std::map<std::uint64_t, DistinctRow> sample_;
  std::vector<RunningSpread> above_tail_;
  std::vector<ColumnEnds> ends_;
};

/// The last decimal place that `value` needs: 1 for 12, 0.01 for 3.25, and 0 beyond nine places.
double last_decimal_place(double value);

}  // namespace blockggm
