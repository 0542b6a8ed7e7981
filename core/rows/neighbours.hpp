#pragma once

#include "core/base/matrix.hpp"

namespace blockggm {

/// A regression of one variable on some of the others.
struct Neighbours {
  int size = 0;
  double squares = 0;    ///< Of its residuals.
  double criterion = 0;  ///< The extended BIC, up to a constant.
};

/// Adds the best predictor of variable j for as long as that lowers the criterion. `given` are the
/// sums of products with any orthonormal predictors that it has from the start, one a column.
Neighbours select_neighbours(const Matrix& scatter, double degrees, int j,
                             const Matrix& given = {});

}  // namespace blockggm
