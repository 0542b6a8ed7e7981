#pragma once

#include "core/base/matrix.hpp"

namespace blockggm {

/// The correlation matrix that is nearest to `symmetric` in the Frobenius norm, among those with no
/// eigenvalue below about 1e-6. It is found by Higham's alternating projections.
Matrix nearest_correlation(const Matrix& symmetric);

}  // namespace blockggm
