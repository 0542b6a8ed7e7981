#pragma once

#include <cstddef>
#include <vector>

// The inner loops, compiled once for each instruction set and chosen at run time. They take raw
// pointers, because Eigen's types must not cross code built for different instruction sets, and
// they allocate nothing. Matrices are column-major. Except in multiply_add, matrices and output
// vectors are laid out as by PaddedMatrix, and their padding may be overwritten.

namespace blockggm {

/// The arguments of C += factor · A B, where C is rows×cols and A is rows×depth. B(k, j) stands at
/// b[k · b_row_step + j · b_col_step], so B may be a transpose. No alignment or padding is needed.
struct Product {
  double* c;
  std::ptrdiff_t c_stride;
  const double* a;
  std::ptrdiff_t a_stride;
  const double* b;
  std::ptrdiff_t b_row_step;
  std::ptrdiff_t b_col_step;
  int rows;
  int cols;
  int depth;
  double factor = 1;
  /// If given, C is set to this plus the product instead. It is laid out as C is.
  const double* addend = nullptr;
};

/// The arguments of edge_odds, which are vectors over the candidates k. With t = `lifted`, or 0 if
/// that is null, and s and r the `variances` and `residuals`:
///
///     s′ = s + t²      r′ = r + t · lifted_residual
///     odds = exp(guesses + priors + half_precision · r′² − shift) / √s′
///
/// Odds that are at most exp(`log_least`) become 0, as do those of a candidate whose guess is −∞.
struct EdgeScores {
  const double* variances;
  const double* residuals;
  const double* guesses;
  const double* priors;
  double half_precision;
  const double* lifted = nullptr;
  double lifted_residual = 0;
  double shift = 0;
  double log_least = -300;
};

struct Kernels {
  const char* name;

  /// Overwrites the lower triangle of the leading n×n part of `a` with its Cholesky factor L, and
  /// the rows from n up to `rows`, say B, with B L⁻ᵀ. Writes 1/L_kk to `reciprocals`. Returns false
  /// if the matrix is not positive definite.
  bool (*cholesky)(double* a, std::ptrdiff_t stride, int rows, int n, double* reciprocals);

  /// The same for the submatrix of `source` on the n rows and columns `index`, with `last_row` as
  /// B.
  bool (*cholesky_of_submatrix)(const double* source, std::ptrdiff_t source_stride,
                                const int* index, const double* last_row, int n, double* a,
                                std::ptrdiff_t stride, double* reciprocals);

  /// x ← L⁻ᵀ x, for the leading n×n part of a factor.
  void (*back_substitute)(const double* factor, std::ptrdiff_t stride, const double* reciprocals,
                          int n, double* x);

  /// x ← L⁻¹ x. Neither needs alignment or padding.
  void (*forward_substitute)(const double* factor, std::ptrdiff_t stride, const double* reciprocals,
                             int n, double* x);

  /// y ← Σ_k weights[k] · (column index[k] of `a`), over n columns.
  void (*combine_columns)(const double* a, std::ptrdiff_t stride, int rows, const int* index,
                          const double* weights, int n, double* y);

  /// a ← a − minus · minusᵀ + plus · plusᵀ for an n×n matrix, which stays exactly symmetric.
  void (*rank_two_update)(double* a, std::ptrdiff_t stride, int n, const double* minus,
                          const double* plus);

  /// Cholesky completion (Atay-Kayis and Massam 2005, Proposition 2) of the lower triangular
  /// `factor`, from column `first` on: entries where `is_free` is 0 are set so that L Lᵀ is 0
  /// there. Writes those columns of the lower triangle of L Lᵀ to `product`.
  void (*complete)(double* factor, const double* is_free, std::ptrdiff_t stride, int n, int first,
                   double* product);

  void (*multiply_add)(const Product& product);

  /// scaled ← `scale` · x and squares ← squares + `sign` · scaled², entry by entry. The padding of
  /// `scaled` becomes zero.
  void (*add_scaled_squares)(const double* x, double scale, double sign, int size, double* scaled,
                             double* squares);

  /// Copies the n rows `index` of `a` to `rows`, and to `signed_rows` with column k times signs[k].
  void (*gather_rows)(const double* a, std::ptrdiff_t stride, const int* index, int n,
                      const double* signs, int columns, double* rows, double* signed_rows,
                      std::ptrdiff_t rows_stride);

  /// For each row q of the n columns of `a`, with z its row number `last`: takes `sign` · |q|² from
  /// that row of `variances`, and `sign` · q·z from that of `residuals`.
  void (*explain_rows)(const double* a, std::ptrdiff_t stride, int last, int n, double sign,
                       double* variances, double* residuals);

  /// Writes the odds of the candidates from about `first` up to `size`, and returns their sum.
  double (*edge_odds)(const EdgeScores& scores, int first, int size, double* odds);
};

/// The kernels in use: by default those of the best instruction set that this processor has.
const Kernels& kernels();

/// All that this processor can run, best first. The last are portable.
std::vector<const Kernels*> supported_kernels();

/// Makes kernels() return `chosen`. Not to be called while other threads compute.
void use_kernels(const Kernels& chosen);

}  // namespace blockggm
