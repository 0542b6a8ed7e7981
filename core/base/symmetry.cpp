#include "core/base/symmetry.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm {

std::optional<std::pair<int, int>> find_asymmetry(const Matrix& square) {
  constexpr double kRounding = 2e-6;
  const Vector root = square.diagonal().cwiseAbs().cwiseSqrt();
  for (int j = 0; j < square.cols(); ++j) {
    for (int i = 0; i < j; ++i) {
      const double unit = std::max(root[i] * root[j], std::abs(square(i, j)));
      if (!(std::abs(square(i, j) - square(j, i)) <= kRounding * unit)) return std::pair(i, j);
    }
  }
  return std::nullopt;
}

}  // namespace blockggm
