#pragma once

#include <functional>
#include <string>

#include "core/graph/partition.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/svg.hpp"

namespace blockggm::report {

struct HeatMapStyle {
  ColourScale scale;
  double side = 420;  ///< Of the square of cells, in pixels.
  /// Given a block's number, a tip for it and a few characters to print in it. Give both
  /// for a matrix with one value to a block, where a self-loop then fills its square, or neither.
  std::function<std::string(int)> block_tip = {};
  std::function<std::string(int)> block_text = {};
};

/// A symmetric p×p matrix without its diagonal, with the variables brought together by group and
/// the groups labelled. Above 300 variables, a cell shows the entry of largest magnitude in it.
Svg heat_map(const Matrix& values, const Partition& partition, const HeatMapStyle& style);

}  // namespace blockggm::report
