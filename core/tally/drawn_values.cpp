#include "core/tally/drawn_values.hpp"

#include <algorithm>
#include <limits>

namespace blockggm {
namespace {

constexpr double kShareRounding = 1e-9;

using SortedDraws = std::vector<std::pair<double, double>>;

/// P(second − first ≤ bound).
double share_of_differences(const SortedDraws& first, const SortedDraws& second, double bound) {
  double share = 0;
  double below = 0;
  auto next = second.begin();
  for (const auto& [value, weight] : first) {
    for (; next != second.end() && next->first - value <= bound; ++next) below += next->second;
    share += weight * below;
  }
  return share;
}

double quantile_of_differences(const SortedDraws& first, const SortedDraws& second, double level) {
  constexpr int kHalvings = 32;
  const auto reaches = [&](double bound) {
    return share_of_differences(first, second, bound) >= level;
  };
  // Two absent edges differ by exactly 0, which bisection would only come near.
  if (reaches(0) && !reaches(-std::numeric_limits<double>::min())) return 0;
  double low = second.front().first - first.back().first;
  double high = second.back().first - first.front().first;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double middle = (low + high) / 2;
    (reaches(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace

double DrawnValues::mean() const {
  double sum = 0;
  for (const auto& [value, share] : draws_) sum += value * share;
  return sum;
}

DrawnValues::Draws DrawnValues::sorted() const {
  Draws all = draws_;
  double rest = 1;
  for (const auto& draw : draws_) rest -= draw.second;
  if (rest > kShareRounding) all.emplace_back(0, rest);
  std::ranges::sort(all);
  return all;
}

double DrawnValues::quantile(double level) const {
  if (draws_.empty()) return 0;
  const Draws all = sorted();
  auto draw = all.begin();
  while ((level -= draw->second) > kShareRounding && draw + 1 != all.end()) ++draw;
  return draw->first;
}

double DrawnValues::share_above(double bound) const {
  double above = 0;
  for (const auto& [value, share] : draws_) above += value > bound ? share : 0;
  return std::min(above, 1.0);
}

void DrawnSeries::add(const Matrix& values, double share) {
  for (int k = 0; k < count(series_); ++k) {
    if (values(k) != 0) series_[k].add(values(k), share);
  }
}

DrawnValues::Interval difference_interval(const DrawnValues& first, const DrawnValues& second) {
  const SortedDraws one = first.sorted();
  const SortedDraws other = second.sorted();
  return {quantile_of_differences(one, other, 0.025), quantile_of_differences(one, other, 0.975)};
}

}  // namespace blockggm
