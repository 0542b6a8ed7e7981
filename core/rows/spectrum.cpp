#include "core/rows/spectrum.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>

#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"

namespace blockggm {

Spectrum leading_axes(const Matrix& symmetric, int size) {
  constexpr int kLargestExact = 400;
  constexpr int kRounds = 30;
  const auto p = symmetric.rows();
  const int width = size + 10;
  if (p <= kLargestExact || 8 * width > p) {
    const Eigen::SelfAdjointEigenSolver<Matrix> all(symmetric);
    return {all.eigenvalues().tail(size).reverse(),
            all.eigenvectors().rightCols(size).rowwise().reverse()};
  }
  Rng rng;
  Matrix basis = standard_normals(p, width, rng);
  for (int round = 0; round < kRounds; ++round)
    basis = Eigen::HouseholderQR<Matrix>(multiply(symmetric, basis)).householderQ() *
            Matrix::Identity(p, width);
  const Eigen::SelfAdjointEigenSolver<Matrix> inner(
      multiply(basis.transpose(), multiply(symmetric, basis)));
  return {inner.eigenvalues().tail(size).reverse(),
          multiply(basis, inner.eigenvectors().rightCols(size).rowwise().reverse())};
}

double remaining_variance(const Spectrum& spectrum, int leading) {
  const auto p = static_cast<double>(spectrum.axes.rows());
  return std::max((p - spectrum.values.head(leading).sum()) / (p - leading), 1e-6);
}

int count_spikes(const Spectrum& spectrum, double rows) {
  const double edge = std::pow(1 + std::sqrt(static_cast<double>(spectrum.axes.rows()) / rows), 2);
  int found = 0;
  while (found < spectrum.values.size() && found < rows / 4 &&
         spectrum.values[found] > edge * remaining_variance(spectrum, found))
    ++found;
  return found;
}

LeadingComponents::LeadingComponents(const Matrix& correlation, Matrix axes)
    : correlation_(&correlation),
      axes_(std::move(axes)),
      covariances_(multiply(correlation, axes_)) {}

Matrix LeadingComponents::without(int j) const {
  if (axes_.cols() == 0) return axes_;
  const Matrix cross = covariances_ - multiply(correlation_->col(j), axes_.row(j));
  Matrix own =
      multiply(axes_.transpose(), cross) - multiply(axes_.row(j).transpose(), cross.row(j));
  own.diagonal().array() += 1e-8;
  return multiply(cross, inverse_cholesky(own).transpose());
}

Matrix rows_with_scatter(const Matrix& scatter, double most) {
  Matrix columns = Matrix::Zero(scatter.rows(), scatter.cols());
  Vector left = scatter.diagonal();
  int size = 0;
  for (int pivot = 0; size < scatter.cols() && size + 1 <= most; ++size) {
    const Vector shares =
        (scatter.diagonal().array() > 0).select(left.cwiseQuotient(scatter.diagonal()), 0);
    if (!(shares.maxCoeff(&pivot) > 1e-10)) break;
    Vector column = scatter.col(pivot);
    for (int k = 0; k < size; ++k) column -= columns(pivot, k) * columns.col(k);
    columns.col(size) = column / std::sqrt(left[pivot]);
    left -= columns.col(size).cwiseAbs2();
  }
  return columns.leftCols(size).transpose();
}

}  // namespace blockggm
