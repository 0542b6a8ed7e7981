#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/graph/partition.hpp"
#include "core/model/curves/spline_basis.hpp"
#include "core/rows/observation_model.hpp"
#include "core/rows/row_model.hpp"

namespace blockggm {

/// μ ~ Normal(0, mean_variance · I) and τ² ~ Inverse-Gamma(noise_shape, noise_rate).
struct CurvePriors {
  double mean_variance = 100;
  double noise_shape = 10;
  double noise_rate = 0.001;

  void transfer(Archive& archive) {
    archive("mean_variance", mean_variance)("noise_shape", noise_shape)("noise_rate", noise_rate);
  }
};

/// Curves y_t ~ Normal(Ω β_t, τ² I) with spline coefficients β_t ~ Normal(μ, K⁻¹). The problem's
/// variables are the coefficients.
struct CurveData {
  Matrix values;                   ///< One curve a row, with NaN for a missing value.
  std::vector<double> grid;        ///< For each column. In any order, and points may repeat.
  std::vector<std::string> names;  ///< Of the curves.
  SplineBasis basis;
  CurvePriors priors;

  /// The Gibbs sampler for every β_t, μ and τ². Its parameters are `noise_variance` and
  /// `coefficient_mean` (variable). Throws Refusal if the priors are out of range.
  std::unique_ptr<ObservationModel> make_model(const RowFrame& frame) const;
  double update_work(double p) const {
    return static_cast<double>(values.rows()) * p * (10 + p / 10);
  }
  /// Posterior summaries. The axis `curve` has labels, and `grid_point` has the grid as its values,
  /// in the data's order, which need not increase. Bands are pointwise 95% intervals: the posterior
  /// mean ± 1.96 posterior standard deviations.
  ///
  ///     noise_variance, noise_precision                  scalars: the means of τ² and 1/τ²
  ///     curve_mean, curve_lower, curve_upper             (curve, grid_point): Ω β_t
  ///     curve_data                                       (curve, grid_point): NaN where missing
  ///     mean_curve, mean_curve_lower, mean_curve_upper   (grid_point): Ω μ
  ///     grid_group                                       (grid_point): its band's group, from 0
  std::vector<LabelledArray> summarise(const Partition& groups,
                                       std::span<const Record> totals) const;
  void transfer(Archive& archive) {
    archive("values", values)("grid", grid)("names", names)("basis", basis)("priors", priors);
  }
};

/// Curves named 1, 2, ..., with a basis over the range of `grid` and the default priors. Throws
/// Refusal if the grid does not suit the values or the basis is impossible.
CurveData make_curve_data(Matrix values, std::vector<double> grid, int basis_size, int order);

/// Remarks on the curves of a problem, and warns where its priors do not suit their units.
void check_curves(const RowFrame& frame, const CurveData& data, Findings& findings);

/// Whether the columns of `values` look more like curves than its rows do.
bool looks_transposed(const Matrix& values);

}  // namespace blockggm
