#include "core/rows/row_moments.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace blockggm {
namespace {

constexpr int kRowsInBatch = 255;

}  // namespace

RowMoments::RowMoments(int columns)
    : origin_(Vector::Zero(columns)),
      batch_(columns, kRowsInBatch + 1),
      mean_(Vector::Zero(columns)),
      scatter_(Matrix::Zero(columns, columns)) {}

void RowMoments::add(std::span<const double> row) {
  const Eigen::Map<const Vector> values(row.data(), origin_.size());
  if (rows() == 0) origin_ = values;
  batch_.col(waiting_++) = values - origin_;
  if (waiting_ == kRowsInBatch) pool_batch();
}

void RowMoments::pool_batch() {
  if (waiting_ == 0) return;
  const Vector batch_mean = batch_.leftCols(waiting_).rowwise().mean();
  const double share = waiting_ / static_cast<double>(rows());
  batch_.leftCols(waiting_).colwise() -= batch_mean;
  batch_.col(waiting_) = std::sqrt(static_cast<double>(rows_) * share) * (batch_mean - mean_);
  scatter_.selfadjointView<Eigen::Lower>().rankUpdate(batch_.leftCols(waiting_ + 1));
  mean_ += share * (batch_mean - mean_);
  rows_ += std::exchange(waiting_, 0);
}

Vector RowMoments::mean() {
  pool_batch();
  return origin_ + mean_;
}

Scatter RowMoments::data(bool centred) {
  const Vector centre = mean();
  const auto n = static_cast<double>(rows_);
  Scatter data{scatter_.selfadjointView<Eigen::Lower>(), centred ? std::max(n - 1, 0.0) : n};
  for (int j = 0; !centred && j < centre.size(); ++j) {
    data.scatter.col(j) += n * (centre * centre[j]);
  }
  return data;
}

}  // namespace blockggm
