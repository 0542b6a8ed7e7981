#include "core/api/conversions.hpp"

#include <fmt/format.h>

#include "core/base/symmetry.hpp"
#include "core/gwishart/gwishart.hpp"

namespace blockggm {

DenseMatrix to_dense(const Matrix& matrix) {
  const Matrix transposed = matrix.transpose();
  return {static_cast<int>(matrix.rows()),
          static_cast<int>(matrix.cols()),
          {transposed.data(), transposed.data() + transposed.size()}};
}

void check_dense(const DenseMatrix& dense, std::string_view name) {
  if (dense.rows < 1 || dense.columns < 1 ||
      dense.values.size() != static_cast<std::size_t>(dense.rows) * dense.columns) {
    throw InputError(fmt::format("{} is {} by {} and has {} values", name, dense.rows,
                                 dense.columns, dense.values.size()));
  }
  if (std::ranges::any_of(dense.values, [](double value) { return std::isinf(value); }))
    throw InputError(fmt::format("{} has an infinity", name));
}

Matrix from_dense(const DenseMatrix& dense, std::string_view name) {
  check_dense(dense, name);
  return Eigen::Map<const Matrix>(dense.values.data(), dense.columns, dense.rows).transpose();
}

Matrix symmetric_from_dense(const DenseMatrix& dense, std::string_view name) {
  const Matrix matrix = from_dense(dense, name);
  if (dense.rows != dense.columns || matrix.hasNaN() || find_asymmetry(matrix)) {
    throw InputError(fmt::format("{} must be square and symmetric, with no NaN", name));
  }
  return 0.5 * matrix + 0.5 * matrix.transpose();
}

Matrix inverse_scale_of(const GWishartParameters& parameters, int size) {
  Matrix inverse_scale = parameters.inverse_scale.values.empty()
                             ? Matrix::Identity(size, size)
                             : symmetric_from_dense(parameters.inverse_scale, "the inverse scale");
  validate_gwishart(parameters.shape, inverse_scale, size);
  return inverse_scale;
}

}  // namespace blockggm
