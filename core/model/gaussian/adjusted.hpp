#pragma once

#include "core/model/gaussian/gaussian.hpp"

namespace blockggm {

/// Gaussian rows that have mean terms, and cells missing at random. The model draws the mean, and
/// then each row's missing cells jointly.
struct AdjustedData {
  Matrix rows;                    ///< Less a first fit of the mean, with NaN for a missing cell.
  std::optional<double> blank{};  ///< So many further rows are zero, with all their regressors.

  void divide(const Vector& scale) { rows *= scale.cwiseInverse().asDiagonal(); }

  std::unique_ptr<ObservationModel> make_model(const RowFrame& frame, Mean mean) const;
  double update_work(double p) const {
    return static_cast<double>(rows.rows()) * p * (20 + p / 10);
  }
  /// `covariance_mean`, and `missing_cells` (variable).
  std::vector<LabelledArray> summarise(const RowFrame& frame, const ModelTotals& totals) const;
  void transfer(Archive& archive) { archive("rows", rows).if_set("blank", blank); }
};

/// The model of such `rows`, and of further complete ones that have been `summed`, whose regressors
/// are zero. Any rows with that scatter matrix serve for those, so their number costs nothing.
std::unique_ptr<ObservationModel> make_adjusted_model(Matrix rows, const Scatter& summed,
                                                      Mean mean);

/// Of each column's observed cells, which are the residuals of a fit of `fitted` coefficients.
Vector residual_variances(const Matrix& rows, int fitted);

}  // namespace blockggm
