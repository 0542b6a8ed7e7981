#pragma once

#include <limits>
#include <string>
#include <vector>

#include "io/report/figures/svg.hpp"

namespace blockggm::report {

/// The extent of some values, of which those that are not finite are passed over.
struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  Range& include(const std::vector<double>& values);
  /// A little wider, and never empty.
  Range padded() const;
};

/// One side of a plot: numbers over `range` or, if there are `categories`, one of them at each of
/// 0, 1, ... from the top down.
struct PlotAxis {
  std::string title;
  Range range;
  std::vector<std::string> categories = {};
};

/// A drawing with axes and a grid. Only the vertical axis may have categories.
class Plot : public Svg {
 public:
  /// `size` is that of the whole drawing. `margin` is the room for the vertical axis's labels.
  Plot(Point size, const PlotAxis& x, const PlotAxis& y, double margin = 0);

  /// Where the data point (x, y) is drawn.
  Point at(double x, double y) const;

  void curve(const std::vector<double>& x, const std::vector<double>& y, std::string_view style);
  void band(const std::vector<double>& x, const std::vector<double>& lower,
            const std::vector<double>& upper, std::string_view style);
  /// A vertical line from the top to the bottom.
  void rule(double x, std::string_view style);

 private:
  Range x_;
  Range y_;
  Point top_left_;
  Point bottom_right_;
};

}  // namespace blockggm::report
