#pragma once

#include <cstdint>
#include <vector>

#include "core/base/archive.hpp"
#include "core/kernel/dense.hpp"

namespace blockggm {

/// New values for columns of K, in the order in which they were drawn.
struct ColumnChanges {
  struct Change {
    int node;
    int first;  ///< Its neighbours are `nodes[first]`, ..., `nodes[first + size − 1]`.
    int size;
    double diagonal;
  };
  std::vector<Change> changes;
  std::vector<int> nodes;
  std::vector<double> values;
  double log_determinant_change = 0;

  void clear();
  /// The columns changed, each once, in increasing order.
  std::vector<int> columns() const;
  void write_to(Matrix& precision) const;
};

/// The state of a Markov chain on a G-Wishart(b, D) matrix: K, and with it Σ = K⁻¹ and log|K|.
/// Σ is updated with each column and so drifts; it is recomputed from K often enough to bound that.
class Precision {
 public:
  /// Starts from a diagonal K, which suits every graph.
  Precision(double shape, Matrix inverse_scale);

  int size() const { return static_cast<int>(matrix_.rows()); }
  double shape() const { return shape_; }
  const Matrix& inverse_scale() const { return inverse_scale_; }
  /// Sets D to `prior` + `scatter`.
  void set_inverse_scale(const Matrix& prior, const Matrix& scatter);

  const Matrix& matrix() const { return matrix_; }
  const PaddedMatrix& covariance() const { return covariance_; }
  double log_determinant() const { return log_determinant_; }
  /// The largest drift yet found in an entry of Σ, relative to √(Σ_ii Σ_jj).
  double covariance_error() const { return covariance_error_; }

  /// Replaces K. Throws NumericalError unless it is positive definite.
  void assign(const Eigen::Ref<const Matrix>& matrix);
  /// Applies `changes`, given the Σ that results in `covariance`, which it may overwrite.
  void commit(const ColumnChanges& changes, PaddedMatrix& covariance);
  /// Applies `changes`, given the Σ that results on their columns() alone, and works out the rest
  /// by one low-rank update. The result does not depend on `threads`.
  void commit(const ColumnChanges& changes, const Matrix& corner, int threads);

  /// K, Σ and their bookkeeping; not b and D.
  void transfer(Archive& archive);

 private:
  friend class DeferredPrecision;

  void invert(PaddedMatrix& covariance);
  void add_to_covariance(const Matrix& left, const Matrix& right, int threads);
  void finish_commit(const ColumnChanges& changes);
  /// Recomputes Σ from K if enough columns have been updated since that was last done.
  void control_drift();

  double shape_;
  Matrix inverse_scale_;
  Matrix matrix_;
  PaddedMatrix covariance_;
  double log_determinant_ = 0;
  double covariance_error_ = 0;
  std::int64_t updates_left_ = 0;  // Until Σ is recomputed.

  Factorisation factorisation_;
  PaddedMatrix fresh_covariance_;
  Vector scales_;
};

/// Taking C from Σ cancels as many digits as K_jj Σ_jj has, and a column's law needs over half.
inline constexpr double kLargestHarmlessInflation = 1e7;

/// Throws the NumericalError for a K that is not positive definite.
[[noreturn]] void fail_precision();
/// Throws that for a part of Σ that is not.
[[noreturn]] void fail_covariance();

}  // namespace blockggm
