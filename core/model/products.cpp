#include "core/model/products.hpp"

namespace blockggm {

Matrix multiply(const Matrix& left, const Matrix& right) {
  return left * right;
}

Matrix scatter_of(const Matrix& rows) {
  return multiply(rows.transpose(), rows).selfadjointView<Eigen::Lower>();
}

}  // namespace blockggm
