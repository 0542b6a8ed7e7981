#pragma once

#include "core/base/matrix.hpp"

// Dense factorisations for set-up work. Each is compiled once, here; the samplers' inner loops use
// core/kernel instead. All throw NumericalError unless their first argument is positive definite.

namespace blockggm {

bool is_positive_definite(const Matrix& symmetric);

/// The lower triangular L with L Lᵀ = `symmetric`.
Matrix cholesky(const Matrix& symmetric);

/// The inverse, exactly symmetric.
Matrix inverse(const Matrix& symmetric);

/// The X with `symmetric` · X = `right`.
Matrix solve(const Matrix& symmetric, const Matrix& right);

double log_determinant(const Matrix& symmetric);

}  // namespace blockggm
