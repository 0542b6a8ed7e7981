#include "core/gwishart/precision.hpp"

#include <algorithm>
#include <limits>

#include "core/base/linear_algebra.hpp"
#include "core/base/parallel.hpp"

namespace blockggm {
namespace {

constexpr int kLargestKeptWorkspace = 256;  // Variables. Beyond this, memory counts for more.
constexpr int kSweepsBetweenInversions = 32;
constexpr double kHarmlessDrift = 1e-9;

}  // namespace

void fail_precision() {
  throw NumericalError("the precision matrix is not positive definite to working precision");
}

void fail_covariance() {
  throw NumericalError(
      "the covariance matrix is singular to working precision; scale the data, or drop collinear "
      "columns");
}

void ColumnChanges::clear() {
  changes.clear();
  nodes.clear();
  values.clear();
  log_determinant_change = 0;
}

std::vector<int> ColumnChanges::columns() const {
  std::vector<int> result;
  result.reserve(changes.size());
  for (const Change& change : changes) result.push_back(change.node);
  std::sort(result.begin(), result.end());
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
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
      updates_left_(size()) {}

void Precision::set_inverse_scale(const Matrix& prior, const Matrix& scatter) {
  inverse_scale_ = prior + scatter;
}

void Precision::invert(PaddedMatrix& covariance) {
  if (!factorisation_.invert(matrix_, covariance)) fail_precision();
  log_determinant_ = factorisation_.log_determinant();
  if (size() > kLargestKeptWorkspace) factorisation_ = {};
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
  changes.write_to(matrix_);
  std::swap(covariance_, covariance);
  finish_commit(changes);
}

// With J the changed columns, Σ = C + A Aᵀ, where A = Σ_·J Σ_JJ^(−1/2) and C, the inverse of K
// without J, stays as it is. The new Σ is C + V Σ_JJ Vᵀ, where V is I on J and −C K_·J elsewhere.
void Precision::commit(const ColumnChanges& changes, const Matrix& corner, int threads) {
  const std::vector<int> columns = changes.columns();
  const int rank = count(columns);
  changes.write_to(matrix_);
  Matrix vectors = Matrix::Zero(size(), 2 * rank);
  auto old_part = vectors.leftCols(rank);
  factorisation_.input(rank, true) = covariance_.view()(columns, columns);
  if (!factorisation_.factor()) fail_precision();
  add_product(old_part, Matrix(covariance_.view()(Eigen::indexing::all, columns)),
              factorisation_.inverse_transpose());

  PaddedMatrix v(size(), rank);
  parallel_for(rank, threads, [&](int k, int /*thread*/) {
    std::vector<int> nodes;
    std::vector<double> values;
    for (int i = 0; i < size(); ++i) {
      const double value = matrix_(i, columns[k]);
      if (value == 0 || std::binary_search(columns.begin(), columns.end(), i)) continue;
      nodes.push_back(i);
      values.push_back(-value);
    }
    kernels().combine_columns(covariance_.data(), covariance_.stride(), size(), nodes.data(),
                              values.data(), count(nodes), v.column(k));
    Vector weights = Vector::Zero(rank);
    for (int a = 0; a < count(nodes); ++a)
      weights += values[a] * old_part.row(nodes[a]).transpose();
    add_product(v.view().col(k), old_part, weights, -1);
    for (const int j : columns) v(j, k) = j == columns[k] ? 1 : 0;
  });
  add_product(vectors.rightCols(rank), v.view(), cholesky(corner));

  Matrix signed_vectors = vectors;
  signed_vectors.leftCols(rank) *= -1;
  add_to_covariance(vectors, signed_vectors, threads);
  finish_commit(changes);
}

void Precision::add_to_covariance(const Matrix& left, const Matrix& right, int threads) {
  // A static share for each thread keeps its part of Σ in its own cache.
  const int share = padded((size() + threads - 1) / threads);
#pragma omp parallel for num_threads(threads) schedule(static) if (threads > 1)
  for (int first = 0; first < size(); first += share) {
    const int width = std::min(share, size() - first);
    add_product(covariance_.view().middleCols(first, width), left,
                right.middleRows(first, width).transpose());
  }
}

void Precision::finish_commit(const ColumnChanges& changes) {
  log_determinant_ += changes.log_determinant_change;
  updates_left_ -= count(changes.changes);
  control_drift();
}

void Precision::control_drift() {
  if (updates_left_ > 0) return;

  invert(fresh_covariance_);
  std::swap(covariance_, fresh_covariance_);
  scales_ = covariance_.view().diagonal().cwiseSqrt().cwiseInverse();
  double drift = 0;
  for (int j = 0; j < size(); ++j) {
    const auto difference = covariance_.view().col(j) - fresh_covariance_.view().col(j);
    drift = std::max(drift, difference.cwiseProduct(scales_).cwiseAbs().maxCoeff() * scales_[j]);
  }
  if (size() > kLargestKeptWorkspace) fresh_covariance_ = {};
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
