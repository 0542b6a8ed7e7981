#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/graph/partition.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/svg.hpp"

namespace blockggm::report {

inline constexpr int kMostHeatMapCells = 300;  ///< Along a side.

struct HeatMapStyle {
  ColourScale scale;
  double side = 420;  ///< Of the square of cells, in pixels.
  /// Given a block's number, a tip for it and a few characters to print in it. Give both
  /// for a matrix with one value to a block, where a self-loop then fills its square, or neither.
  std::function<std::string(int)> block_tip = {};
  std::function<std::string(int)> block_text = {};
  /// The variables, with those of a group together. If empty, they come group by group as given.
  std::vector<int> order = {};
  /// The variables' names, for the cells' tips and, if they fit, the sides. Or else the groups'.
  std::vector<std::string> variables = {};
};

/// A side that has room to name every group, unless that would be wider than the page.
double heat_map_side(const Partition& partition);

/// A symmetric p×p matrix without its diagonal, with the variables brought together by group and
/// the groups labelled: all of them if there is room, and otherwise those that are wide enough.
/// If `partition` is directed, the matrix is [from, to] and its diagonal is drawn too.
/// A cell that spans several variables shows the entry of largest magnitude in it.
Svg heat_map(const Matrix& values, const Partition& partition, const HeatMapStyle& style);

}  // namespace blockggm::report
