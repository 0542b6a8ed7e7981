#include "core/model/curves/curve_cohort.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <map>

#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

// The R of a thin QR decomposition, which exists whatever the rank.
Matrix triangular_factor(const Matrix& matrix) {
  const Eigen::HouseholderQR<Matrix> decomposition(matrix);
  const auto rows = std::min(matrix.rows(), matrix.cols());
  return decomposition.matrixQR().topRows(rows).triangularView<Eigen::Upper>();
}

}  // namespace

CurveCohort::CurveCohort(const Matrix& values, const Matrix& design, std::vector<int> curves,
                         const std::vector<int>& points)
    : curves_(std::move(curves)) {
  const int size = count(curves_);
  const int p = static_cast<int>(design.cols());
  const int kept = std::min(count(points), p);
  const Eigen::HouseholderQR<Matrix> decomposition(design(points, Eigen::indexing::all));
  const Matrix factor = decomposition.matrixQR().topRows(kept).triangularView<Eigen::Upper>();
  Matrix rotated = values(curves_, points).transpose();
  rotated.applyOnTheLeft(decomposition.householderQ().transpose());
  const Matrix projected = rotated.topRows(kept).transpose();
  factor_transposed_ = factor.transpose();
  gram_ = scatter_of(factor);
  unexplained_ = rotated.bottomRows(count(points) - kept).squaredNorm();
  loads_ = multiply(projected, factor);

  // A leading column of ones makes the first mixed row ±√T times the mean.
  Matrix bordered = Matrix::Ones(size, kept + 1);
  bordered.rightCols(kept) = projected;
  const Matrix mixed = triangular_factor(bordered);
  data_rows_ = static_cast<int>(mixed.rows());
  mixed_ = Matrix::Zero(std::min(size, data_rows_ + p), kept);
  mixed_.topRows(data_rows_) = std::copysign(1.0, mixed(0, 0)) * mixed.rightCols(kept);
  mixed_loads_ = multiply(mixed_, factor);
}

CoefficientSums CurveCohort::sums_with_noise(const Matrix& precision, const Vector& mean,
                                             double noise_variance, const Matrix& noise) const {
  const double root_size = std::sqrt(count(curves_));
  const Matrix root = inverse_cholesky(precision + gram_ / noise_variance);
  Matrix linear = mixed_loads_ * (1 / noise_variance);
  linear.row(0) += root_size * (precision * mean).transpose();
  const Matrix coefficients = multiply(multiply(linear, root.transpose()) + noise, root);
  return {coefficients.row(0) / root_size,
          scatter_of(coefficients.bottomRows(coefficients.rows() - 1)),
          unexplained_ + (mixed_ - multiply(coefficients, factor_transposed_)).squaredNorm()};
}

CoefficientSums CurveCohort::draw(const Matrix& precision, const Vector& mean,
                                  double noise_variance, Rng& rng) const {
  Matrix noise = Matrix::Zero(mixed_.rows(), mean.size());
  for (int j = 0; j < noise.cols(); ++j) {
    const int diagonal = data_rows_ + j;
    rng.fill_normal(noise.col(j).data(), std::min<std::int64_t>(diagonal, noise.rows()));
    if (diagonal < noise.rows()) {
      noise(diagonal, j) = std::sqrt(2 * rng.gamma(0.5 * (count(curves_) - diagonal)));
    }
  }
  return sums_with_noise(precision, mean, noise_variance, noise);
}

CoefficientSums CurveCohort::expect(const Matrix& precision, const Vector& mean,
                                    double noise_variance) const {
  return sums_with_noise(precision, mean, noise_variance, Matrix::Zero(mixed_.rows(), mean.size()));
}

CoefficientMoments CurveCohort::moments(const Matrix& precision, const Vector& mean,
                                        double noise_variance) const {
  Matrix covariance = scatter_of(inverse_cholesky(precision + gram_ / noise_variance));
  Matrix means = multiply(loads_, covariance / noise_variance);
  const Vector shrinkage = covariance * (precision * mean);
  means.rowwise() += shrinkage.transpose();
  return {std::move(means), std::move(covariance)};
}

std::vector<CurveCohort> make_cohorts(const CurveData& data) {
  std::map<std::vector<int>, std::vector<int>> curves_by_points;
  for (int t = 0; t < data.values.rows(); ++t) {
    std::vector<int> points;
    for (int l = 0; l < data.values.cols(); ++l) {
      if (!std::isnan(data.values(t, l))) points.push_back(l);
    }
    if (points.empty()) throw Refusal("empty-curve", "curve " + data.names[t] + " has no values");
    curves_by_points[points].push_back(t);
  }
  const Matrix design = data.basis.evaluate(data.grid);
  std::vector<CurveCohort> cohorts;
  cohorts.reserve(curves_by_points.size());
  for (const auto& [points, curves] : curves_by_points) {
    cohorts.emplace_back(data.values, design, curves, points);
  }
  return cohorts;
}

}  // namespace blockggm
