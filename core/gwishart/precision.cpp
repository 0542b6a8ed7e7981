#include "core/gwishart/precision.hpp"

#include <cmath>
#include <limits>

namespace blockggm {
namespace {

constexpr int kMostStaged = 40;
constexpr int kSweepsBetweenInversions = 32;
constexpr double kHarmlessDrift = 1e-9;

}  // namespace

void ColumnChanges::clear() {
  changes.clear();
  nodes.clear();
  values.clear();
  log_determinant_change = 0;
}

void ColumnChanges::write_to(Matrix& precision) const {
  for (const Change& change : changes) {
    const int j = change.node;
    precision(j, j) = change.diagonal;
    for (int k = change.first; k < change.first + change.size; ++k) {
      precision(nodes[k], j) = precision(j, nodes[k]) = values[k];
    }
  }
}

Precision::Precision(double shape, Matrix inverse_scale)
    : shape_(shape),
      inverse_scale_(std::move(inverse_scale)),
      matrix_((shape * inverse_scale_.diagonal().cwiseInverse()).asDiagonal()),
      covariance_(Matrix(matrix_.diagonal().cwiseInverse().asDiagonal())),
      log_determinant_(matrix_.diagonal().array().log().sum()),
      updates_left_(size()),
      staged_(size(), kMostStaged),
      signed_staged_(size(), kMostStaged) {}

void Precision::set_inverse_scale(const Matrix& prior, const Matrix& scatter) {
  inverse_scale_ = prior + scatter;
}

void Precision::invert(PaddedMatrix& covariance) {
  if (!factorisation_.invert(matrix_, covariance)) {
    throw NumericalError("the precision matrix is not positive definite to working precision");
  }
  log_determinant_ = factorisation_.log_determinant();
}

void Precision::assign(const Eigen::Ref<const Matrix>& matrix) {
  matrix_ = matrix;
  invert(covariance_);
  const double inflation =
      matrix_.diagonal().cwiseProduct(covariance_.view().diagonal()).maxCoeff();
  covariance_error_ =
      std::max(covariance_error_, std::numeric_limits<double>::epsilon() * inflation);
}

void Precision::commit(const ColumnChanges& changes, PaddedMatrix& covariance) {
  std::swap(covariance_, covariance);
  finish_commit(changes);
}

void Precision::commit(const ColumnChanges& changes, int threads) {
  // Many updates share one pass over Σ, which at this size does not fit the nearer caches.
  int staged = 0;
  for (const auto& change : changes.changes) {
    if (staged == kMostStaged) apply_staged(std::exchange(staged, 0), threads);
    stage(changes, change, staged);
    staged += 2;
  }
  apply_staged(staged, threads);
  finish_commit(changes);
}

void Precision::stage(const ColumnChanges& changes, const ColumnChanges::Change& change,
                      int staged) {
  const int j = change.node;
  const int* nodes = changes.nodes.data() + change.first;
  const double* values = changes.values.data() + change.first;
  auto vectors = staged_.view();
  auto minus = vectors.col(staged);
  auto plus = vectors.col(staged + 1);

  // Σ_·j and Σ_·N u, with the updates already staged.
  minus = covariance_.view().col(j);
  kernels().combine_columns(covariance_.data(), covariance_.stride(), size(), nodes, values,
                            change.size, plus.data());
  Eigen::Matrix<double, kMostStaged, 2> weights;
  for (int k = 0; k < staged; ++k) {
    weights(k, 0) = signed_staged_(j, k);
    weights(k, 1) = 0;
    for (int a = 0; a < change.size; ++a) weights(k, 1) += signed_staged_(nodes[a], k) * values[a];
  }
  add_product(vectors.middleCols(staged, 2), vectors.leftCols(staged), weights);

  plus -= minus * (plus[j] / minus[j]);
  plus[j] = -1;
  plus *= 1 / std::sqrt(change.schur_complement);
  minus *= 1 / std::sqrt(minus[j]);
  signed_staged_.view().col(staged) = -minus;
  signed_staged_.view().col(staged + 1) = plus;
}

void Precision::apply_staged(int staged, int threads) {
  const int share = padded((size() + threads - 1) / threads);
#pragma omp parallel for num_threads(threads) schedule(static) if (threads > 1)
  for (int first = 0; first < size(); first += share) {
    const int width = std::min(share, size() - first);
    add_product(covariance_.view().middleCols(first, width), staged_.view().leftCols(staged),
                signed_staged_.view().middleRows(first, width).transpose());
  }
}

void Precision::finish_commit(const ColumnChanges& changes) {
  changes.write_to(matrix_);
  log_determinant_ += changes.log_determinant_change;
  updates_left_ -= count(changes.changes);
  if (updates_left_ > 0) return;

  invert(fresh_covariance_);
  std::swap(covariance_, fresh_covariance_);
  auto scale = staged_.view().col(0);
  scale = covariance_.view().diagonal().cwiseSqrt().cwiseInverse();
  double drift = 0;
  for (int j = 0; j < size(); ++j) {
    const auto difference = covariance_.view().col(j) - fresh_covariance_.view().col(j);
    drift = std::max(drift, difference.cwiseProduct(scale).cwiseAbs().maxCoeff() * scale[j]);
  }
  covariance_error_ = std::max(covariance_error_, drift);
  updates_left_ = size() * (drift < kHarmlessDrift ? kSweepsBetweenInversions : 1);
}

void Precision::transfer(Archive& archive) {
  Matrix covariance = covariance_.view();
  archive("matrix", matrix_)("covariance", covariance)("log_determinant", log_determinant_);
  archive("covariance_error", covariance_error_)("updates_left", updates_left_);
  if (archive.loading()) covariance_ = PaddedMatrix(covariance);
}

}  // namespace blockggm
