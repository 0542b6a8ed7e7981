#pragma once

#include <vector>

#include "core/base/random.hpp"
#include "core/kernel/padded_matrix.hpp"

namespace blockggm {

/// The conditional law of column j of a G-Wishart(b, D) matrix K, given the rest. With N the
/// neighbours of j, C the inverse of K without row and column j, and A = D_jj · C_NN:
///
///     u = K_Nj ~ Normal(−A⁻¹ D_Nj, A⁻¹)    γ ~ Gamma(b/2, rate D_jj/2)    K_jj = γ + uᵀ C_NN u
///     log Z(N) = |N|/2 · log 2π − ½ log|A| + ½ D_Njᵀ A⁻¹ D_Nj
///
/// One factorisation serves N and every leading part of it. Nothing allocates after construction.
class Column {
 public:
  /// For matrices of up to `size` rows.
  explicit Column(int size);

  /// Starts on the column at `position` of Σ.
  void begin(int position, double d_jj) {
    size_ = 0;
    d_jj_ = d_jj;
    add_neighbour(position, 0);
  }
  void add_neighbour(int position, double d_ij) {
    index_[size_] = position;
    d_column_[size_++] = d_ij;
  }

  /// Factorises C_NN from Σ = K⁻¹. Throws NumericalError if Σ has lost positive definiteness.
  void factor(const PaddedMatrix& covariance);

  /// log Z(N) − log Z(the first `kept` of N).
  double log_gain(int kept) const;

  /// Draws the column with only its first `kept` neighbours. A `relaxation` α other than 0 gives u
  /// the correlation α with its present value (Adler 1981), and needs the neighbours to be the
  /// same.
  void draw(int kept, double shape, double relaxation, Rng& rng);
  /// The coefficient of Σ's column j in v = C_·N u, and then u.
  const double* coefficients() const { return coefficients_.data(); }
  double diagonal() const { return diagonal_; }
  double schur_complement() const { return gamma_; }

  /// Brings Σ up to date with the draw: Σ ← C + v vᵀ/γ, with v_j = −1.
  void update(PaddedMatrix& covariance);

 private:
  /// Turns standard normal noise into that of a relaxed draw.
  void relax(double relaxation, double* noise);

  int size_ = 0;  // Column j and its neighbours.
  int drawn_ = 0;
  double d_jj_ = 1;
  double gamma_ = 1;
  double diagonal_ = 1;
  std::vector<int> index_;
  std::vector<double> d_column_;
  std::vector<double> reciprocals_;
  std::vector<double> coefficients_;
  PaddedMatrix factor_;
  PaddedMatrix vectors_;
};

}  // namespace blockggm
