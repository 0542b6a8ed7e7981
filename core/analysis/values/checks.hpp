#pragma once

#include <set>

#include "core/analysis/values/sketch.hpp"
#include "core/base/finding.hpp"

// Checks that the values are data, and are such as the models assume. docs/methods/data-checks.md
// gives the rules and the reasons for their thresholds.

namespace blockggm {

/// One table under review. Each check adds its findings, and marks what it has accounted for, so
/// that later ones pass over it.
struct ValueReview {
  /// What the model makes of a value far from the others.
  enum class Model { kGaussian, kRobust, kRanks, kCurves };

  const TableSketch& sketch;
  const std::string& source;
  const std::vector<std::string>& names;
  const RowPlaces& places;
  Model model;
  Findings& findings;
  std::set<std::pair<int, double>> odd_values{};  ///< By column.
  std::set<std::int64_t> odd_rows{};              ///< By place.

  bool is_robust() const { return model == Model::kRobust || model == Model::kRanks; }
  /// Whether a cell has a value that no check has accounted for.
  bool is_ordinary(const PlacedRow& row, int column) const;
  bool is_ordinary(const ValueLevel& level, int column) const;
  /// Those values of a column in a sample of the rows.
  std::vector<double> ordinary_values(int column) const;
  /// "'a' (lines 3, 8, 9, ...)".
  std::string cells_of(const ValueLevel& level, int column) const;
};

/// Of more rows that are alike in every cell than chance explains.
void check_repeated_rows(ValueReview& review);
/// Of 9999, −99 and their kind, and of any value that recurs far from the rest of its column.
void check_missing_codes(ValueReview& review);
/// Of last rows that are the mean, standard deviation, sum or count of those above.
void check_summary_rows(ValueReview& review);
/// Of a few rows, and then a few cells, that a wide gap parts from all the others.
void check_far_values(ValueReview& review);
/// Advises another model if what is left has tails too heavy for the Gaussian one.
void check_tails(ValueReview& review);
/// Of rows that sum to a constant up to rounding, over a run of columns or, unless they are taken
/// as one composition, over all.
void check_constant_sum(ValueReview& review, bool are_one_composition = false);
/// Of counts that nearly all rise and fall with their row's total, whatever other columns
/// stand beside them. The sketch may hold their logs.
void check_varying_totals(ValueReview& review, bool are_logs);
/// Of log-ratios that do so in two or three sets, which have these `labels`, one for each column.
void check_separate_totals(ValueReview& review, const std::vector<std::string>& labels);
/// Of rows that are correlated with the row before, beyond the correlation that is `induced` by
/// adjusting them. Returns whether the series wander.
bool check_serial_dependence(ValueReview& review, double induced = 0);
/// Of differences that each undo half of the one before. Returns whether it doubts them.
bool check_differences(ValueReview& review);

/// The first five, in that order.
void check_for_stray_values(ValueReview& review);

}  // namespace blockggm
