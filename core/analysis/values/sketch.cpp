#include "core/analysis/values/sketch.hpp"

#include <algorithm>
#include <cmath>

#include "core/analysis/values/row_hash.hpp"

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
  add_to_sample(row, place);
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

void TableSketch::add_to_sample(std::span<const double> row, std::int64_t place) {
  const std::uint64_t hash = row_hash(row);
  if (sample_.size() == head_size_ && hash > sample_.rbegin()->first) return;
  DistinctRow& entry = sample_[hash];
  if (++entry.times == 2) entry.second_place = place;
  if (entry.times > 1) return;
  entry.place = place;
  entry.values.assign(row.begin(), row.end());
  if (sample_.size() > head_size_) sample_.erase(std::prev(sample_.end()));
}

double TableSketch::sampled_share() const {
  if (sample_.size() < head_size_) return 1;
  return std::ldexp(static_cast<double>(sample_.rbegin()->first), -64);
}

Vector TableSketch::rounding() const {
  constexpr int kEnoughRows = 200;
  Vector variances = Vector::Zero(columns());
  for (int j = 0; j < columns(); ++j) {
    double finest = 1;
    double finest_share = 1;  // Of the place of a cell's first digit.
    std::vector<double> first_places;
    for (const auto& entry : sample_) {
      const double size = std::abs(entry.second.values[j]);
      if (!(size > 0)) continue;
      const double last_place = last_decimal_place(size);
      first_places.push_back(std::pow(10, std::floor(std::log10(size))));
      finest = std::min(finest, last_place);
      finest_share = std::min(finest_share, last_place / first_places.back());
      if (finest == 0 || count(first_places) == kEnoughRows) break;
    }
    for (const double place : first_places)
      variances[j] +=
          std::pow(std::max(finest, finest_share * place), 2) / 12 / count(first_places);
  }
  return variances;
}

double last_decimal_place(double value) {
  // Stata keeps its numbers in single precision, unless it is told otherwise.
  const bool is_single = std::abs(value) < 1e6 && static_cast<float>(value) == value;
  const double tolerance = is_single ? 6e-8 : 1e-13;
  double power = 1;
  for (int places = 0; places <= 9; ++places, power *= 10) {
    const double scaled = value * power;
    if (std::abs(scaled - std::round(scaled)) <= tolerance * std::abs(scaled)) return 1 / power;
  }
  return 0;
}

}  // namespace blockggm
