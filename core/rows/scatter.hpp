#pragma once

#include <string>
#include <vector>

#include "core/base/matrix.hpp"

namespace blockggm {

/// The sufficient statistics of complete Gaussian rows.
struct Scatter {
  Matrix scatter;      ///< U = YᵀY.
  double degrees = 0;  ///< The number of rows, less one for each coefficient of their mean.
};

/// U_ij / √(U_ii U_jj). A variable with U_jj = 0 is uncorrelated with the others.
Matrix to_correlation(const Matrix& scatter);

/// Throws Refusal, naming the variable where there is one, unless the symmetric matrix is finite
/// and has a positive diagonal; or, with no degrees of freedom, is zero.
void validate_variances(const Scatter& data, const std::vector<std::string>& variables);

/// Throws Refusal unless `scatter` is positive semi-definite up to the rounding of a saved file.
void validate_semidefinite(const Matrix& scatter, const std::vector<std::string>& variables);

/// Scales each variable so that U_jj = degrees, and returns the divisors, for Problem::scale. With
/// no degrees of freedom, or no variance, they are ones.
Vector standardise(Scatter& data);

/// A column that is a linear combination of others.
struct Dependence {
  int column = 0;
  std::vector<int> sources;
  bool is_exact = true;  ///< Otherwise it holds up to rounding.
};

/// The first `most` columns that others explain to within 1e-8 of their variance, or to within 2%
/// if the variances of `rounding` account for the rest. Of the columns that depend on each other,
/// the one that looks like the total is named, or else the last. Beyond the rank that the degrees
/// of freedom allow all are explained, so there only multiples of one column count.
std::vector<Dependence> find_dependences(const Scatter& data, int most,
                                         const Vector& rounding = {});

}  // namespace blockggm
