#include "core/model/summaries.hpp"

namespace blockggm {

void RunningMean::add(const Matrix& value, double weight) {
  if (weight == 0) return;
  if (weight_ == 0) mean_ = value;
  weight_ += weight;
  mean_ += weight / weight_ * (value - mean_);
}

}  // namespace blockggm
