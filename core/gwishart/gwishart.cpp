#include "core/gwishart/gwishart.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/base/finding.hpp"
#include "core/base/linear_algebra.hpp"

namespace blockggm {

void validate_gwishart(double shape, const Matrix& inverse_scale, int size) {
  if (!(shape > 2 && std::isfinite(shape))) {
    throw Refusal("bad-setting", fmt::format("the shape b must be greater than 2, not {}", shape));
  }
  if (inverse_scale.rows() != size || inverse_scale.cols() != size) {
    throw Refusal("bad-setting",
                  fmt::format("the inverse scale D is {} by {}, but there are {} variables",
                              inverse_scale.rows(), inverse_scale.cols(), size));
  }
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < j; ++i) {
      const double unit = std::sqrt(std::abs(inverse_scale(i, i) * inverse_scale(j, j)));
      if (std::abs(inverse_scale(i, j) - inverse_scale(j, i)) > 1e-8 * unit) {
        throw Refusal(
            "bad-setting",
            fmt::format("the inverse scale D is not symmetric at row {}, column {}", i + 1, j + 1));
      }
    }
  }
  if (!is_positive_definite(inverse_scale)) {
    throw Refusal("bad-setting", "the inverse scale D is not positive definite");
  }
}

}  // namespace blockggm
