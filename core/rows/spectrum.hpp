#pragma once

#include "core/base/matrix.hpp"

namespace blockggm {

/// Eigenvalues from the largest down, and their unit eigenvectors as columns.
struct Spectrum {
  Vector values;
  Matrix axes;
};

/// The first `size` of a symmetric matrix. A few of a large one are found by subspace iteration,
/// for which it must be positive semi-definite; an axis is then rough unless its value stands
/// apart.
Spectrum leading_axes(const Matrix& symmetric, int size);

/// Up to `most` rows Y whose Yᵀ Y is as much of `scatter` as they can hold, by a pivoted Cholesky
/// factorisation.
Matrix rows_with_scatter(const Matrix& scatter, double most);

}  // namespace blockggm
