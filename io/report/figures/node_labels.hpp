#pragma once

#include <vector>

#include "io/report/figures/svg.hpp"

namespace blockggm::report {

/// The room that a node and its name take, in pixels from the node's centre.
struct NodeBox {
  Point centre;
  double left = 0;
  double right = 0;
  double half_height = 0;
};

/// Nudges the boxes apart, within a drawing of `size`. Where they would crowd it, they are parted
/// as if they were smaller, so that the layout keeps its shape.
void part_boxes(std::vector<NodeBox>& boxes, Point size);

/// For each box, the least zoom from which it covers no earlier box that is shown. Zooming moves
/// the centres apart and leaves the sizes. 1 means that it is always shown.
std::vector<double> zoom_to_show(const std::vector<NodeBox>& boxes);

}  // namespace blockggm::report
