#pragma once

#include <span>
#include <vector>

#include "core/base/random.hpp"
#include "core/kernel/padded_matrix.hpp"

// Normal draws that the observation models share.

namespace blockggm {

Matrix standard_normals(Eigen::Index rows, Eigen::Index columns, Rng& rng);

/// L⁻¹, where L Lᵀ = `precision`. A row of standard normals times it is Normal(0, precision⁻¹).
Matrix inverse_cholesky(const Matrix& precision);

/// Independent rows from Normal(0, precision⁻¹).
Matrix normal_rows(Eigen::Index rows, const Matrix& precision, Rng& rng);

/// A draw from Normal(precision⁻¹ · linear, precision⁻¹).
Vector draw_normal(const Matrix& precision, Vector linear, Rng& rng);

/// The same for submatrices, reusing its memory.
class NormalSampler {
 public:
  /// The precision is that on the rows and columns `index`. The draw overwrites `linear`.
  void draw(const Matrix& precision, std::span<const int> index, double* linear, Rng& rng);

 private:
  PaddedMatrix factor_;
  std::vector<double> reciprocals_;
};

/// Each incomplete row of a table, with the columns in which it has NaN.
using Gaps = std::vector<std::pair<int, std::vector<int>>>;
Gaps find_gaps(const Matrix& rows);
/// Redraws those cells of `rows` given the others, where row i is Normal(0, precision⁻¹ / τ_i). No
/// `weights` mean τ = 1.
void impute(const Gaps& gaps, const Matrix& precision, const Vector& weights,
            Eigen::Ref<Matrix> rows, Rng& rng);

/// The median distance from zero, scaled to be the standard deviation of normal values. Where most
/// values are zero it is their root mean square, and 1 if all are.
double robust_deviation(std::vector<double> values);

/// A standard normal restricted to [lower, upper], either of which may be infinite. It is exact
/// however far out the interval lies, by the rejection methods of Robert (1995).
double truncated_normal(double lower, double upper, Rng& rng);

}  // namespace blockggm
