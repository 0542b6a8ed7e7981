#include "core/kernel/dense.hpp"

#include <cmath>
#include <utility>

namespace blockggm {

double sum_of_logs(const double* first, const double* last) {
  double sum = 0;
  double product = 1;
  for (; first != last; ++first) {
    product *= *first;
    if (product > 1e100 || product < 1e-100) sum += std::log(std::exchange(product, 1));
  }
  return sum + std::log(product);
}

PaddedMatrix& Factorisation::input(int n) {
  factor_.reshape(n, n);
  factor_.clear();
  reciprocals_.resize(n);
  return factor_;
}

bool Factorisation::factor() {
  return kernels().cholesky(factor_.data(), factor_.stride(), factor_.rows(), factor_.cols(),
                            reciprocals_.data());
}

bool Factorisation::invert(const Eigen::Ref<const Matrix>& symmetric, PaddedMatrix& inverse) {
  // An identity matrix below the input comes out as L⁻ᵀ.
  const int n = static_cast<int>(symmetric.rows());
  factor_.reshape(padded(n) + n, n);
  factor_.clear();
  reciprocals_.resize(n);
  factor_.view().topRows(n) = symmetric;
  for (int j = 0; j < n; ++j) factor_(padded(n) + j, j) = 1;
  if (!factor()) return false;

  inverse.reshape(n, n);
  inverse.clear();
  const auto upper = inverse_transpose();
  constexpr int kBand = 64;
  for (int k = 0; k < n; k += kBand) {
    const int end = std::min(n, k + kBand);
    const auto band = upper.block(0, k, end, end - k);
    add_product(inverse.view().topLeftCorner(end, end), band, band.transpose());
  }
  return true;
}

PaddedMatrix::ConstView Factorisation::inverse_transpose() const {
  const int n = factor_.cols();
  return {factor_.data() + padded(n), n, n, Eigen::OuterStride<>(factor_.stride())};
}

double Factorisation::log_determinant() const {
  return -2 * sum_of_logs(reciprocals_.data(), reciprocals_.data() + reciprocals_.size());
}

}  // namespace blockggm
