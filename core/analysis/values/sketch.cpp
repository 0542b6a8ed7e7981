#include "core/analysis/values/sketch.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {

void ColumnEnds::add(double value, std::int64_t place) {
  ++cells;
  has_fractions = has_fractions || value != std::floor(value);
  if (has_more && value > levels[kAtEachEnd - 1].value && value < levels[kAtEachEnd].value) return;
  auto level = std::ranges::lower_bound(levels, value, {}, &ValueLevel::value);
  if (level == levels.end() || level->value != value) level = levels.insert(level, {value});
  if (level->cells < std::ssize(level->first)) level->first.at(level->cells) = place;
  ++level->cells;
  if (count(levels) <= 2 * kAtEachEnd) return;
  levels.erase(levels.begin() + kAtEachEnd);
  has_more = true;
}

TableSketch::TableSketch(int columns)
    : head_size_(std::clamp(1'000'000 / std::max(columns, 1), 100, 2000)),
      above_tail_(columns),
      ends_(columns) {}

TableSketch::TableSketch(const Matrix& rows, const std::function<std::int64_t(int row)>& place_of)
    : TableSketch(static_cast<int>(rows.cols())) {
  for (int i = 0; i < rows.rows(); ++i)
    add(std::vector(rows.row(i).begin(), rows.row(i).end()), place_of(i));
}

void TableSketch::add(std::span<const double> row, std::int64_t place) {
  constexpr std::size_t kTailSize = 8;
  ++rows_;
  if (head_.size() < head_size_) head_.push_back({place, {row.begin(), row.end()}});
  if (tail_.size() < kTailSize) {
    tail_.emplace_back();
  } else {
    for (int j = 0; j < columns(); ++j) above_tail_[j].add(tail_.front().values[j]);
    std::rotate(tail_.begin(), tail_.begin() + 1, tail_.end());
  }
  tail_.back().place = place;
  tail_.back().values.assign(row.begin(), row.end());
  for (int j = 0; j < columns(); ++j) {
    if (!std::isnan(row[j])) ends_[j].add(row[j], place);
  }
}

double last_decimal_place(double value) {
  double power = 1;
  for (int places = 0; places <= 9; ++places, power *= 10) {
    const double scaled = value * power;
    if (std::abs(scaled - std::round(scaled)) <= 1e-13 * std::abs(scaled)) return 1 / power;
  }
  return 0;
}

}  // namespace blockggm
