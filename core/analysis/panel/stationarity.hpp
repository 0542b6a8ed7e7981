#pragma once

#include "core/analysis/panel/timeline.hpp"
#include "core/base/matrix.hpp"

namespace blockggm {

/// Doubts series that wander or drift, where lags take them to be stationary. `residuals` are
/// about each subject's mean, with a row for each of `moments` and NaN for a missing cell.
void check_stationarity(const Matrix& residuals, const std::vector<Moment>& moments,
                        const std::vector<std::string>& variables, Findings& findings);

/// Each cell less the mean of its subject's earlier ones, scaled so that independent rows stay
/// independent and alike. A subject's first row is left out, so `kept` gets the others' numbers.
Matrix recursive_residuals(const Matrix& rows, const std::vector<Moment>& moments,
                           std::vector<int>& kept);

}  // namespace blockggm
