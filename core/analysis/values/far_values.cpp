#include <fmt/format.h>

#include <algorithm>

#include "core/analysis/values/checks.hpp"
#include "core/base/words.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

/// Measures distances from a column's median, in the standard deviations that its quartiles imply.
struct ColumnRuler {
  double median = 0;
  double unit = 0;  ///< Zero if the column cannot be judged.

  explicit ColumnRuler(const std::vector<double>& values) {
    constexpr int kFewestValues = 8;
    if (count(values) < kFewestValues) return;
    median = quantile(values, 0.5);
    unit = (quantile(values, 0.75) - quantile(values, 0.25)) / 1.349;
  }
  double distance(double value) const { return std::abs(value - median) / unit; }
};

/// Whether a gap from the distance `next` up to `far` is more than tails can explain. The further
/// out the rest reach, the heavier are their tails, and the wider are the gaps that they leave.
bool is_beyond_tails(double far, double next) {
  return far >= std::max({15.0, 4 * next, next * next});
}

struct RowDistance {
  double distance = 0;  ///< That more than half of its cells reach.
  std::int64_t place = 0;
};

/// Of the rows that the sketch holds, the furthest first.
std::vector<RowDistance> row_distances(const ValueReview& review,
                                       const std::vector<ColumnRuler>& rulers) {
  std::vector<RowDistance> rows;
  std::vector<double> cells;
  const auto measure = [&](const PlacedRow& row) {
    cells.clear();
    for (int j = 0; j < count(rulers); ++j) {
      if (!(rulers[j].unit > 0) || !review.is_ordinary(row, j)) continue;
      cells.push_back(rulers[j].distance(row.values[j]));
    }
    if (cells.size() < 2) return;
    const auto middle = cells.begin() + (count(cells) - 1) / 2;
    std::nth_element(cells.begin(), middle, cells.end());
    rows.push_back({*middle, row.place});
  };
  for (const PlacedRow& row : review.sketch.head()) measure(row);
  for (const PlacedRow& row : review.sketch.tail()) {
    if (row.place > review.sketch.head().back().place) measure(row);
  }
  std::ranges::stable_sort(rows, std::greater<>(), &RowDistance::distance);
  return rows;
}

/// Whether the rows at `places` are the very first or last, where headers and summaries stand.
bool are_at_the_edges(const TableSketch& sketch, std::set<std::int64_t> places) {
  for (const PlacedRow& row : sketch.head()) {
    if (places.erase(row.place) == 0) break;
  }
  // A row of means, which is not far, may stand below one that is.
  const std::vector<PlacedRow>& tail = sketch.tail();
  int passed = 0;
  for (auto row = tail.rbegin(); row != tail.rend() && passed < 2; ++row) {
    passed += places.erase(row->place) == 0 ? 1 : 0;
  }
  return places.empty();
}

void check_far_rows(ValueReview& review, const std::vector<ColumnRuler>& rulers) {
  const std::vector<RowDistance> rows = row_distances(review, rulers);
  std::set<std::int64_t> furthest;
  std::set<std::int64_t> found;
  for (int k = 0; k < std::min(8, count(rows) / 5); ++k) {
    furthest.insert(rows[k].place);
    const double far = rows[k].distance;
    const double next = rows[k + 1].distance;
    const bool is_beyond = is_beyond_tails(far, next);
    const bool is_odd = are_at_the_edges(review.sketch, furthest)
                            ? is_beyond || (!review.is_robust() && far >= std::max(6.0, 3 * next))
                            : is_beyond && !review.is_robust();
    if (is_odd) found = furthest;
  }
  if (found.empty()) return;
  review.odd_rows.insert(found.begin(), found.end());
  const RowPlaces::Places places(found.begin(), found.end());
  review.findings.push_back(doubt(
      "far-row",
      fmt::format("{}: {} {} far outside the other observations, by {:.3g} standard deviations or "
                  "more in most variables",
                  review.source, review.places.name(places), places.size() == 1 ? "lies" : "lie",
                  rows[places.size() - 1].distance),
      "if that is not data, " + review.places.removal(places) +
          (review.model == ValueReview::Model::kGaussian
               ? "; if it is, `model=student` gives it little weight"
               : "")));
}

struct EndDistance {
  double distance = 0;
  int column = 0;
  const ValueLevel* level = nullptr;
  bool is_few = true;  ///< False if many cells hold it, or unseen values may lie just inside it.
};

std::vector<EndDistance> end_distances(const ValueReview& review,
                                       const std::vector<ColumnRuler>& rulers) {
  std::vector<EndDistance> found;
  for (int j = 0; j < count(rulers); ++j) {
    const ColumnEnds& ends = review.sketch.ends(j);
    for (int k = 0; rulers[j].unit > 0 && k < count(ends.levels); ++k) {
      const ValueLevel& level = ends.levels[k];
      const bool is_inmost =
          ends.has_more && (k == ColumnEnds::kAtEachEnd - 1 || k == ColumnEnds::kAtEachEnd);
      if (!review.is_ordinary(level, j)) continue;
      found.push_back({rulers[j].distance(level.value), j, &level,
                       !is_inmost && 5 * level.cells <= review.sketch.rows()});
    }
  }
  std::ranges::stable_sort(found, std::greater<>(), &EndDistance::distance);
  return found;
}

void check_far_cells(ValueReview& review, const std::vector<ColumnRuler>& rulers) {
  constexpr int kMostNamed = 6;
  std::vector<EndDistance> ends = end_distances(review, rulers);
  int found = 0;
  for (int k = 0; k + 1 < count(ends) && ends[k].is_few; ++k) {
    if (is_beyond_tails(ends[k].distance, ends[k + 1].distance)) found = k + 1;
  }
  if (found == 0) return;
  ends.resize(found);
  std::vector<std::string> cells;
  std::set<std::string> variables;
  for (const EndDistance& end : ends) {
    review.odd_values.emplace(end.column, end.level->value);
    variables.insert(review.names[end.column]);
    if (count(cells) == kMostNamed) continue;
    cells.push_back(
        fmt::format("{} in {}", end.level->value, review.cells_of(*end.level, end.column)));
  }
  review.findings.push_back(doubt(
      "far-cell",
      fmt::format("{}: {}{} {} {:.3g} standard deviations or more outside the other values",
                  review.source, listed(cells),
                  found > kMostNamed ? fmt::format(" and {} more", found - kMostNamed) : "",
                  found == 1 ? "lies" : "lie", ends.back().distance),
      fmt::format("correct a mistake, or make it missing with `na={}`{}", ends.front().level->value,
                  review.model == ValueReview::Model::kGaussian
                      ? "; if it is right, `model=student` gives it little weight"
                      : ""),
      {variables.begin(), variables.end()}));
}

}  // namespace

void check_far_values(ValueReview& review) {
  std::vector<ColumnRuler> rulers;
  rulers.reserve(review.sketch.columns());
  for (int j = 0; j < review.sketch.columns(); ++j) rulers.emplace_back(review.ordinary_values(j));
  check_far_rows(review, rulers);
  if (!review.is_robust()) check_far_cells(review, rulers);
}

}  // namespace blockggm
