#pragma once

#include "core/base/matrix.hpp"

namespace blockggm {

/// left · right, with the widest vector instructions that the machine has.
Matrix multiply(const Matrix& left, const Matrix& right);

/// rowsᵀ · rows, exactly symmetric.
Matrix scatter_of(const Eigen::Ref<const Matrix>& rows);

}  // namespace blockggm
