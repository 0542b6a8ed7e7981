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

PaddedMatrix::View Factorisation::input(int n, bool to_invert) {
  factor_.reshape(to_invert ? padded(n) + n : n, n);
  factor_.clear();
  reciprocals_.resize(n);
  // An identity matrix below the input comes out as L⁻ᵀ.
  for (int j = 0; to_invert && j < n; ++j) factor_(padded(n) + j, j) = 1;
  return {factor_.data(), n, n, Eigen::OuterStride<>(factor_.stride())};
}

bool Factorisation::factor() {
  return kernels().cholesky(factor_.data(), factor_.stride(), factor_.rows(), factor_.cols(),
                            reciprocals_.data());
}

bool Factorisation::invert(const Eigen::Ref<const Matrix>& symmetric, PaddedMatrix& inverse) {
  const int n = static_cast<int>(symmetric.rows());
  input(n, true) = symmetric;
  if (!factor()) return false;
  inverse.reshape(n, n);
  write_inverse(inverse);
  return true;
}

void Factorisation::write_inverse(PaddedMatrix& inverse) const {
  const int n = factor_.cols();
  for (int j = 0; j < n; ++j) std::fill_n(inverse.column(j), padded(n), 0.0);
  const auto upper = inverse_transpose();
  constexpr int kBand = 64;
  for (int k = 0; k < n; k += kBand) {
    const int end = std::min(n, k + kBand);
    const auto band = upper.block(0, k, end, end - k);
    add_product(inverse.view().topLeftCorner(end, end), band, band.transpose());
  }
}

PaddedMatrix::ConstView Factorisation::inverse_transpose() const {
  const int n = factor_.cols();
  return {factor_.data() + padded(n), n, n, Eigen::OuterStride<>(factor_.stride())};
}

double Factorisation::log_determinant() const {
  return -2 * sum_of_logs(reciprocals_.data(), reciprocals_.data() + reciprocals_.size());
}

}  // namespace blockggm
