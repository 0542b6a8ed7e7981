#pragma once

#include <vector>

#include "core/model/curves/spline_basis.hpp"
#include "core/rows/totals.hpp"

namespace blockggm {

/// Running means and covariances of spline coefficients, one curve a row. A curve's variance at a
/// point involves only splines that overlap, so only the covariances' first diagonals are kept.
class CurveMoments {
 public:
  /// Adds coefficients with these means and covariances. `diagonals[k](t, j)` is the covariance of
  /// coefficients j and j + k of curve t, for k below the splines' order.
  void add(const Matrix& means, const std::vector<Matrix>& diagonals, double weight);
  void merge(const CurveMoments& other) { add(other.means_, other.diagonals_, other.weight_); }

  /// The curves' means and standard deviations on `grid`, one curve a row.
  Matrix mean(const SplineBasis& basis, const std::vector<double>& grid) const;
  Matrix deviation(const SplineBasis& basis, const std::vector<double>& grid) const;

  void transfer(Archive& archive) {
    archive("weight", weight_)("means", means_)("diagonals", diagonals_);
  }

 private:
  double weight_ = 0;
  Matrix means_;
  std::vector<Matrix> diagonals_;
};

/// A chain's totals for CurveData::summarise().
struct CurveTotals {
  RunningMean noise;    ///< Of τ² and 1/τ².
  CurveMoments curves;  ///< Of each β_t, and in a last row of μ.

  /// From the saved totals of chains. One that is still in burn-in may have an empty record.
  static CurveTotals pooled(std::span<const Record> chains);
  void transfer(Archive& archive) { archive("noise", noise)("curves", curves); }
};

}  // namespace blockggm
