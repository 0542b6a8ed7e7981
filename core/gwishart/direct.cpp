#include "core/gwishart/direct.hpp"

#include <cmath>

#include "core/base/linear_algebra.hpp"

namespace blockggm {
namespace {

constexpr int kMostPasses = 20000;
constexpr double kRoundingLevel = 1e-15;

[[noreturn]] void fail_direct_draw() {
  throw NumericalError("the direct G-Wishart sampler met a singular matrix");
}

}  // namespace

DirectSampler::DirectSampler(double shape, const Matrix& inverse_scale)
    : shape_(shape),
      size_(static_cast<int>(inverse_scale.rows())),
      root_(cholesky(inverse_scale)),
      target_(size_, size_),
      column_(size_, 1),
      right_(size_),
      reciprocals_(size_) {}

void DirectSampler::set_inverse_scale(const Matrix& inverse_scale) {
  root_ = cholesky(inverse_scale);
}

void DirectSampler::draw_unconstrained(Rng& rng) {
  // Bartlett: with Ψ lower triangular, Ψᵀ Ψ ~ Wishart(b + p − 1, I), so Σ = X Xᵀ for X = root Ψ⁻¹.
  work_.reshape(size_, size_);
  work_.clear();
  auto x = work_.view();
  x = root_;
  for (int j = size_ - 1; j >= 0; --j) {
    const int below = size_ - 1 - j;
    rng.fill_normal(right_.data(), below);
    add_product(x.col(j), x.rightCols(below), Eigen::Map<Vector>(right_.data(), below), -1);
    x.col(j) *= 1 / std::sqrt(2 * rng.gamma((shape_ + j) / 2));
  }
  target_.clear();
  add_product(target_.view(), x, x.transpose());
}

double DirectSampler::completion_pass(const Graph& graph) {
  const Kernels& kernel = kernels();
  auto column = column_.view().col(0);
  double change = 0;
  for (int j = 0; j < size_; ++j) {
    const auto neighbours = graph.neighbours(j);
    const int degree = count(neighbours);
    for (int k = 0; k < degree; ++k) right_[k] = target_(neighbours[k], j);
    factor_.reshape(degree + 1, degree);
    if (!kernel.cholesky_of_submatrix(covariance_.data(), covariance_.stride(), neighbours.data(),
                                      right_.data(), degree, factor_.data(), factor_.stride(),
                                      reciprocals_.data())) {
      fail_direct_draw();
    }
    for (int k = 0; k < degree; ++k) right_[k] = factor_(degree, k);
    kernel.back_substitute(factor_.data(), factor_.stride(), reciprocals_.data(), degree,
                           right_.data());
    kernel.combine_columns(covariance_.data(), covariance_.stride(), size_, neighbours.data(),
                           right_.data(), degree, column.data());
    column[j] = target_(j, j);
    change += (column - covariance_.view().col(j)).cwiseAbs().sum();
    covariance_.view().col(j) = column;
    covariance_.view().row(j) = column.transpose();
  }
  return 2 * change / size_ / size_;
}

bool DirectSampler::extract(const Graph& graph, Matrix& precision) {
  if (!factorisation_.invert(covariance_.view(), work_)) fail_direct_draw();
  precision.setZero(size_, size_);
  for (int j = 0; j < size_; ++j) {
    precision(j, j) = work_(j, j);
    for (const int i : graph.neighbours(j)) precision(i, j) = work_(i, j);
  }
  factorisation_.input(size_) = precision;
  return factorisation_.factor();
}

void DirectSampler::draw(const Graph& graph, double tolerance, Rng& rng, Matrix& precision) {
  draw_unconstrained(rng);
  covariance_.assign(target_);
  const double variance = target_.view().diagonal().mean();
  double threshold = std::max(tolerance * std::min(1.0, variance), kRoundingLevel * variance);
  for (int pass = 0; pass < kMostPasses; ++pass) {
    if (completion_pass(graph) >= threshold) continue;
    if (extract(graph, precision)) return;
    threshold /= 10;  // Setting the zeros cost positive definiteness, so they were not yet small.
  }
  if (!extract(graph, precision)) fail_direct_draw();
}

}  // namespace blockggm
