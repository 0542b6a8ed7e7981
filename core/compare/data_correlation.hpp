#pragma once

#include "core/model/problem.hpp"

namespace blockggm {

/// The correlations of the data themselves, which owe nothing to a graph or its prior.
struct DataCorrelation {
  Matrix values;
  double degrees = 0;  ///< The rows, less one for each mean or coefficient that was estimated.
};

/// From the scatter matrix that the problem's model starts with, without hidden factors. That is of
/// the normal scores under the copula, of the down-weighted rows under Student's t, and of the
/// least squares coefficients of curves. A missing cell stands at its column's centre. Nothing if a
/// column has no spread.
std::optional<DataCorrelation> data_correlation(const Problem& problem);

}  // namespace blockggm
