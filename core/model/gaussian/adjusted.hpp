#pragma once

#include "core/model/gaussian/gaussian.hpp"

namespace blockggm {

/// Gaussian rows with covariates, and with cells missing at random. The model draws the
/// coefficients, and then each row's missing cells jointly.
struct AdjustedData {
  Matrix rows;  ///< After remove_effects(), with NaN for a missing cell.

  std::unique_ptr<ObservationModel> make_model(const Problem& problem) const;
  double update_work(double p) const {
    return static_cast<double>(rows.rows()) * p * (20 + p / 10);
  }
  /// `missing_cells` (variable).
  std::vector<LabelledArray> summarise(const Problem& problem,
                                       std::span<const Record> totals) const;
  void transfer(Archive& archive) { archive("rows", rows); }
};

/// The scatter of the residuals of complete `rows`, for a problem that has covariates.
GaussianData residual_scatter(Matrix rows, Problem& problem);

/// Sets the observations and the scale of such a problem, from rows that may have missing cells.
void set_adjusted_data(Matrix rows, const Preparation& preparation, Problem& problem,
                       Findings& findings);

}  // namespace blockggm
