#include "core/model/gaussian/gaussian.hpp"

#include "core/base/linear_algebra.hpp"
#include "core/base/words.hpp"
#include "core/kernel/products.hpp"
#include "core/model/gaussian/adjusted.hpp"
#include "core/model/gaussian/incomplete.hpp"
#include "core/rows/data_checks.hpp"

namespace blockggm {
namespace {

class GaussianModel final : public Noise {
 public:
  GaussianModel(const GaussianData& data, Mean mean) : Noise(std::move(mean)), data_(&data) {}

  double degrees() const override { return data_->degrees; }
  const Matrix& scatter() const override { return data_->scatter; }
  void transfer(Archive& /*archive*/) override {}

 private:
  const GaussianData* data_;
};

}  // namespace

const RowModel GaussianData::kRowModel{"gaussian", "Gaussian", "roughly normal columns", false,
                                       false};

std::variant<GaussianData, IncompleteData, AdjustedData> GaussianData::prepare(
    GatheredRows& rows, const Preparation& preparation, RowFrame& frame, Findings& findings) {
  if (!rows.kept.hasNaN())
    return prepare_scatter(reduce(rows, preparation.center), preparation, frame, findings);
  const auto n =
      static_cast<double>(rows.kept.rows() + (rows.fitted > 0 ? 0 : rows.complete.rows()));
  check_collinearity(rows.complete, n, preparation.rounding, frame.variables, findings);
  const auto scaled = [&](auto data, Vector variances) {
    if (preparation.scale) {
      data.divide(frame.scale = variances.cwiseSqrt());
      variances.setOnes();
    }
    check_prior_scale(frame, variances, n - rows.fitted, findings, !preparation.scale);
    return data;
  };
  if (rows.fitted > 0) {
    Vector variances = residual_variances(rows.kept, rows.fitted);
    return scaled(AdjustedData{std::move(rows.kept)}, std::move(variances));
  }
  IncompleteData data = make_incomplete_data(rows, preparation.center);
  Vector variances = observed_variances(data);
  for (int j = 0; preparation.scale && j < variances.size(); ++j) {
    if (variances[j] > 0) continue;
    throw Refusal("constant-column", "column " + in_quotes(frame.variables[j]) + " does not vary");
  }
  return scaled(std::move(data), std::move(variances));
}

std::unique_ptr<ObservationModel> GaussianData::make_model(const RowFrame& /*frame*/,
                                                           Mean mean) const {
  if (mean.most_hidden() > 0)
    return make_adjusted_model(Matrix(0, scatter.cols()), *this, std::move(mean));
  return std::make_unique<GaussianModel>(*this, std::move(mean));
}

Scatter reduce(GatheredRows& rows, bool centred) {
  if (rows.fitted == 0) return rows.complete.data(centred);
  return {scatter_of(rows.kept), static_cast<double>(rows.kept.rows() - rows.fitted)};
}

GaussianData prepare_scatter(Scatter data, const Preparation& preparation, RowFrame& frame,
                             Findings& findings) {
  if (!preparation.is_lenient) validate_variances(data, frame.variables);
  check_collinearity(data, preparation.rounding, frame.variables, findings);
  if (preparation.scale) frame.scale = standardise(data);
  check_prior_scale(frame, data.scatter.diagonal() / data.degrees, data.degrees, findings,
                    !preparation.scale);
  if (!is_positive_definite(frame.inverse_scale + data.scatter)) {
    const Refusal refusal(
        "singular-data",
        "the data are singular and so large beside the prior's D that D + U is not "
        "positive definite",
        "scale the data, or give a larger `inverse-scale`");
    if (!preparation.is_lenient) throw Refusal(refusal);
    findings.push_back(refusal.finding());
  }
  return {std::move(data)};
}

}  // namespace blockggm
