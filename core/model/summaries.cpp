#include "core/model/summaries.hpp"

namespace blockggm {

void RunningMean::add(const Matrix& value, double weight) {
  if (weight == 0) return;
  if (weight_ == 0) mean_ = value;
  weight_ += weight;
  mean_ += weight / weight_ * (value - mean_);
}

LabelledArray labelled(std::string name, std::vector<Axis> axes, const Matrix& values) {
  const Matrix by_rows = values.transpose();
  return {std::move(name), std::move(axes), {by_rows.data(), by_rows.data() + by_rows.size()}};
}

Axis variable_axis(const std::vector<std::string>& variables) {
  return {"variable", variables, {}};
}

}  // namespace blockggm
