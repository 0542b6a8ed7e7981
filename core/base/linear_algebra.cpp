#include "core/base/linear_algebra.hpp"

#include <Eigen/Cholesky>

#include "core/base/error.hpp"

namespace blockggm {
namespace {

Eigen::LLT<Matrix> factorise(const Matrix& symmetric) {
  Eigen::LLT<Matrix> factor(symmetric);
  if (factor.info() != Eigen::Success || !factor.matrixLLT().diagonal().allFinite()) {
    throw NumericalError("a matrix is not positive definite to working precision");
  }
  return factor;
}

}  // namespace

bool is_positive_definite(const Matrix& symmetric) {
  return symmetric.allFinite() && Eigen::LLT<Matrix>(symmetric).info() == Eigen::Success;
}

Matrix cholesky(const Matrix& symmetric) {
  return factorise(symmetric).matrixL();
}

Matrix solve(const Matrix& symmetric, const Matrix& right) {
  return factorise(symmetric).solve(right);
}

Matrix inverse(const Matrix& symmetric) {
  const Matrix result = solve(symmetric, Matrix::Identity(symmetric.rows(), symmetric.cols()));
  return 0.5 * (result + result.transpose());
}

double log_determinant(const Matrix& symmetric) {
  return 2 * factorise(symmetric).matrixLLT().diagonal().array().log().sum();
}

}  // namespace blockggm
