#pragma once

#include <span>

#include "core/analysis/prepare.hpp"

namespace blockggm {

/// The centred log-ratios of a stream of compositions: log x_j less the mean of the row's logs.
/// A zero is first replaced by half of the least positive value of its row.
class LogRatios {
 public:
  /// `spec` must outlive this. Throws Refusal if it has under three variables or does not centre.
  explicit LogRatios(const ProblemSpec& spec);

  /// Valid until the next call. A row with a gap is returned as it is if such rows are dropped.
  /// Throws Refusal for any other gap, a negative value or a row of zeros.
  std::span<const double> of(std::span<const double> parts, std::int64_t place);
  /// Tells of the zeros. Throws Refusal if a column had nothing else.
  void remark(Findings& findings) const;

 private:
  const ProblemSpec* spec_;
  std::vector<double> ratios_;
  std::vector<std::int64_t> zeros_;  // Of each column.
  std::int64_t rows_ = 0;
};

/// Log-ratios sum to zero, which by itself would link all variables. This gives their scatter the
/// lost direction back: it becomes the expected scatter of the logs y = c + t·1, given the
/// log-ratios c, if the y_j are independent with variances ω_j. Then t | c has the variance
/// 1 / Σ ω_j⁻¹, and as its mean minus the ω⁻¹-weighted mean of c. ω is matched to the variances of
/// c.
void restore_common_level(Scatter& log_ratios);

}  // namespace blockggm
