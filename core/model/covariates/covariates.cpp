#include "core/model/covariates/covariates.hpp"

#include "core/base/special.hpp"
#include "core/kernel/products.hpp"

namespace blockggm {
namespace {

/// The variance of each effect over that of the noise, under a law like Regression's, in which the
/// basis starts at the column `first`.
Vector effect_spreads(const Covariates& covariates, int first, const Matrix& root,
                      const Matrix& level_means, const Vector& level_sizes) {
  const Matrix own =
      Matrix::Identity(root.cols(), root.cols()).middleRows(first, covariates.to_effects.cols());
  Vector spreads =
      multiply(covariates.effects_of(own, -level_means), root.transpose()).rowwise().squaredNorm();
  if (const auto& absorbed = covariates.absorbed) {
    spreads.segment(absorbed->first_effect, absorbed->effects()).array() +=
        level_sizes.tail(absorbed->effects()).array().inverse() +
        (absorbed->has_constant ? 1 / level_sizes[0] : 0);
  }
  return spreads;
}

// The totals are of the effects and their squares, on the sampler's scale and less `removed`.
class CovariateTerm final : public MeanTerm {
 public:
  explicit CovariateTerm(const Covariates& covariates)
      : covariates_(&covariates), columns_(covariates.to_effects.cols()) {
    if (!is_reduced()) return;
    const Levels levels = covariates.levels();
    spreads_ = effect_spreads(covariates, 0, Matrix::Identity(columns_, columns_),
                              Matrix::Zero(levels.size, columns_), levels.sizes());
    mean_.setZero(covariates.removed.rows(), covariates.removed.cols());
  }

  Regressors regressors() const override {
    if (is_reduced()) return {};
    return {covariates_->basis, Vector::Zero(columns_), covariates_->levels()};
  }

  void accumulate(const TermState& state, double weight, ModelTotals& totals) override {
    if (const Regression& law = state.law; !is_reduced()) {
      mean_ = covariates_->effects_of(law.coefficients().middleRows(state.first, columns_),
                                      law.coefficients().bottomRows(law.level_sizes().size()));
      spreads_ = effect_spreads(*covariates_, state.first, law.root(), law.level_means(),
                                law.level_sizes());
    }
    // Reduced rows have lost the part of any hidden term that lies along the covariates.
    Vector variances = state.noise_covariance.diagonal();
    if (is_reduced()) variances = state.row_covariance.diagonal();
    squares_ = mean_.cwiseAbs2() + spreads_.lazyProduct(variances.transpose());
    totals.add("effects", mean_, weight);
    totals.add("squares", squares_, weight);
  }

 private:
  bool is_reduced() const { return covariates_->basis.rows() == 0; }

  const Covariates* covariates_;
  Eigen::Index columns_;
  Matrix mean_;
  Vector spreads_;
  Matrix squares_;
};

}  // namespace

Matrix Covariates::Absorbed::contrasts(const Matrix& by_level) const {
  if (!has_constant) return by_level;
  return by_level.bottomRows(effects()).rowwise() - by_level.row(0);
}

Matrix Covariates::effects_of(const Matrix& of_basis, const Matrix& of_levels) const {
  Matrix result = multiply(to_effects, of_basis);
  if (absorbed)
    result.middleRows(absorbed->first_effect, absorbed->effects()) +=
        absorbed->contrasts(of_levels);
  return result;
}

std::unique_ptr<MeanTerm> Covariates::make_term(const RowFrame& /*frame*/) const {
  return std::make_unique<CovariateTerm>(*this);
}

std::vector<LabelledArray> Covariates::summarise(const RowFrame& frame,
                                                 const ModelTotals& totals) const {
  const Matrix shift = totals.mean("effects");
  if (shift.size() == 0) return {};
  const Matrix mean = removed + shift * frame.scale.asDiagonal();
  const Matrix deviation = (totals.mean("squares") - shift.cwiseAbs2()).cwiseMax(0).cwiseSqrt();
  const Matrix margin = normal_quantile(0.975) * deviation * frame.scale.asDiagonal();
  const std::vector<Axis> axes{{"covariate", effects, {}}, variable_axis(frame.variables)};
  return {labelled("covariate_effect", axes, mean),
          labelled("covariate_effect_lower", axes, mean - margin),
          labelled("covariate_effect_upper", axes, mean + margin)};
}

}  // namespace blockggm
