#pragma once

#include <span>
#include <vector>

#include "core/base/archive.hpp"

namespace blockggm {

/// B-splines on evenly spaced knots, clamped at both ends of [lower, upper].
class SplineBasis {
 public:
  SplineBasis() = default;
  /// `order` is the degree plus one. Throws Refusal unless 1 ≤ order ≤ size and lower < upper.
  SplineBasis(int size, int order, double lower, double upper);

  int size() const { return size_; }
  int order() const { return order_; }

  /// The first of the order() splines that may be non-zero at `point`.
  int first_active(double point) const;
  /// Ω, with Ω_lj the value of spline j at point l. The points lie in [lower, upper].
  Matrix evaluate(std::span<const double> points) const;

  /// The point that a spline's coefficient stands for: its Greville abscissa.
  double centre(int spline) const;
  /// The size() + 1 edges of the splines' bands. A band is the part of the domain that is nearer
  /// to that spline's centre than to any other.
  std::vector<double> band_edges() const;

  void transfer(Archive& archive) {
    archive("size", size_)("order", order_)("lower", lower_)("upper", upper_);
  }

 private:
  double knot(int index) const;

  int size_ = 1;
  int order_ = 1;
  double lower_ = 0;
  double upper_ = 1;
};

}  // namespace blockggm
