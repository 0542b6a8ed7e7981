#pragma once

#include <blockggm/blockggm.hpp>
#include <string_view>

#include "core/base/matrix.hpp"

namespace blockggm {

DenseMatrix to_dense(const Matrix& matrix);

/// Throws InputError, calling it `name`, if `dense` is empty, of the wrong size or infinite.
Matrix from_dense(const DenseMatrix& dense, std::string_view name);

/// The same for a matrix that must be symmetric, up to rounding, and have no NaN.
Matrix symmetric_from_dense(const DenseMatrix& dense, std::string_view name);

/// D for `size` variables, checked together with b.
Matrix inverse_scale_of(const GWishartParameters& parameters, int size);

/// Throws InputError unless `value` is at least `least`.
void require_at_least(std::int64_t value, std::int64_t least, std::string_view name);

}  // namespace blockggm
