#include "core/analysis/values/checks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/words.hpp"

namespace blockggm {

bool ValueReview::is_ordinary(const PlacedRow& row, int column) const {
  const double value = row.values[column];
  return !std::isnan(value) && !odd_rows.contains(row.place) &&
         !odd_values.contains({column, value});
}

bool ValueReview::is_ordinary(const ValueLevel& level, int column) const {
  const auto is_odd = [this](std::int64_t place) { return odd_rows.contains(place); };
  return !odd_values.contains({column, level.value}) &&
         !std::ranges::all_of(level.places(), is_odd);
}

std::vector<double> ValueReview::ordinary_values(int column) const {
  std::vector<double> values;
  const auto take = [&](const PlacedRow& row) {
    if (is_ordinary(row, column)) values.push_back(row.values[column]);
  };
  if (sketch.sampled_share() == 1) {
    std::ranges::for_each(sketch.head(), take);
  } else {
    for (const auto& entry : sketch.sample()) take(entry.second);
  }
  return values;
}

std::string ValueReview::cells_of(const ValueLevel& level, int column) const {
  return fmt::format("{} ({}{})", in_quotes(names[column]), places.name(level.places()),
                     level.cells > std::ssize(level.first) ? ", ..." : "");
}

void check_for_stray_values(ValueReview& review) {
  check_repeated_rows(review);
  check_missing_codes(review);
  check_summary_rows(review);
  check_far_values(review);
  check_tails(review);
}

}  // namespace blockggm
