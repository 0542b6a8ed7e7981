#pragma once

#include <vector>

#include "core/kernel/kernels.hpp"
#include "core/kernel/padded_matrix.hpp"

namespace blockggm {

/// Σ log x_k over a range of positive numbers, with few calls of the logarithm.
double sum_of_logs(const double* first, const double* last);

/// A Cholesky factorisation through the kernels, which reuses its memory.
class Factorisation {
 public:
  /// The n×n matrix to factorise, whose lower triangle the caller fills before factor(). With
  /// `to_invert`, factor() also works out L⁻ᵀ.
  PaddedMatrix::View input(int n, bool to_invert = false);
  /// Returns false if the input is not positive definite. Afterwards lower() is L.
  bool factor();
  /// Writes the input's inverse, exactly symmetric, to the leading part of `inverse`.
  void write_inverse(PaddedMatrix& inverse) const;
  /// All three steps.
  bool invert(const Eigen::Ref<const Matrix>& symmetric, PaddedMatrix& inverse);

  /// Valid on and below the diagonal.
  PaddedMatrix& lower() { return factor_; }
  const PaddedMatrix& lower() const { return factor_; }
  /// x ← L⁻ᵀ x.
  void back_substitute(double* x) const {
    kernels().back_substitute(factor_.data(), factor_.stride(), reciprocals_.data(), factor_.cols(),
                              x);
  }
  /// L⁻ᵀ, if it was asked for.
  PaddedMatrix::ConstView inverse_transpose() const;
  double log_determinant() const;

 private:
  PaddedMatrix factor_;
  std::vector<double> reciprocals_;
};

/// c += factor · a b, for column-major Eigen matrices or blocks; `b` may be a transpose.
template <class C, class A, class B>
void add_product(C&& c, const A& a, const B& b, double factor = 1) {
  kernels().multiply_add({c.data(), c.outerStride(), a.data(), a.outerStride(), b.data(),
                          b.rowStride(), b.colStride(), static_cast<int>(c.rows()),
                          static_cast<int>(c.cols()), static_cast<int>(a.cols()), factor});
}

}  // namespace blockggm
