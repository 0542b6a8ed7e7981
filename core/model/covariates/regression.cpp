#include "core/model/covariates/regression.hpp"

#include "core/base/special.hpp"
#include "core/model/normal.hpp"
#include "core/model/problem.hpp"
#include "core/model/products.hpp"

namespace blockggm {

Regression::Regression(const Covariates& covariates, int variables)
    : basis_(&covariates.basis),
      mean_(Matrix::Zero(covariates.rank(), variables)),
      root_(Matrix::Identity(covariates.rank(), covariates.rank())) {}

Matrix Regression::fit(const Matrix& rows, const Vector& weights) {
  if (weights.size() == 0) {
    mean_ = multiply(basis_->transpose(), rows);
  } else {
    const Matrix weighted = (weights.asDiagonal() * *basis_).transpose();
    root_ = inverse_cholesky(multiply(weighted, *basis_));
    mean_ = multiply(scatter_of(root_), multiply(weighted, rows));
  }
  return rows - fitted();
}

Matrix Regression::fitted() const {
  return multiply(*basis_, mean_);
}

Matrix Regression::draw_fitted(const Matrix& precision, Rng& rng) const {
  const Matrix noise =
      multiply(standard_normals(mean_.rows(), mean_.cols(), rng), inverse_cholesky(precision));
  return multiply(*basis_, mean_ + multiply(root_.transpose(), noise));
}

void Regression::standardise(const Vector& factors) {
  mean_ *= factors.asDiagonal();
  mean_.row(0).setZero();
}

void EffectTotals::add(const Covariates& covariates, const Regression& law, const Vector& variances,
                       double weight) {
  const Matrix mean = multiply(covariates.to_effects, law.mean());
  const Vector spread =
      multiply(covariates.to_effects, law.root().transpose()).rowwise().squaredNorm();
  effects.add(mean, weight);
  squares.add(mean.cwiseAbs2() + spread.lazyProduct(variances.transpose()), weight);
}

void EffectTotals::merge(const EffectTotals& other) {
  effects.merge(other.effects);
  squares.merge(other.squares);
}

std::vector<LabelledArray> EffectTotals::summarise(const Problem& problem) const {
  const Covariates& covariates = problem.covariates.value();
  const Matrix mean = covariates.removed + effects.mean() * problem.scale.asDiagonal();
  const Matrix deviation = (squares.mean() - effects.mean().cwiseAbs2()).cwiseMax(0).cwiseSqrt();
  const Matrix margin = normal_quantile(0.975) * deviation * problem.scale.asDiagonal();
  const std::vector<Axis> axes{{"covariate", covariates.effects, {}},
                               variable_axis(problem.variables)};
  return {labelled("covariate_effect", axes, mean),
          labelled("covariate_effect_lower", axes, mean - margin),
          labelled("covariate_effect_upper", axes, mean + margin)};
}

}  // namespace blockggm
