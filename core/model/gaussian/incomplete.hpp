#pragma once

#include <memory>
#include <vector>

#include "core/model/gaussian/gaussian.hpp"

namespace blockggm {

/// Gaussian rows with no regressors of their own, and with cells missing at random. The complete
/// rows are reduced to their sufficient statistics, so a reader needs to keep only the others. The
/// model draws the mean, and then each row's missing cells jointly. Its parameter is `mean`
/// (variable), if that is unknown.
struct IncompleteData {
  double complete_count = 0;
  Vector complete_mean;     ///< Zeros if no row is complete.
  Matrix complete_scatter;  ///< About `complete_mean`.
  Matrix rows;              ///< The incomplete rows, one a row, with NaN for a missing cell.
  /// Whether the mean is unknown, with a flat prior, which costs one degree of freedom as centring
  /// does. Otherwise it is zero.
  bool centred = true;

  void divide(const Vector& scale);

  std::unique_ptr<ObservationModel> make_model(const RowFrame& frame, Mean mean) const;
  double update_work(double p) const {
    return static_cast<double>(rows.rows()) * p * (20 + p / 10);
  }
  /// `covariance_mean`, `missing_cells` (variable), and the posterior `mean` in the data's units if
  /// it is unknown.
  std::vector<LabelledArray> summarise(const RowFrame& frame, const ModelTotals& totals) const;
  void transfer(Archive& archive) {
    archive("complete_count", complete_count)("complete_mean", complete_mean);
    archive("complete_scatter", complete_scatter)("rows", rows)("centred", centred);
  }
};

IncompleteData make_incomplete_data(GatheredRows& rows, bool centred);

/// Of each column's observed cells, about zero unless `data.centred`.
Vector observed_variances(const IncompleteData& data);

}  // namespace blockggm
