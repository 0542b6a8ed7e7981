#include <fmt/format.h>

#include <algorithm>

#include "core/analysis/values/checks.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/base/special.hpp"
#include "core/base/words.hpp"
#include "core/kernel/products.hpp"
#include "core/posterior/diagnostics.hpp"

namespace blockggm {
namespace {

struct ColumnSeries {
  int column = 0;
  Vector scores;  ///< Its ranks, centred and of unit length, with zero for a missing cell.
  bool is_sorted = false;
  bool has_ties = false;  ///< In most rows.
  double autocorrelation = 0;
};

/// Nothing if the column has too few values, or too few that differ from its commonest.
std::optional<ColumnSeries> series_of(const ValueReview& review, int column) {
  const std::vector<PlacedRow>& rows = review.sketch.head();
  std::vector<std::pair<double, int>> cells;
  for (int i = 0; i < count(rows); ++i) {
    if (review.is_ordinary(rows[i], column)) cells.emplace_back(rows[i].values[column], i);
  }
  if (2 * cells.size() < rows.size()) return std::nullopt;
  ColumnSeries series{column, Vector::Zero(count(rows))};
  series.is_sorted =
      std::ranges::is_sorted(cells, {}, &std::pair<double, int>::first) ||
      std::ranges::is_sorted(cells, std::greater<>(), &std::pair<double, int>::first);
  std::ranges::sort(cells);
  int levels = 0;
  for (int first = 0, end = 0; first < count(cells); first = end, ++levels) {
    while (end < count(cells) && cells[end].first == cells[first].first) ++end;
    if (5 * (end - first) > 4 * count(cells)) return std::nullopt;
    const double score = normal_quantile(0.5 * (first + end) / count(cells));
    for (int k = first; k < end; ++k) series.scores[cells[k].second] = score;
  }
  series.has_ties = 2 * levels < count(cells);
  series.scores.array() -= series.scores.mean();
  series.scores.normalize();
  return series;
}

/// The lag-one autocorrelation of what the other columns leave unexplained of each. An edge rests
/// on these residuals, and merely sorting the rows by one column leaves those of the rest alone.
void measure_autocorrelations(std::span<ColumnSeries> batch) {
  const Eigen::Index n = batch.front().scores.size();
  Matrix scores(n, count(batch));
  for (int k = 0; k < count(batch); ++k) scores.col(k) = batch[k].scores;
  Matrix correlation = scatter_of(scores);
  correlation.diagonal().array() += 1e-3;
  const Matrix residuals = multiply(scores, inverse(correlation));
  for (int k = 0; k < count(batch); ++k) {
    const auto residual = residuals.col(k);
    batch[k].autocorrelation =
        residual.head(n - 1).dot(residual.tail(n - 1)) / residual.squaredNorm();
  }
}

Finding serial_finding(const ValueReview& review, const std::vector<std::string>& names,
                       double autocorrelation) {
  const double square = autocorrelation * autocorrelation;
  const auto rows = static_cast<double>(review.sketch.rows());
  return doubt(
      "serial-dependence",
      fmt::format(
          "{}: the rows are serially dependent, with a correlation of about {:.2f} from one "
          "to the next in {}. For the edges among these, the {:.0f} rows are worth about "
          "{:.0f} independent ones, so the probabilities are too confident and false edges "
          "are likely",
          review.source, autocorrelation, listed_in_quotes(names), rows,
          std::ceil(rows * (1 - square) / (1 + square))),
      fmt::format(
          "if they are in order of time, model that with `lags=1`, or with `band=auto` if they "
          "were "
          "filtered; if several are of one person, give `subject`; or else keep one row in {:.0f}",
          std::max(2.0, std::ceil(2 * std::log(0.25) / std::log(square)))),
      names);
}

/// Series that wander, as prices do, still depend on their past when they are thinned.
bool advise_differences(const ValueReview& review, const std::vector<ColumnSeries>& all,
                        Finding& finding) {
  constexpr double kWandering = 0.8;
  std::vector<double> sizes;
  bool are_positive = true;
  for (const ColumnSeries& series : all) {
    const Eigen::Index n = series.scores.size();
    // Half of the mean square step is one less the correlation, without the bias that the ends give
    // it.
    sizes.push_back(1 - (series.scores.tail(n - 1) - series.scores.head(n - 1)).squaredNorm() / 2);
    are_positive = are_positive && review.sketch.ends(series.column).levels.front().value > 0;
  }
  if (quantile(sizes, 0.5) < kWandering) return false;
  finding.remedy = are_positive ? "the series wander, so fit their returns, with `log` and "
                                  "`difference`, or their changes, with `difference` alone"
                                : "the series wander, so fit their changes, with `difference`";
  return true;
}

/// None if the rows are too few to judge.
std::vector<ColumnSeries> all_series(const ValueReview& review) {
  constexpr int kFewestRows = 20;
  std::vector<ColumnSeries> all;
  for (int j = 0; j < review.sketch.columns() && count(review.sketch.head()) >= kFewestRows; ++j) {
    if (auto series = series_of(review, j)) all.push_back(std::move(*series));
  }
  return all;
}

}  // namespace

bool check_differences(ValueReview& review) {
  constexpr double kLeastReversal = 0.3;
  const int n = count(review.sketch.head());
  std::vector<double> sizes;
  for (const ColumnSeries& series : all_series(review))
    sizes.push_back(series.scores.head(n - 1).dot(series.scores.tail(n - 1)));
  if (sizes.size() < 2) return false;
  const double typical = quantile(sizes, 0.5);
  if (typical > -std::max(kLeastReversal, 3 / std::sqrt(n))) return false;
  review.findings.push_back(doubt(
      "reversing-differences",
      fmt::format("{}: each difference tends to undo the one before, with a correlation of about "
                  "{:.2f}. So the rows are not in order of time, or the series do not wander",
                  review.source, typical),
      "sort the rows by time, as dates and not as text; if they are sorted, leave out "
      "`difference`"));
  return true;
}

bool check_serial_dependence(ValueReview& review, double induced) {
  const int n = count(review.sketch.head());
  std::vector<ColumnSeries> all = all_series(review);
  if (all.size() < 2) return false;
  const int most = std::min(32, n / 8);
  const int batches = (count(all) + most - 1) / most;
  for (int batch = 0; batch < batches; ++batch) {
    measure_autocorrelations({all.begin() + batch * count(all) / batches,
                              all.begin() + (batch + 1) * count(all) / batches});
  }
  for (ColumnSeries& series : all) series.autocorrelation -= induced;
  const double chance = -normal_quantile(1e-3 / count(all)) / std::sqrt(n);
  const auto by_class = std::ranges::find_if(
      all, [](const ColumnSeries& series) { return series.is_sorted && series.has_ties; });
  // Two such columns raise the variance of their correlation by a half, or else by an eighth.
  for (const double least : {0.45, -0.45, 0.25, -0.25}) {
    std::vector<std::string> names;
    std::vector<double> sizes;
    for (const ColumnSeries& series : all) {
      const double size = least > 0 ? series.autocorrelation : -series.autocorrelation;
      if (series.is_sorted || !(size >= std::max(std::abs(least), chance))) continue;
      names.push_back(review.names[series.column]);
      sizes.push_back(series.autocorrelation);
    }
    if (names.size() < 2) continue;
    Finding& finding =
        review.findings.emplace_back(serial_finding(review, names, quantile(sizes, 0.5)));
    if (by_class == all.end()) return least > 0 && advise_differences(review, all, finding);
    finding.text += fmt::format(", unless it is only that the rows were sorted, as they are by {}",
                                in_quotes(review.names[by_class->column]));
    finding.level = Finding::Level::kWarning;
    break;
  }
  return false;
}

}  // namespace blockggm
