#pragma once

#include <optional>
#include <utility>

#include "core/base/matrix.hpp"

namespace blockggm {

/// The row and column of the first cell of `square` that differs from its mirror image by more than
/// the rounding of a saved file.
std::optional<std::pair<int, int>> find_asymmetry(const Matrix& square);

}  // namespace blockggm
