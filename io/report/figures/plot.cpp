#include "io/report/figures/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/matrix.hpp"
#include "io/report/figures/colours.hpp"

namespace blockggm::report {
namespace {

struct AxisTicks {
  std::vector<double> values;
  std::vector<std::string> labels;
};

/// Up to six multiples of 1, 2 or 5 times a power of ten, or else the categories.
AxisTicks axis_ticks(const PlotAxis& axis) {
  AxisTicks ticks{{}, axis.categories};
  for (int i = 0; i < count(axis.categories); ++i) ticks.values.push_back(i);
  if (!ticks.values.empty()) return ticks;
  const double least = (axis.range.high - axis.range.low) / 5.6;
  double step = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {2.0, 2.5, 2.0}) step *= step < least ? factor : 1;
  const double first = std::ceil(axis.range.low / step);
  for (int i = 0; i < 7 && (first + i) * step <= axis.range.high + 1e-9 * step; ++i) {
    ticks.values.push_back((first + i) * step + 0.0);
    ticks.labels.push_back(fmt::format("{:.8g}", ticks.values.back()));
  }
  return ticks;
}

}  // namespace

Range& Range::include(const std::vector<double>& values) {
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  return *this;
}

Range Range::padded() const {
  if (low > high) return {0, 1};
  const bool flat = high - low <= 1e-6 * std::abs(high);
  const double margin = flat ? (high == 0 ? 1 : 0.1 * std::abs(high)) : 0.05 * (high - low);
  return {low - margin, high + margin};
}

Plot::Plot(Point size, const PlotAxis& x, const PlotAxis& y, double margin)
    : Svg(size.x, size.y), x_(x.range), y_(y.range) {
  if (!y.categories.empty()) y_ = {count(y.categories) - 0.5, -0.5};
  const AxisTicks x_ticks = axis_ticks(x);
  const AxisTicks y_ticks = axis_ticks(y);
  top_left_ = {std::max(margin, label_width(y_ticks.labels) + (y.title.empty() ? 16 : 34)), 10};
  bottom_right_ = {size.x - 22, size.y - (x.title.empty() ? 26 : 44)};

  for (int i = 0; i < count(x_ticks.values); ++i) {
    rule(x_ticks.values[i], stroke(kRule));
    text({at(x_ticks.values[i], 0).x, bottom_right_.y + 13}, x_ticks.labels[i], Anchor::kMiddle);
  }
  for (int i = 0; i < count(y_ticks.values); ++i) {
    const double height = at(0, y_ticks.values[i]).y;
    if (y.categories.empty())
      line({{top_left_.x, height}, {bottom_right_.x, height}}, stroke(kRule));
    label({top_left_.x - 7, height}, y_ticks.labels[i], Anchor::kEnd);
  }
  line({{top_left_.x, bottom_right_.y}, bottom_right_}, stroke(kMuted));
  text({(top_left_.x + bottom_right_.x) / 2, size.y - 11}, x.title, Anchor::kMiddle);
  text({10, (top_left_.y + bottom_right_.y) / 2}, y.title, Anchor::kMiddle, -90);
}

Point Plot::at(double x, double y) const {
  return {std::lerp(top_left_.x, bottom_right_.x, (x - x_.low) / (x_.high - x_.low)),
          std::lerp(bottom_right_.y, top_left_.y, (y - y_.low) / (y_.high - y_.low))};
}

void Plot::curve(const std::vector<double>& x, const std::vector<double>& y,
                 std::string_view style) {
  std::vector<Point> points;
  points.reserve(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) points.push_back(at(x[i], y.at(i)));
  line(points, style);
}

void Plot::band(const std::vector<double>& x, const std::vector<double>& lower,
                const std::vector<double>& upper, std::string_view style) {
  std::vector<double> around = x;
  std::vector<double> heights = lower;
  around.insert(around.end(), x.rbegin(), x.rend());
  heights.insert(heights.end(), upper.rbegin(), upper.rend());
  curve(around, heights, style);
}

void Plot::rule(double x, std::string_view style) {
  line({{at(x, 0).x, top_left_.y}, {at(x, 0).x, bottom_right_.y}}, style);
}

}  // namespace blockggm::report
