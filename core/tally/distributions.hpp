#pragma once

#include "core/base/matrix.hpp"

namespace blockggm {

/// The posterior distributions of many numbers. Each function has an entry for each of them.
class Distributions {
 public:
  virtual ~Distributions() = default;

  virtual Vector means() const = 0;
  virtual Vector quantiles(double level) const = 0;
  /// The probabilities of exceeding `bound`, which must be positive.
  virtual Vector shares_above(double bound) const = 0;

 protected:
  /// `of(k)` for each k below `size`.
  static Vector each(int size, const auto& of) {
    return Vector::NullaryExpr(size, [&](Eigen::Index k) { return of(static_cast<int>(k)); });
  }
};

}  // namespace blockggm
