#include "core/model/curves/spline_basis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/finding.hpp"

namespace blockggm {

SplineBasis::SplineBasis(int size, int order, double lower, double upper)
    : size_(size), order_(order), lower_(lower), upper_(upper) {
  if (order < 1) throw Refusal("bad-setting", "the order of the splines must be at least 1");
  if (size < order) {
    throw Refusal(
        "bad-setting",
        fmt::format("a basis of order {0} needs at least {0} splines, not {1}", order, size));
  }
  if (!(lower < upper) || !std::isfinite(upper - lower)) {
    throw Refusal("bad-grid", "the grid must have at least two different, finite points");
  }
}

double SplineBasis::knot(int index) const {
  const int spans = size_ - order_ + 1;
  return std::lerp(lower_, upper_, std::clamp(index - order_ + 1.0, 0.0, 1.0 * spans) / spans);
}

int SplineBasis::first_active(double point) const {
  const int spans = size_ - order_ + 1;
  return std::clamp(static_cast<int>((point - lower_) / (upper_ - lower_) * spans), 0, spans - 1);
}

// The Cox-de Boor recurrence, raising the order of the splines that are active at each point.
Matrix SplineBasis::evaluate(std::span<const double> points) const {
  Matrix values = Matrix::Zero(count(points), size_);
  for (int l = 0; l < count(points); ++l) {
    const int last = first_active(points[l]) + order_ - 1;
    values(l, last) = 1;
    for (int order = 1; order < order_; ++order) {
      for (int j = last - order + 1; j <= last; ++j) {
        const double rise = (points[l] - knot(j)) / (knot(j + order) - knot(j));
        values(l, j - 1) += (1 - rise) * values(l, j);
        values(l, j) *= rise;
      }
    }
  }
  return values;
}

double SplineBasis::centre(int spline) const {
  if (order_ == 1) return 0.5 * (knot(spline) + knot(spline + 1));
  double sum = 0;
  for (int k = 1; k < order_; ++k) sum += knot(spline + k);
  return sum / (order_ - 1);
}

std::vector<double> SplineBasis::band_edges() const {
  std::vector<double> edges{lower_};
  for (int j = 1; j < size_; ++j) edges.push_back(0.5 * (centre(j - 1) + centre(j)));
  edges.push_back(upper_);
  return edges;
}

}  // namespace blockggm
