#include "core/model/gaussian/gaussian.hpp"

#include "core/base/linear_algebra.hpp"
#include "core/model/data_checks.hpp"
#include "core/model/scatter.hpp"

namespace blockggm {
namespace {

class GaussianModel final : public ObservationModel {
 public:
  explicit GaussianModel(const GaussianData& data) : data_(&data) {}

  double degrees() const override { return data_->degrees; }
  const Matrix& scatter() const override { return data_->scatter; }

 private:
  const GaussianData* data_;
};

void prepare_gaussian(GatheredRows& rows, const Preparation& preparation, Problem& problem,
                      Findings& findings) {
  if (problem.covariates) {
    if (rows.kept.hasNaN())
      check_collinearity(rows.complete, static_cast<double>(rows.kept.rows()), problem.variables,
                         findings);
    return set_adjusted_data(std::move(rows.kept), preparation, problem, findings);
  }
  if (rows.kept.rows() == 0) {
    return set_gaussian_data(rows.complete.data(preparation.center), preparation, problem,
                             findings);
  }
  IncompleteData data = make_incomplete_data(rows, preparation.center);
  const double n = data.complete_count + static_cast<double>(data.rows.rows());
  check_collinearity(rows.complete, n, problem.variables, findings);
  if (preparation.scale) problem.scale = standardise(data);
  check_prior_scale(problem, observed_variances(data), n, findings);
  problem.observations = std::move(data);
}

}  // namespace

const RowModel GaussianData::kRowModel{"gaussian", "Gaussian", "roughly normal columns",
                                       false,      false,      prepare_gaussian};

std::unique_ptr<ObservationModel> GaussianData::make_model(const Problem& /*problem*/) const {
  return std::make_unique<GaussianModel>(*this);
}

void set_gaussian_data(GaussianData data, const Preparation& preparation, Problem& problem,
                       Findings& findings) {
  if (!preparation.is_lenient) validate_variances(data, problem.variables);
  check_collinearity(data, problem.variables, findings);
  if (preparation.scale) problem.scale = standardise(data);
  check_prior_scale(problem, data.scatter.diagonal() / data.degrees, data.degrees, findings);
  if (!is_positive_definite(problem.inverse_scale + data.scatter)) {
    const Refusal refusal(
        "singular-data",
        "the data are singular and so large beside the prior's D that D + U is not "
        "positive definite",
        "scale the data, or give a larger `inverse-scale`");
    if (!preparation.is_lenient) throw Refusal(refusal);
    findings.push_back(refusal.finding());
  }
  problem.observations = std::move(data);
}

}  // namespace blockggm
