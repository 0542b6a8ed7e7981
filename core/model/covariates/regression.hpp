#pragma once

#include "core/base/random.hpp"
#include "core/model/covariates/covariates.hpp"
#include "core/model/summaries.hpp"

namespace blockggm {

/// The law of the coefficients C of Covariates, given complete rows and K. Row i has the precision
/// τ_i K. With Q the basis and T = diag(τ), C is matrix normal about (Qᵀ T Q)⁻¹ Qᵀ T Y, with the
/// covariance (Qᵀ T Q)⁻¹ among its rows and K⁻¹ among its columns.
class Regression {
 public:
  /// As for rows that are residuals already, with τ = 1. `covariates` must outlive it.
  Regression(const Covariates& covariates, int variables);

  /// Takes the law given these rows, and returns their residuals about its mean. No `weights` mean
  /// τ = 1.
  Matrix fit(const Matrix& rows, const Vector& weights = {});
  /// Q times the mean of C.
  Matrix fitted() const;
  /// Q times a draw of C.
  Matrix draw_fitted(const Matrix& precision, Rng& rng) const;
  /// For rows whose columns were multiplied by `factors`, and moved so that their means are zero.
  void standardise(const Vector& factors);

  const Matrix& mean() const { return mean_; }
  /// F with Fᵀ F = (Qᵀ T Q)⁻¹.
  const Matrix& root() const { return root_; }

  void transfer(Archive& archive) { archive("mean", mean_)("root", root_); }

 private:
  const Matrix* basis_;
  Matrix mean_;
  Matrix root_;
};

/// The posterior moments of the covariates' effects, from their law at each iteration.
struct EffectTotals {
  RunningMean effects;  ///< On the sampler's scale, and less Covariates::removed.
  RunningMean squares;

  /// `variances` is the diagonal of K⁻¹.
  void add(const Covariates& covariates, const Regression& law, const Vector& variances,
           double weight);
  void merge(const EffectTotals& other);
  /// `covariate_effect` (covariate, variable), with `_lower` and `_upper`: the mean, and 1.96
  /// standard deviations on either side of it, in the data's units.
  std::vector<LabelledArray> summarise(const Problem& problem) const;

  void transfer(Archive& archive) { archive("effects", effects)("squares", squares); }
};

}  // namespace blockggm
