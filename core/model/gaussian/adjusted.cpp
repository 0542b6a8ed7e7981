#include "core/model/gaussian/adjusted.hpp"

#include "core/model/covariates/regression.hpp"
#include "core/model/data_checks.hpp"
#include "core/model/normal.hpp"
#include "core/model/products.hpp"

namespace blockggm {
namespace {

// Missing cells are drawn afresh at each update, given the coefficients, so they are not state.
class AdjustedModel final : public ObservationModel {
 public:
  AdjustedModel(const Matrix& rows, const Covariates& covariates)
      : gaps_(find_gaps(rows)),
        rows_(rows.array().isNaN().select(0, rows)),
        regression_(covariates, static_cast<int>(rows.cols())),
        scatter_(scatter_of(regression_.fit(rows_))) {}

  double degrees() const override {
    return static_cast<double>(rows_.rows() - regression_.mean().rows());
  }
  const Matrix& scatter() const override { return scatter_; }
  const Regression* regression() const override { return &regression_; }

  bool update(const Matrix& precision, Rng& rng, int /*threads*/) override {
    const Matrix means = regression_.draw_fitted(precision, rng);
    NormalSampler sampler;
    Vector deviations;
    for (const auto& [i, cells] : gaps_) {
      deviations = rows_.row(i) - means.row(i);
      sampler.complete(precision, cells, deviations, rng);
      for (const int j : cells) rows_(i, j) = means(i, j) + deviations[j];
    }
    scatter_ = scatter_of(regression_.fit(rows_));
    return true;
  }

  void transfer(Archive& archive) override {
    archive("regression", regression_)("scatter", scatter_);
  }

 private:
  Gaps gaps_;
  Matrix rows_;
  Regression regression_;
  Matrix scatter_;
};

}  // namespace

std::unique_ptr<ObservationModel> AdjustedData::make_model(const Problem& problem) const {
  return std::make_unique<AdjustedModel>(rows, problem.covariates.value());
}

std::vector<LabelledArray> AdjustedData::summarise(const Problem& problem,
                                                   std::span<const Record> /*totals*/) const {
  return {labelled("missing_cells", {variable_axis(problem.variables)},
                   rows.array().isNaN().cast<double>().colwise().sum().transpose())};
}

GaussianData residual_scatter(Matrix rows, Problem& problem) {
  remove_effects(rows, false, problem);
  Covariates& covariates = problem.covariates.value();
  covariates.basis = Matrix();
  return {scatter_of(rows), static_cast<double>(rows.rows() - covariates.rank())};
}

void set_adjusted_data(Matrix rows, const Preparation& preparation, Problem& problem,
                       Findings& findings) {
  if (!rows.hasNaN()) {
    return set_gaussian_data(residual_scatter(std::move(rows), problem), preparation, problem,
                             findings);
  }
  remove_effects(rows, false, problem);
  const int rank = problem.covariates.value().rank();
  const auto is_missing = rows.array().isNaN();
  const Eigen::ArrayXd degrees = (!is_missing).cast<double>().colwise().sum() - rank;
  Vector variances =
      is_missing.select(0, rows).colwise().squaredNorm().transpose().array() / degrees;
  if (preparation.scale) {
    problem.scale = variances.cwiseSqrt();
    rows *= problem.scale.cwiseInverse().asDiagonal();
    variances.setOnes();
  }
  check_prior_scale(problem, variances, static_cast<double>(rows.rows() - rank), findings);
  problem.observations = AdjustedData{std::move(rows)};
}

}  // namespace blockggm
