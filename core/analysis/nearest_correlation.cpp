#include "core/analysis/nearest_correlation.hpp"

#include <Eigen/Eigenvalues>

#include "core/rows/scatter.hpp"

namespace blockggm {

Matrix nearest_correlation(const Matrix& symmetric) {
  constexpr double kLeastEigenvalue = 1e-6;
  constexpr int kMostProjections = 500;
  Matrix unit = symmetric;
  Matrix correction = Matrix::Zero(unit.rows(), unit.cols());  // Dykstra's.
  Matrix definite;
  for (int projection = 0; projection < kMostProjections; ++projection) {
    const Matrix start = unit - correction;
    const Eigen::SelfAdjointEigenSolver<Matrix> spectrum(start);
    correction.setZero();
    for (int k = 0; k < start.rows() && spectrum.eigenvalues()[k] < kLeastEigenvalue; ++k) {
      const Vector axis = spectrum.eigenvectors().col(k);
      correction +=
          (kLeastEigenvalue - spectrum.eigenvalues()[k]) * axis.lazyProduct(axis.transpose());
    }
    definite = start + correction;
    if ((definite.diagonal().array() - 1).abs().maxCoeff() < 1e-9) break;
    unit = definite;
    unit.diagonal().setOnes();
  }
  return to_correlation(definite);
}

}  // namespace blockggm
