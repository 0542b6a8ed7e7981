#pragma once

#include "core/assess/plan.hpp"
#include "core/posterior/densities.hpp"

namespace blockggm {

/// The rows that a part of an assessment holds out. docs/methods/assess.md says how each model
/// scores them.
class HeldOutRows {
 public:
  HeldOutRows(const AssessmentPlan& plan, int part);

  /// Each row's log density over that under independence, where `covariance` is a fit's mean one.
  /// That is the scale matrix of Student-t rows, and the copula's correlation. `model` has the
  /// fit's own arrays. Throws NumericalError if a score is not finite.
  Vector scores(const Matrix& covariance, const std::vector<LabelledArray>& model) const;

 private:
  Matrix cells_;  // Under the copula, the lower ends of the latent values.
  Matrix upper_;  // Under the copula only.
  Vector mean_;
  Vector baseline_;
};

/// The log probability that a row from Normal(0, `covariance`) lies between `lower` and `upper`,
/// where NaN is a cell that may lie anywhere. Each cell is predicted from the normal law that has
/// the moments of the row given the earlier ones (Mendell and Elston 1974). That is exact for
/// narrow cells, and over the boxes of a grid the probabilities always sum to 1.
double log_box_probability(const Vector& lower, const Vector& upper, const Matrix& covariance);

}  // namespace blockggm
