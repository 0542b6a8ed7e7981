#pragma once

#include <memory>

#include "core/rows/noise.hpp"
#include "core/rows/row_model.hpp"

namespace blockggm {

/// Rows from a multivariate Student-t distribution, which docs/methods/rows.md describes:
///
///     y_i ~ Normal(μ, K⁻¹ / τ_i)      τ_i ~ Gamma(ν/2, rate ν/2)      ν − 1 ~ Gamma(2, rate 0.1)
///
/// An outlying row gets a small weight τ_i. Cells may be missing at random. The model's parameters
/// are `degrees_of_freedom`, which is ν, and `mean` (variable) if that is unknown.
struct StudentData {
  Matrix rows;  ///< Less `origin`, with NaN for a missing cell.
  /// The columns' medians if the mean is unknown, with a flat prior. Empty if it is zero, or if a
  /// mean term has the constant.
  Vector origin;

  static const RowModel kRowModel;
  static StudentData prepare(GatheredRows& rows, const Preparation& preparation, RowFrame& frame,
                             Findings& findings);

  std::unique_ptr<ObservationModel> make_model(const RowFrame& frame, Mean mean) const;
  double update_work(double p) const {
    return static_cast<double>(rows.rows()) * (200 + p * (5 + p / 10));
  }
  /// The posterior means of the parameters, and of each row's τ as `row_weight` (row).
  /// `scale_matrix_mean` is that of the rows' covariance where τ = 1.
  std::vector<LabelledArray> summarise(const RowFrame& frame, const ModelTotals& totals) const;
  void transfer(Archive& archive) { archive("rows", rows)("origin", origin); }
};

}  // namespace blockggm
