#include "core/analysis/nearest_correlation.hpp"

#include "core/rows/scatter.hpp"
#include "core/rows/spectrum.hpp"

namespace blockggm {

Matrix nearest_correlation(const Matrix& symmetric) {
  constexpr double kLeastEigenvalue = 1e-6;
  constexpr int kMostProjections = 500;
  const int p = static_cast<int>(symmetric.rows());
  Matrix unit = symmetric;
  Matrix correction = Matrix::Zero(unit.rows(), unit.cols());  // Dykstra's.
  Matrix definite;
  for (int projection = 0; projection < kMostProjections; ++projection) {
    const Matrix start = unit - correction;
    const auto [values, axes] = leading_axes(start, p);
    correction.setZero();
    for (int k = p - 1; k >= 0 && values[k] < kLeastEigenvalue; --k) {
      const Vector axis = axes.col(k);
      correction += (kLeastEigenvalue - values[k]) * axis.lazyProduct(axis.transpose());
    }
    definite = start + correction;
    if ((definite.diagonal().array() - 1).abs().maxCoeff() < 1e-9) break;
    unit = definite;
    unit.diagonal().setOnes();
  }
  return to_correlation(definite);
}

}  // namespace blockggm
