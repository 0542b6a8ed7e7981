#include "core/kernel/products.hpp"

#include <algorithm>

#include "core/kernel/dense.hpp"

namespace blockggm {

Matrix multiply(const Matrix& left, const Matrix& right) {
  Matrix product = Matrix::Zero(left.rows(), right.cols());
  add_product(product, left, right);
  return product;
}

Matrix scatter_of(const Eigen::Ref<const Matrix>& rows) {
  constexpr Eigen::Index kRowsAtOnce = 128;  // So that their transpose stays in the cache.
  Matrix scatter = Matrix::Zero(rows.cols(), rows.cols());
  Matrix columns;
  for (Eigen::Index first = 0; first < rows.rows(); first += kRowsAtOnce) {
    columns = rows.middleRows(first, std::min(kRowsAtOnce, rows.rows() - first)).transpose();
    add_product(scatter, columns, columns.transpose());
  }
  return scatter.selfadjointView<Eigen::Lower>();
}

}  // namespace blockggm
