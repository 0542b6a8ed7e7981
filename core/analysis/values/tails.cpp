#include <fmt/format.h>

#include <algorithm>

#include "core/analysis/values/checks.hpp"
#include "core/base/special.hpp"
#include "core/base/words.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

struct ColumnTail {
  int column = 0;
  double kurtosis = 0;  ///< In excess of the normal distribution's.
  const ValueLevel* furthest = nullptr;
  double distance = 0;  ///< Of that, in standard deviations of the other values.
  double surprise = 0;  ///< The normal deviate that is as unlikely.
};

ColumnTail tail_of(const ValueReview& review, int column, const std::vector<double>& values) {
  RunningSpread all;
  for (const double value : values) all.add(value);
  ColumnTail tail{column, -3};
  const double n = count(values);
  for (const double value : values) {
    const double square = (value - all.mean) * (value - all.mean) / (all.squares / n);
    tail.kurtosis += square * square / n;
  }
  for (const ValueLevel& level : review.sketch.ends(column).levels) {
    if (!review.is_ordinary(level, column)) continue;
    if (!tail.furthest ||
        std::abs(level.value - all.mean) > std::abs(tail.furthest->value - all.mean)) {
      tail.furthest = &level;
    }
  }
  if (tail.furthest == nullptr) return tail;
  RunningSpread others;
  for (const double value : values) {
    if (value != tail.furthest->value) others.add(value);
  }
  if (!(others.squares > 0)) return tail;
  const auto degrees = static_cast<double>(others.size - 1);
  tail.distance = std::abs(tail.furthest->value - others.mean) / std::sqrt(others.variance());
  // Student's t, by Wallace's approximation.
  tail.surprise =
      std::sqrt((degrees - 0.5) * std::log1p(std::pow(tail.distance, 2) / (degrees + 1)));
  return tail;
}

}  // namespace

void check_tails(ValueReview& review) {
  constexpr int kFewestValues = 20;
  constexpr int kFewLevels = 10;  // Such columns get advice of their own.
  if (review.model != ValueReview::Model::kGaussian) return;
  const TableSketch& sketch = review.sketch;
  std::vector<ColumnTail> tails;
  std::vector<double> kurtoses;
  for (int j = 0; j < sketch.columns(); ++j) {
    const std::vector<double> values = review.ordinary_values(j);
    if (count(values) < kFewestValues || count(sketch.ends(j).levels) <= kFewLevels) continue;
    const ColumnTail tail = tail_of(review, j, values);
    if (!(tail.distance > 0 && std::isfinite(tail.kurtosis))) continue;
    tails.push_back(tail);
    kurtoses.push_back(tail.kurtosis);
  }
  if (tails.empty()) return;
  const double cells = static_cast<double>(sketch.rows()) * count(tails);
  const double unlikely = -normal_quantile(0.5e-3 / cells);
  const double heavy = std::max(1.0, 3 * std::sqrt(24.0 / count(sketch.head())));
  const bool are_most_heavy = count(tails) > 2 && quantile(kurtoses, 0.5) > heavy;
  std::erase_if(tails, [&](const ColumnTail& tail) {
    return tail.surprise < unlikely && !(are_most_heavy && tail.kurtosis > heavy);
  });
  if (tails.empty()) return;
  std::vector<std::string> names;
  names.reserve(tails.size());
  for (const ColumnTail& tail : tails) names.push_back(review.names[tail.column]);
  const ColumnTail& worst = *std::ranges::max_element(tails, {}, &ColumnTail::distance);
  review.findings.push_back(doubt(
      "heavy-tails",
      fmt::format("{} heavy-tailed or skewed, which can make false edges: {} in {} lies {:.3g} "
                  "standard deviations from the other values",
                  columns_are(names), worst.furthest->value,
                  review.cells_of(*worst.furthest, worst.column), worst.distance),
      "`model=student` suits outliers, and `model=copula` skewed columns", names));
}

}  // namespace blockggm
