#pragma once

#include <vector>

#include "io/report/figures/svg.hpp"

namespace blockggm::report {

/// Draws two different nodes together. Only the ratios of the weights matter.
struct Spring {
  int from = 0;
  int to = 0;
  double weight = 1;
};

/// Fruchterman and Reingold's layout, stretched to fill the unit square. The nodes start around a
/// circle in the order of their numbers, and the same input always gives the same places.
std::vector<Point> force_layout(int nodes, const std::vector<Spring>& springs);

}  // namespace blockggm::report
