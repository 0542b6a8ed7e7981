#pragma once

#include <vector>

#include "core/model/curves/curves.hpp"

namespace blockggm {

/// What the steps for μ, τ² and K need of a set of curves' coefficients.
struct CoefficientSums {
  Vector mean;
  Matrix scatter;       ///< About `mean`.
  double residual = 0;  ///< Σ_t ‖y_t − Ω β_t‖².
};

/// The distribution of a set of curves' coefficients given μ, τ² and K.
struct CoefficientMoments {
  Matrix means;       ///< One curve a row.
  Matrix covariance;  ///< The same for each.
};

/// The curves that are observed at the same points, which is all of them unless values are
/// missing. Given the rest, their coefficients are independent with one precision matrix:
///
///     β_t ~ Normal(P⁻¹ (Ωᵀ y_t / τ² + K μ), P⁻¹),    P = K + Ωᵀ Ω / τ².
///
/// An orthogonal mix of the curves keeps that form. The cohort uses one that puts all the data in
/// at most p + 1 rows. The other rows are pure noise, whose scatter is Wishart and is drawn as
/// Bartlett's p rows. So a draw of every β_t costs O(p³), whatever the number of curves.
class CurveCohort {
 public:
  /// `design` is Ω on the whole grid.
  CurveCohort(const Matrix& values, const Matrix& design, std::vector<int> curves,
              const std::vector<int>& points);

  const std::vector<int>& curves() const { return curves_; }

  CoefficientSums draw(const Matrix& precision, const Vector& mean, double noise_variance,
                       Rng& rng) const;
  CoefficientMoments moments(const Matrix& precision, const Vector& mean,
                             double noise_variance) const;
  /// The sums over the conditional means, with no noise added.
  CoefficientSums expect(const Matrix& precision, const Vector& mean, double noise_variance) const;

 private:
  CoefficientSums sums_with_noise(const Matrix& precision, const Vector& mean,
                                  double noise_variance, const Matrix& noise) const;

  std::vector<int> curves_;
  // With Ω = Q F and w_t = Qᵀ y_t, ‖y_t − Ω β‖² is ‖w_t − F β‖² plus a constant.
  Matrix factor_transposed_;  // Fᵀ.
  Matrix gram_;               // Ωᵀ Ω.
  double unexplained_ = 0;    // The sum of those constants.
  Matrix loads_;              // Ωᵀ y_t, one a row.
  int data_rows_ = 0;
  Matrix mixed_;  // The mixed w_t: √T times their mean, the other data rows, then rows of zeros.
  Matrix mixed_loads_;
};

/// The cohorts of `data`, in a fixed order.
std::vector<CurveCohort> make_cohorts(const CurveData& data);

}  // namespace blockggm
