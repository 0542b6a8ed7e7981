#include "core/kernel/padded_matrix.hpp"

#include <algorithm>
#include <new>

namespace blockggm {

PaddedMatrix::PaddedMatrix(const Matrix& matrix)
    : PaddedMatrix(static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols())) {
  view() = matrix;
}

void PaddedMatrix::reshape(int rows, int cols) {
  rows_ = rows;
  cols_ = cols;
  stride_ = padded(rows);
  if (size() <= capacity_) return;
  capacity_ = size();
  std::size_t bytes = (capacity_ + kPadding) * sizeof(double);
  memory_.reset(std::calloc(bytes, 1));
  void* start = memory_.get();
  if (start == nullptr) throw std::bad_alloc();
  cells_ = static_cast<double*>(
      std::align(kPadding * sizeof(double), capacity_ * sizeof(double), start, bytes));
}

void PaddedMatrix::assign(const PaddedMatrix& other) {
  reshape(other.rows_, other.cols_);
  std::copy_n(other.cells_, size(), cells_);
}

void PaddedMatrix::clear() {
  std::fill_n(cells_, size(), 0.0);
}

}  // namespace blockggm
