#pragma once

#include <optional>

#include "core/base/matrix.hpp"

// The log density of each observation on its own, for cross-validation and held-out scores. A
// missing cell is NaN, and is integrated out. All throw NumericalError unless K is positive
// definite.

namespace blockggm {

/// Normal(mean, K⁻¹), or the Student-t distribution with that location and scale.
struct RowLaw {
  Vector mean;
  Matrix precision;
  std::optional<double> degrees_of_freedom{};
};

Vector row_log_densities(const Matrix& rows, const RowLaw& law);

/// Of curves y ~ Normal(Ω μ, Ω K⁻¹ Ωᵀ + τ² I), where Ω is `splines`, with a row for each grid
/// point.
Vector curve_log_densities(const Matrix& curves, const Matrix& splines, const RowLaw& coefficients,
                           double noise_variance);

}  // namespace blockggm
