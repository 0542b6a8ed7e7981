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

/// The mean of the eigenvalues of a correlation matrix but for its first `leading`.
double remaining_variance(const Spectrum& spectrum, int leading);
/// How many of them stand above the edge of Marchenko and Pastur's law.
int count_spikes(const Spectrum& spectrum, double rows);

/// The leading principal components of a correlation matrix, with any one variable left out of
/// them.
class LeadingComponents {
 public:
  LeadingComponents(const Matrix& correlation, Matrix axes);

  /// The covariances of the variables with the components of all but variable j, which are made
  /// uncorrelated in order, with unit variances.
  Matrix without(int j) const;

 private:
  const Matrix* correlation_;
  Matrix axes_;
  Matrix covariances_;  // With the components of all the variables.
};

/// Up to `most` rows Y whose Yᵀ Y is as much of `scatter` as they can hold, by a pivoted Cholesky
/// factorisation.
Matrix rows_with_scatter(const Matrix& scatter, double most);

}  // namespace blockggm
