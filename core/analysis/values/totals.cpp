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

void check_varying_totals(ValueReview& review, bool are_logs) {
  constexpr int kFewestColumns = 5;
  constexpr double kLeastSpread = 0.3;
  constexpr double kLeastCorrelation = 0.4;
  Matrix cells = complete_head(review.sketch);
  if (cells.rows() < kFewestRowsForTotals) return;
  if (are_logs) cells = cells.array().exp();
  std::vector<int> amounts;
  std::vector<int> counts;
  for (int j = 0; j < cells.cols(); ++j) {
    const auto column = cells.col(j).array();
    if (column.minCoeff() < 0) continue;
    amounts.push_back(j);
    if (((column - column.round()).abs() <= 1e-12 * column).all()) counts.push_back(j);
  }
  const bool are_counts = count(counts) >= kFewestColumns;
  const std::vector<int>& columns = are_counts || are_logs ? counts : amounts;
  const int p = count(columns);
  if (p < (are_counts ? 1 : 2) * kFewestColumns || cells(Eigen::all, columns).mean() < 20) return;
  Matrix logs = (cells(Eigen::all, columns).array() + 0.5).log();
  logs.rowwise() -= logs.colwise().mean().eval();
  const Vector level = logs.rowwise().sum();
  int followers = 0;
  for (const auto& column : logs.colwise()) {
    const Vector others = (level - column) / (p - 1);
    // Other amounts than counts must also be in proportion to the total.
    const double slope = column.dot(others) / others.squaredNorm();
    const bool follows = column.normalized().dot(others.normalized()) > kLeastCorrelation &&
                         (are_counts || std::abs(slope - 1) < 0.35);
    followers += follows ? 1 : 0;
  }
  const double spread = level.norm() / p / std::sqrt(cells.rows());
  if (5 * followers < 4 * p || spread < kLeastSpread) return;
  const bool are_all = p == cells.cols();
  const std::vector<std::string> names = picked(review.names, columns);
  const char* remedy =
      are_logs ? "`clr`, in place of `log`, takes the totals out" : "`clr` takes the totals out";
  review.findings.push_back(doubt(
      "varying-totals",
      fmt::format("{}: the rows' totals{} vary by a factor of about {:.0f}, and the columns "
                  "vary together with them, as counts do with the depth of sequencing. That "
                  "alone links them, under any model",
                  review.source, are_all ? "" : " over " + listed_in_quotes(names),
                  std::exp(4 * spread)),
      are_all ? remedy : "give the counts to `composition=PATTERN`, which takes the totals out",
      are_all ? std::vector<std::string>() : names));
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
