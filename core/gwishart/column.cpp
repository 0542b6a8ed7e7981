#include "core/gwishart/column.hpp"

#include <cmath>
#include <numbers>

#include "core/gwishart/precision.hpp"
#include "core/kernel/dense.hpp"

// The factor is that of Σ on (j, N), whose trailing part R has R Rᵀ = C_NN. Its extra row, made
// from (0, D_Nj), holds e = R⁻¹ D_Nj.

namespace blockggm {

Column::Column(int size)
    : index_(size),
      d_column_(size),
      reciprocals_(size),
      coefficients_(size),
      factor_(size + 1, size),
      vectors_(size, 2) {}

void Column::factor(const PaddedMatrix& covariance) {
  factor_.reshape(size_ + 1, size_);
  if (!kernels().cholesky_of_submatrix(covariance.data(), covariance.stride(), index_.data(),
                                       d_column_.data(), size_, factor_.data(), factor_.stride(),
                                       reciprocals_.data())) {
    fail_covariance();
  }
}

double Column::log_gain(int kept) const {
  double squares = 0;
  for (int k = kept + 1; k < size_; ++k) squares += factor_(size_, k) * factor_(size_, k);
  return 0.5 * (size_ - 1 - kept) * std::log(2 * std::numbers::pi / d_jj_) +
         sum_of_logs(reciprocals_.data() + kept + 1, reciprocals_.data() + size_) +
         squares / (2 * d_jj_);
}

// The present Rᵀu is −R⁻¹ Σ_Nj/Σ_jj, which is the solution of L y = e_0 but for its first entry.
void Column::relax(double relaxation, double* noise) {
  auto y = vectors_.view().col(0).head(drawn_);
  y.setUnit(0);
  const double root = std::sqrt(d_jj_);
  const double fresh = std::sqrt(1 - relaxation * relaxation);
  for (int k = 0; k < drawn_; ++k) {
    y[k] *= reciprocals_[k];
    y.tail(drawn_ - k - 1) -= y[k] * factor_.view().col(k).segment(k + 1, drawn_ - k - 1);
    noise[k] = fresh * noise[k] + relaxation * (y[k] * root + factor_(size_, k) / root);
  }
}

void Column::draw(int kept, double shape, double relaxation, Rng& rng) {
  drawn_ = kept + 1;
  const double variance = 1 / d_jj_;
  const double deviation = std::sqrt(variance);
  double* x = coefficients_.data();  // Rᵀ u, until it is solved for u.
  rng.fill_normal(x + 1, kept);
  if (relaxation != 0) relax(relaxation, x);
  x[0] = 0;
  double squares = 0;
  for (int k = 1; k < drawn_; ++k) {
    x[k] = x[k] * deviation - factor_(size_, k) * variance;
    squares += x[k] * x[k];
  }
  kernels().back_substitute(factor_.data(), factor_.stride(), reciprocals_.data(), drawn_, x);
  gamma_ = 2 * variance * rng.gamma(shape / 2);
  diagonal_ = gamma_ + squares;
}

void Column::update(PaddedMatrix& covariance) {
  const Kernels& kernel = kernels();
  const int rows = covariance.rows();
  double* minus = vectors_.column(0);
  double* plus = vectors_.column(1);
  const double scale = 1 / std::sqrt(gamma_);
  kernel.combine_columns(covariance.data(), covariance.stride(), rows, index_.data(),
                         reciprocals_.data(), 1, minus);
  kernel.combine_columns(covariance.data(), covariance.stride(), rows, index_.data(),
                         coefficients_.data(), drawn_, plus);
  Eigen::Map<Vector, Eigen::Aligned16>(plus, rows) *= scale;
  plus[index_[0]] = -scale;
  kernel.rank_two_update(covariance.data(), covariance.stride(), rows, minus, plus);
}

}  // namespace blockggm
