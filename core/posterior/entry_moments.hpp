#pragma once

#include "core/base/matrix.hpp"

namespace blockggm {

/// The mean and standard deviation of each entry over a sequence of matrices, by Welford's method.
class EntryMoments {
 public:
  explicit EntryMoments(Eigen::Index size) : mean_(Matrix::Zero(size, size)), squares_(mean_) {}

  void add(const Matrix& draw) {
    const Matrix step = draw - mean_;
    mean_ += step / ++draws_;
    squares_ += step.cwiseProduct(draw - mean_);
  }
  const Matrix& mean() const { return mean_; }
  Matrix deviation() const { return (squares_ / (draws_ - 1)).cwiseSqrt(); }

 private:
  double draws_ = 0;
  Matrix mean_;
  Matrix squares_;
};

}  // namespace blockggm
