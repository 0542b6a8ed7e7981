#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/analysis/values/checks.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

constexpr int kFewestRowsForTotals = 20;

/// The complete rows of the sketch's head.
Matrix complete_head(const TableSketch& sketch) {
  Matrix cells(count(sketch.head()), sketch.columns());
  int rows = 0;
  for (const PlacedRow& row : sketch.head()) {
    cells.row(rows) = Eigen::Map<const Vector>(row.values.data(), cells.cols());
    rows += cells.row(rows).hasNaN() ? 0 : 1;
  }
  return cells.topRows(rows);
}

}  // namespace

void check_varying_totals(ValueReview& review) {
  constexpr double kLeastSpread = 0.3;
  constexpr double kLeastCorrelation = 0.4;
  const Matrix counts = complete_head(review.sketch);
  const Eigen::Index p = counts.cols();
  if (p < 5 || counts.rows() < kFewestRowsForTotals || counts.minCoeff() < 0 ||
      counts.mean() < 20 || counts != counts.array().floor().matrix())
    return;
  Matrix logs = (counts.array() + 0.5).log();
  logs.rowwise() -= logs.colwise().mean().eval();
  const Vector level = logs.rowwise().sum();
  int followers = 0;
  for (const auto& column : logs.colwise())
    followers += column.normalized().dot((level - column).normalized()) > kLeastCorrelation ? 1 : 0;
  const double spread = level.norm() / static_cast<double>(p) / std::sqrt(counts.rows());
  if (5 * followers < 4 * p || spread < kLeastSpread) return;
  review.findings.push_back(
      doubt("varying-totals",
            fmt::format("{}: the rows' totals vary by a factor of about {:.0f}, and the columns "
                        "vary together with them, as counts do with the depth of sequencing. That "
                        "alone links them, under any model",
                        review.source, std::exp(4 * spread)),
            "`clr` takes the totals out"));
}

void check_separate_totals(ValueReview& review, const std::vector<std::string>& labels) {
  constexpr double kLeastExcess = 4;
  std::map<std::string, std::vector<int>> sets;
  for (int j = 0; j < count(labels); ++j) sets[labels[j]].push_back(j);
  const auto is_small = [](const auto& set) { return set.second.size() < 3; };
  if (sets.size() < 2 || sets.size() > 3 || std::ranges::any_of(sets, is_small)) return;
  Matrix ratios = complete_head(review.sketch);
  if (ratios.rows() < kFewestRowsForTotals) return;
  ratios.rowwise() -= ratios.colwise().mean().eval();
  // The ratio of an analysis of variance, between and within the sets, which is 1 for independent
  // parts.
  double between = 0;
  for (const auto& set : sets)
    between += ratios(Eigen::all, set.second).rowwise().sum().squaredNorm() / count(set.second);
  const double within = (ratios.squaredNorm() - between) / (count(labels) - count(sets));
  if (between / (count(sets) - 1) < kLeastExcess * within) return;
  std::vector<std::string> names;
  names.reserve(sets.size());
  for (const auto& set : sets) names.push_back(set.first);
  review.findings.push_back(doubt(
      "separate-totals",
      fmt::format("{} is taken as one composition, but the parts of {} rise and fall as sets, as "
                  "if each had been counted apart. That alone links the parts within each",
                  review.source, listed_in_quotes(names)),
      "give each set to `composition=PATTERN`, or all the parts to one if they share a total"));
}

}  // namespace blockggm
