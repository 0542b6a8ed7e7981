#pragma once

#include <vector>

#include "core/base/archive.hpp"
#include "core/base/random.hpp"

namespace blockggm {

/// Rows that are changed in place.
using RowsRef = Eigen::Ref<Matrix>;

/// The indicator columns of a categorical variable, which are never written out. So they cost as
/// much as one column does, however many there are.
struct Levels {
  std::vector<int> of_row;  ///< From 0, or −1 for a row that is in none.
  int size = 0;

  /// The weighted sums of the rows in each level. No `weights` mean ones.
  Matrix sums(const Eigen::Ref<const Matrix>& rows, const Vector& weights = {}) const;
  /// The sum of each level's weights.
  Vector sizes(const Vector& weights = {}) const;
  Matrix means(const Eigen::Ref<const Matrix>& rows, const Vector& weights = {}) const;
  /// Adds to each row `factor` times its level's row of `values`.
  void add_to(RowsRef rows, const Eigen::Ref<const Matrix>& values, double factor) const;

  void transfer(Archive& archive) { archive("of_row", of_row)("size", size); }
};

/// What rows are regressed on. The coefficients of column k are Normal(0, K⁻¹ / `ridge`[k]). Their
/// prior is flat where that is zero, and so is that of the levels.
struct Regressors {
  Matrix columns;
  Vector ridge;
  Levels levels;

  /// The degrees of freedom that they take.
  int flat() const { return static_cast<int>((ridge.array() == 0).count()) + levels.size; }
};

/// The coefficients C of regressors X, and their law given complete rows Y and K. Row i has the
/// precision τ_i K. With T = diag(τ) and P = Xᵀ T X + diag(ridge), C is matrix normal about
/// P⁻¹ Xᵀ T Y, with the covariance P⁻¹ among its rows and K⁻¹ among its columns.
class Regression {
 public:
  /// Takes other regressors, with the coefficients at which they stand.
  void reset(Regressors regressors, Matrix coefficients);

  /// Takes the law given the rows that have these `residuals`, and moves C and them to its mean. No
  /// `weights` mean τ = 1.
  void fit(RowsRef residuals, const Vector& weights);
  /// Moves C from there to a draw. `noise` is as large as C, with rows from Normal(0, K⁻¹).
  void draw(const Matrix& noise);
  /// rows += factor · X C.
  void add_to(RowsRef rows, double factor) const { add_product_of(rows, coefficients_, factor); }
  /// For rows whose columns were multiplied by `factors`, and may be moved as a whole. If any
  /// are flat, the levels, or else the first column, must make a constant.
  void standardise(const Vector& factors);

  const Regressors& regressors() const { return regressors_; }
  /// Those of the columns, and then those of the levels.
  const Matrix& coefficients() const { return coefficients_; }
  /// The columns' coefficients have the covariance rootᵀ · root. A level's is
  /// u − level_means · those, for an independent u with the variance 1 / level_sizes.
  const Matrix& root() const { return root_; }
  const Matrix& level_means() const { return level_means_; }
  const Vector& level_sizes() const { return level_sizes_; }

  void transfer(Archive& archive);

 private:
  void add_product_of(RowsRef& rows, const Matrix& coefficients, double factor) const;

  Regressors regressors_;
  Matrix coefficients_;
  Matrix root_;
  Matrix level_means_;
  Vector level_sizes_;
};

}  // namespace blockggm
