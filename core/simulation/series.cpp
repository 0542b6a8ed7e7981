#include "core/simulation/series.hpp"

#include <cmath>
#include <numbers>

#include "core/base/linear_algebra.hpp"
#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {
namespace {

constexpr int kDoublings = 7;

/// The norm of B^128 bounds its largest root.
bool dies_away(Matrix lags) {
  for (int k = 0; k < kDoublings; ++k) lags = multiply(lags, lags);
  return lags.norm() < std::pow(0.9, 1 << kDoublings);
}

}  // namespace

Matrix draw_true_lags(const Scenario& scenario, const Vector& variances, Rng rng) {
  const Partition groups =
      Partition::from_labels(Partition::from_sizes(scenario.group_sizes).labels(), true);
  const int p = groups.variables();
  Matrix lags = Matrix::Zero(p, p);
  for (int block = 0; block < count(groups.blocks()); ++block) {
    if (!rng.bernoulli(scenario.series.value().arrows.value())) continue;
    groups.for_each_edge(block, [&](int from, int to) {
      const double size = 0.15 * (1 + rng.uniform());
      if (!rng.bernoulli(scenario.edge_removal)) lags(from, to) = rng.bernoulli(0.5) ? size : -size;
    });
  }
  Vector own(p);
  for (double& size : own) size = 0.2 + 0.3 * rng.uniform();
  for (lags.diagonal() = own; !dies_away(lags); lags.diagonal() = own) lags *= 0.9;
  const Vector deviations = variances.cwiseSqrt();
  return deviations.cwiseInverse().asDiagonal() * lags * deviations.asDiagonal();
}

Matrix carry_forward(Matrix& rows, const Matrix& lags, const Matrix& covariance,
                     const Vector& times, Rng rng) {
  Matrix stationary = covariance;
  Matrix power = lags;
  for (int k = 0; k < kDoublings; ++k) {
    stationary += multiply(power.transpose(), multiply(stationary, power));
    power = multiply(power, power);
  }
  const Matrix root = cholesky(stationary).transpose();
  for (int i = 0; i < rows.rows(); ++i) {
    const Matrix before = times[i] > 1 ? Matrix(rows.row(i - 1))
                                       : multiply(standard_normals(1, rows.cols(), rng), root);
    rows.row(i) += multiply(before, lags);
  }
  return stationary;
}

Matrix band_passed(const Eigen::Ref<const Matrix>& rows, double low, double high) {
  Matrix passed = Matrix::Zero(rows.rows() - 2 * kFilterReach, rows.cols());
  double squares = 0;
  for (int k = -kFilterReach; k <= kFilterReach; ++k) {
    const double angle = 2 * std::numbers::pi * k;
    const double ideal =
        k == 0 ? high - low : (std::sin(high * angle) - std::sin(low * angle)) / angle;
    const double weight = ideal * std::pow(std::cos(angle / (4 * kFilterReach + 4)), 2);
    passed += weight * rows.middleRows(k + kFilterReach, passed.rows());
    squares += weight * weight;
  }
  return passed / std::sqrt(squares);
}

}  // namespace blockggm
