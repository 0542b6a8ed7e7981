#include "core/posterior/densities.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "core/base/linear_algebra.hpp"
#include "core/base/special.hpp"
#include "core/kernel/products.hpp"

namespace blockggm {
namespace {

std::vector<int> gaps_of_row(const Matrix& rows, Eigen::Index row) {
  std::vector<int> gaps;
  for (int j = 0; j < rows.cols(); ++j) {
    if (std::isnan(rows(row, j))) gaps.push_back(j);
  }
  return gaps;
}

/// With zeros in the missing cells.
Matrix deviations_from(const Matrix& rows, const Vector& mean) {
  return rows.array().isNaN().select(0, rows.rowwise() - mean.transpose());
}

/// From the number of cells, the log determinant of their precision and their squared distance.
double elliptical_log_density(double cells, double log_precision, double distance,
                              std::optional<double> degrees) {
  if (!degrees) return (log_precision - distance - cells * std::log(2 * std::numbers::pi)) / 2;
  const double nu = *degrees;
  return log_gamma((nu + cells) / 2) - log_gamma(nu / 2) +
         (log_precision - cells * std::log(nu * std::numbers::pi) -
          (nu + cells) * std::log1p(distance / nu)) /
             2;
}

}  // namespace

// The observed cells o have the precision K_oo − K_om K_mm⁻¹ K_mo, whose determinant is |K| /
// |K_mm|.
Vector row_log_densities(const Matrix& rows, const RowLaw& law) {
  const Matrix deviations = deviations_from(rows, law.mean);
  const Matrix pulls = multiply(deviations, law.precision);
  const Vector distances = pulls.cwiseProduct(deviations).rowwise().sum();
  const double whole = log_determinant(law.precision);
  Vector densities(rows.rows());
  for (Eigen::Index i = 0; i < rows.rows(); ++i) {
    const std::vector<int> gaps = gaps_of_row(rows, i);
    double log_precision = whole;
    double distance = distances[i];
    if (!gaps.empty()) {
      const Matrix missing = law.precision(gaps, gaps);
      const Vector pull = pulls.row(i)(gaps);
      log_precision -= log_determinant(missing);
      distance -= pull.dot(solve(missing, pull).col(0));
    }
    densities[i] = elliptical_log_density(static_cast<double>(rows.cols() - count(gaps)),
                                          log_precision, distance, law.degrees_of_freedom);
  }
  return densities;
}

// By Woodbury's identity, with M = K + ΩᵀΩ / τ² over the observed points.
Vector curve_log_densities(const Matrix& curves, const Matrix& splines, const RowLaw& coefficients,
                           double noise_variance) {
  const Matrix& precision = coefficients.precision;
  const Matrix deviations = deviations_from(curves, multiply(splines, coefficients.mean));
  const Matrix pulls = multiply(deviations, splines).transpose() / noise_variance;
  const Matrix complete = precision + scatter_of(splines) / noise_variance;
  const Matrix complete_fits = solve(complete, pulls);
  const double log_complete = log_determinant(complete);
  const double log_prior = log_determinant(precision);
  Vector densities(curves.rows());
  for (Eigen::Index i = 0; i < curves.rows(); ++i) {
    const std::vector<int> gaps = gaps_of_row(curves, i);
    double log_posterior = log_complete;
    Vector fit = complete_fits.col(i);
    if (!gaps.empty()) {
      Matrix seen = splines;
      for (const int point : gaps) seen.row(point).setZero();
      const Matrix own = precision + scatter_of(seen) / noise_variance;
      log_posterior = log_determinant(own);
      fit = solve(own, pulls.col(i));
    }
    const auto points = static_cast<double>(curves.cols() - count(gaps));
    densities[i] = elliptical_log_density(
        points, log_prior - log_posterior - points * std::log(noise_variance),
        deviations.row(i).squaredNorm() / noise_variance - fit.dot(pulls.col(i)), std::nullopt);
  }
  return densities;
}

}  // namespace blockggm
