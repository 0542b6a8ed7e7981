#include "core/analysis/panel/stationarity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"

namespace blockggm {
namespace {

/// The moments' clocks, less their subjects' means.
Vector centred_clocks(const std::vector<Moment>& moments, int& subjects) {
  Vector clocks(count(moments));
  subjects = 0;
  for (int first = 0, end = 0; first < count(moments); first = end, ++subjects) {
    for (; end < count(moments) && moments[end].subject == moments[first].subject; ++end)
      clocks[end] = moments[end].clock;
    clocks.segment(first, end - first).array() -= clocks.segment(first, end - first).mean();
  }
  return clocks;
}

/// Half of the mean square step over the variance: one less the autocorrelation.
double return_rate(const Eigen::Ref<const Vector>& cells, const std::vector<Moment>& moments) {
  double steps = 0;
  double squares = 0;
  for (int k = 1; k < cells.size(); ++k) {
    if (!moments[k].follows || std::isnan(cells[k] - cells[k - 1])) continue;
    steps += std::pow(cells[k] - cells[k - 1], 2);
    squares += cells[k] * cells[k] + cells[k - 1] * cells[k - 1];
  }
  return squares > 0 ? steps / squares : 1;
}

}  // namespace

void check_stationarity(const Matrix& residuals, const std::vector<Moment>& moments,
                        const std::vector<std::string>& variables, Findings& findings) {
  constexpr double kLeastTrendShare = 0.03;
  int subjects = 0;
  const Vector clocks = centred_clocks(moments, subjects);
  // A random walk of T rows returns at about 3 / T, and a single one seldom at over 14 / T.
  const double length = static_cast<double>(moments.size()) / subjects;
  const double slowest = std::clamp((3 + 11 / std::sqrt(subjects)) / length, 0.02, 0.2);
  std::vector<std::string> wandering;
  std::vector<std::string> drifting;
  double largest = 0;
  for (int j = 0; j < residuals.cols(); ++j) {
    const double rate = std::min(return_rate(residuals.col(j), moments), 1.0);
    if (rate < slowest) {
      wandering.push_back(variables[j]);
      continue;
    }
    const auto is_missing = residuals.col(j).array().isNaN();
    const Vector cells = is_missing.select(0, residuals.col(j));
    const Vector times = is_missing.select(0, clocks);
    const double share = std::pow(cells.dot(times), 2) / cells.squaredNorm() / times.squaredNorm();
    const double worth = static_cast<double>((!is_missing).count()) * rate / (2 - rate);
    if (!(share > kLeastTrendShare && share * worth > 16 * (1 - share))) continue;
    drifting.push_back(variables[j]);
    largest = std::max(largest, share);
  }
  if (!wandering.empty()) {
    findings.push_back(doubt(
        "not-stationary",
        columns_are(wandering) + " so slow to return to a mean that there may be none, and series "
                                 "that wander seem to drive each other",
        "fit the changes, with `difference`, or a steady drift, with `trend`", wandering));
  }
  if (drifting.empty()) return;
  findings.push_back(
      doubt("not-stationary",
            fmt::format("{} drifting: a straight line in time makes up to {:.0f}% of the variance, "
                        "and series that drift together seem to drive each other",
                        columns_are(drifting), 100 * largest),
            "`trend` adjusts for that", drifting));
}

Matrix recursive_residuals(const Matrix& rows, const std::vector<Moment>& moments,
                           std::vector<int>& kept) {
  Matrix residuals = Matrix::Constant(rows.rows(), rows.cols(), NAN);
  const auto is_first = [&](int k) {
    return k == 0 || moments[k].subject != moments[k - 1].subject;
  };
  for (int j = 0; j < rows.cols(); ++j) {
    double mean = 0;
    double seen = 0;
    for (int k = 0; k < rows.rows(); ++k) {
      if (is_first(k)) mean = seen = 0;
      if (std::isnan(rows(k, j))) continue;
      if (seen > 0) residuals(k, j) = (rows(k, j) - mean) * std::sqrt(seen / (seen + 1));
      mean += (rows(k, j) - mean) / ++seen;
    }
  }
  kept = counting(rows.rows());
  std::erase_if(kept, is_first);
  return residuals(kept, Eigen::seqN(0, rows.cols()));
}

}  // namespace blockggm
