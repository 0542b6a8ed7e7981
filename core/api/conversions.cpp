#include "core/api/conversions.hpp"

#include <fmt/format.h>

namespace blockggm {

DenseMatrix to_dense(const Matrix& matrix) {
  const Matrix transposed = matrix.transpose();
  return {static_cast<int>(matrix.rows()),
          static_cast<int>(matrix.cols()),
          {transposed.data(), transposed.data() + transposed.size()}};
}

DataFrame to_frame(const DenseMatrix& dense, const std::string& name) {
  if (dense.rows < 1 || dense.columns < 1 ||
      dense.values.size() != static_cast<std::size_t>(dense.rows) * dense.columns) {
    throw Refusal("bad-matrix", fmt::format("{} is {} by {} and has {} values", name, dense.rows,
                                            dense.columns, dense.values.size()));
  }
  return DataFrame::of(dense.values.data(), dense.rows, dense.columns, true);
}

Value to_value(const DenseMatrix& dense, const std::string& name) {
  to_frame(dense, name);
  return {Value::Kind::kReal, {dense.rows, dense.columns}, dense.values};
}

}  // namespace blockggm
