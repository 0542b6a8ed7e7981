#pragma once

#include <cstdlib>
#include <memory>

#include "core/base/matrix.hpp"

namespace blockggm {

/// The kernels' widest vector, in doubles.
inline constexpr int kPadding = 8;

constexpr int padded(int size) {
  return (size + kPadding - 1) / kPadding * kPadding;
}

/// A column-major matrix whose columns are aligned and padded to whole vectors.
class PaddedMatrix {
 public:
  using View = Eigen::Map<Matrix, Eigen::Unaligned, Eigen::OuterStride<>>;
  using ConstView = Eigen::Map<const Matrix, Eigen::Unaligned, Eigen::OuterStride<>>;

  PaddedMatrix() = default;
  /// Zeros. Memory that is never touched is never resident, so a generous size costs little.
  PaddedMatrix(int rows, int cols) { reshape(rows, cols); }
  explicit PaddedMatrix(const Matrix& matrix);

  /// Changes the shape, leaving the cells unspecified. Allocates only to outgrow all earlier
  /// shapes.
  void reshape(int rows, int cols);
  void assign(const PaddedMatrix& other);
  /// Zeros every cell, padding included.
  void clear();

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  int stride() const { return stride_; }
  double* column(int j) { return cells_ + static_cast<std::ptrdiff_t>(j) * stride_; }
  const double* column(int j) const { return cells_ + static_cast<std::ptrdiff_t>(j) * stride_; }
  double* data() { return cells_; }
  const double* data() const { return cells_; }
  double& operator()(int i, int j) { return column(j)[i]; }
  double operator()(int i, int j) const { return column(j)[i]; }
  View view() { return {cells_, rows_, cols_, Eigen::OuterStride<>(stride_)}; }
  ConstView view() const { return {cells_, rows_, cols_, Eigen::OuterStride<>(stride_)}; }

 private:
  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };
  std::size_t size() const { return static_cast<std::size_t>(stride_) * cols_; }

  std::unique_ptr<void, Free> memory_;
  double* cells_ = nullptr;
  std::size_t capacity_ = 0;
  int rows_ = 0;
  int cols_ = 0;
  int stride_ = 0;
};

}  // namespace blockggm
