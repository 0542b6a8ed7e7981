#pragma once

#include <vector>

#include "core/kernel/padded_matrix.hpp"

namespace blockggm {

/// A free entry of K.
struct FreeEntry {
  int row;  ///< At least `column`.
  int column;
  int block;  ///< −1 on the diagonal.

  /// How many times it stands in K.
  double multiplicity() const { return row == column ? 1 : 2; }
};

/// Writes H_ac = `power` · tr(Σ E_a Σ E_c), the negative Hessian of `power` · log|K| in the
/// entries.
void write_hessian(const std::vector<FreeEntry>& rows, const std::vector<FreeEntry>& columns,
                   const Matrix& sigma, double power, PaddedMatrix::View result);

/// Throws NumericalError.
[[noreturn]] void fail_singular_hessian();

}  // namespace blockggm
