#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/analysis/values/checks.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

struct ColumnStatistic {
  const char* name;
  double (*of)(const RunningSpread&);
};

double size_of(const RunningSpread& column) {
  return static_cast<double>(column.size);
}

constexpr std::array<ColumnStatistic, 7> kColumnStatistics{{
    {"count", size_of},
    {"mean", [](const RunningSpread& x) { return x.mean; }},
    {"sum", [](const RunningSpread& x) { return x.mean * size_of(x); }},
    {"standard deviation", [](const RunningSpread& x) { return std::sqrt(x.variance()); }},
    {"standard deviation",
     [](const RunningSpread& x) { return std::sqrt(x.squares / size_of(x)); }},
    {"variance", [](const RunningSpread& x) { return x.variance(); }},
    {"standard error", [](const RunningSpread& x) { return std::sqrt(x.variance() / size_of(x)); }},
}};

/// Whether every cell is the statistic, rounded, and so exactly that chance cannot account for it.
bool holds_statistic(const PlacedRow& row, const ColumnStatistic& statistic,
                     const std::vector<RunningSpread>& above) {
  constexpr int kFewestRows = 5;
  double chance = 1;
  int cells = 0;
  for (int j = 0; j < count(above); ++j) {
    const double value = row.values[j];
    if (std::isnan(value)) continue;
    if (above[j].size < kFewestRows || !(above[j].squares > 0)) return false;
    const double deviation = std::sqrt(above[j].variance());
    const double error = 0.51 * last_decimal_place(value) + 1e-6 * std::abs(value);
    if (!(std::abs(value - statistic.of(above[j])) <= error)) return false;
    // The normal density, but with the tails of a Cauchy one.
    const double z = (value - above[j].mean) / deviation;
    chance *= std::min(1.0, 0.8 * error / deviation / (1 + z * z));
    ++cells;
  }
  // Columns may move together, so the typical cell must tell, however many there are.
  return cells > 1 && chance < 1e-5 && std::pow(chance, 1.0 / cells) < 0.05;
}

}  // namespace

void check_summary_rows(ValueReview& review) {
  const std::vector<PlacedRow>& tail = review.sketch.tail();
  std::vector<RunningSpread> above = review.sketch.above_tail();
  std::map<std::int64_t, std::string> found;
  for (int first = 0; first < count(tail); ++first) {
    for (int row = first; row < count(tail); ++row) {
      for (const ColumnStatistic& statistic : kColumnStatistics) {
        if (holds_statistic(tail[row], statistic, above))
          found.emplace(tail[row].place, statistic.name);
      }
    }
    for (int j = 0; j < count(above); ++j) above[j].add(tail[first].values[j]);
  }
  if (found.empty()) return;
  RowPlaces::Places places;
  std::vector<std::string> parts;
  for (const auto& [place, statistic] : found) {
    places.push_back(place);
    review.odd_rows.insert(place);
    parts.push_back(fmt::format("{} has the {}", review.places.name({place}), statistic));
  }
  review.findings.push_back(
      doubt("summary-row",
            fmt::format("{}: {} of each variable over the observations before, yet is read as one",
                        review.source, listed(parts)),
            review.places.removal(places)));
}

}  // namespace blockggm
