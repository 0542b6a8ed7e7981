#pragma once

#include <blockggm/blockggm.hpp>
#include <string_view>

#include "core/analysis/result.hpp"

namespace blockggm {

DenseMatrix to_dense(const Matrix& matrix);

/// Throws InputError, calling it `name`, if `dense` is empty, of the wrong size or infinite.
void check_dense(const DenseMatrix& dense, std::string_view name);
/// Checks it so.
Matrix from_dense(const DenseMatrix& dense, std::string_view name);

/// The same for a matrix that must be symmetric, up to rounding, and have no NaN.
Matrix symmetric_from_dense(const DenseMatrix& dense, std::string_view name);

/// D for `size` variables, checked together with b.
Matrix inverse_scale_of(const GWishartParameters& parameters, int size);

/// For data with `p` variables, which messages call `source`.
Spec to_spec(const std::string& source, int p, const FitOptions& options);
FitResult to_fit_result(const Result& result);

/// The library's Wording: settings are members of FitOptions.
std::optional<std::string> as_member(std::string_view name, std::string_view value);

}  // namespace blockggm
