#include "core/api/conversions.hpp"

#include <fmt/core.h>

#include "core/base/symmetry.hpp"
#include "core/gwishart/gwishart.hpp"

namespace blockggm {

DenseMatrix to_dense(const Matrix& matrix) {
  const Matrix transposed = matrix.transpose();
  return {static_cast<int>(matrix.rows()),
          static_cast<int>(matrix.cols()),
          {transposed.data(), transposed.data() + transposed.size()}};
}

Matrix from_dense(const DenseMatrix& dense, std::string_view name) {
  if (dense.rows < 1 || dense.columns < 1 ||
      dense.values.size() != static_cast<std::size_t>(dense.rows) * dense.columns) {
    throw InputError(fmt::format("{} is {} by {} and has {} values", name, dense.rows,
                                 dense.columns, dense.values.size()));
  }
  const Eigen::Map<const Matrix> transposed(dense.values.data(), dense.columns, dense.rows);
  if (transposed.array().isInf().any()) throw InputError(fmt::format("{} has an infinity", name));
  return transposed.transpose();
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

void require_at_least(std::int64_t value, std::int64_t least, std::string_view name) {
  if (value >= least) return;
  throw InputError(fmt::format("{} must be at least {}, not {}", name, least, value));
}

}  // namespace blockggm
