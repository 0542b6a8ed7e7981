#include "core/model/curves/curve_totals.hpp"

#include <algorithm>

#include "core/base/special.hpp"
#include "core/kernel/products.hpp"
#include "core/model/curves/curves.hpp"

namespace blockggm {
namespace {

std::vector<double> grid_groups(const CurveData& data, const Partition& partition) {
  const std::vector<double> edges = data.basis.band_edges();
  std::vector<double> groups;
  for (const double point : data.grid) {
    const auto next = std::upper_bound(edges.begin() + 1, edges.end() - 1, point);
    groups.push_back(partition.group_of(static_cast<int>(next - edges.begin()) - 1));
  }
  return groups;
}

}  // namespace

// The covariance of a mixture is the mean of the covariances plus the covariance of the means.
void CurveMoments::add(const Matrix& means, const std::vector<Matrix>& diagonals, double weight) {
  if (weight == 0) return;
  if (weight_ == 0) {
    means_ = means;
    diagonals_ = diagonals;
  }
  weight_ += weight;
  const double share = weight / weight_;
  const Matrix gap = means - means_;
  means_ += share * gap;
  for (int k = 0; k < count(diagonals); ++k) {
    const auto width = gap.cols() - k;
    diagonals_[k] = (1 - share) * (diagonals_[k] +
                                   share * gap.leftCols(width).cwiseProduct(gap.rightCols(width))) +
                    share * diagonals[k];
  }
}

Matrix CurveMoments::mean(const SplineBasis& basis, const std::vector<double>& grid) const {
  return multiply(means_, basis.evaluate(grid).transpose());
}

Matrix CurveMoments::deviation(const SplineBasis& basis, const std::vector<double>& grid) const {
  const Matrix splines = basis.evaluate(grid).transpose();
  Matrix variance = Matrix::Zero(means_.rows(), count(grid));
  for (int k = 0; k < count(diagonals_); ++k) {
    const auto width = splines.rows() - k;
    const Matrix overlaps = splines.topRows(width).cwiseProduct(splines.bottomRows(width));
    variance += (k == 0 ? 1 : 2) * multiply(diagonals_[k], overlaps);
  }
  return variance.cwiseMax(0).cwiseSqrt();
}

CurveTotals CurveTotals::pooled(std::span<const Record> chains) {
  CurveTotals all;
  for (const Record& chain : chains) {
    CurveTotals own;
    if (!chain.empty()) load(chain, own);
    all.noise.merge(own.noise);
    all.curves.merge(own.curves);
  }
  return all;
}

std::vector<LabelledArray> CurveData::summarise(const Partition& groups,
                                                std::span<const Record> totals) const {
  const auto pooled = CurveTotals::pooled(totals);
  if (pooled.noise.weight() == 0) return {};
  const Axis curve{"curve", names, {}};
  const Axis point{"grid_point", {}, grid};
  const auto curves = values.rows();
  const Matrix mean = pooled.curves.mean(basis, grid);
  const Matrix margin = normal_quantile(0.975) * pooled.curves.deviation(basis, grid);
  const Matrix lower = mean - margin;
  const Matrix upper = mean + margin;
  return {{"noise_variance", {}, {pooled.noise.mean()(0)}},
          {"noise_precision", {}, {pooled.noise.mean()(1)}},
          labelled("curve_mean", {curve, point}, mean.topRows(curves)),
          labelled("curve_lower", {curve, point}, lower.topRows(curves)),
          labelled("curve_upper", {curve, point}, upper.topRows(curves)),
          labelled("curve_data", {curve, point}, values),
          labelled("mean_curve", {point}, mean.row(curves)),
          labelled("mean_curve_lower", {point}, lower.row(curves)),
          labelled("mean_curve_upper", {point}, upper.row(curves)),
          {"grid_group", {point}, grid_groups(*this, groups)}};
}

}  // namespace blockggm
