#include "io/report/figures/node_labels.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/matrix.hpp"

namespace blockggm::report {
namespace {

/// How far apart the centres of two boxes must be, either across or down, for them not to overlap.
Point clearance_between(const NodeBox& a, const NodeBox& b) {
  return {a.centre.x <= b.centre.x ? a.right + b.left : b.right + a.left,
          a.half_height + b.half_height};
}

/// Parts two boxes the shorter way, and says whether they overlapped.
bool part_two_boxes(NodeBox& a, NodeBox& b, double scale) {
  const Point needed = clearance_between(a, b);
  const Point apart{b.centre.x - a.centre.x, b.centre.y - a.centre.y};
  const Point overlap{scale * needed.x - std::abs(apart.x), scale * needed.y - std::abs(apart.y)};
  if (overlap.x <= 0 || overlap.y <= 0) return false;
  const auto axis = overlap.x < overlap.y ? &Point::x : &Point::y;
  const double push = std::copysign(overlap.*axis / 2 + 0.5, apart.*axis);
  a.centre.*axis -= push;
  b.centre.*axis += push;
  return true;
}

}  // namespace

void part_boxes(std::vector<NodeBox>& boxes, Point size) {
  constexpr double kMostCovered = 0.3;
  double area = 0;
  for (const NodeBox& box : boxes) area += 2 * box.half_height * (box.left + box.right);
  const double scale = std::min(1.0, std::sqrt(kMostCovered * size.x * size.y / area));
  const double rounds = std::clamp(5e7 / count(boxes) / count(boxes), 5.0, 300.0);
  bool moved = true;
  for (int round = 0; moved && round < rounds; ++round) {
    moved = false;
    for (int j = 0; j < count(boxes); ++j) {
      for (int i = 0; i < j; ++i) moved |= part_two_boxes(boxes[i], boxes[j], scale);
    }
    for (NodeBox& box : boxes) {
      const Point inside{std::max(box.left, std::min(box.centre.x, size.x - box.right)),
                         std::clamp(box.centre.y, box.half_height, size.y - box.half_height)};
      moved |= inside.x != box.centre.x || inside.y != box.centre.y;
      box.centre = inside;
    }
  }
}

std::vector<double> zoom_to_show(const std::vector<NodeBox>& boxes) {
  constexpr double kTouching = 1e-3;
  std::vector<double> zooms(boxes.size(), 1);
  for (int j = 0; j < count(boxes); ++j) {
    for (int i = 0; i < j; ++i) {
      const Point needed = clearance_between(boxes[i], boxes[j]);
      const double clear =
          std::min(needed.x / (std::abs(boxes[i].centre.x - boxes[j].centre.x) + kTouching),
                   needed.y / (std::abs(boxes[i].centre.y - boxes[j].centre.y) + kTouching));
      if (zooms[i] < clear) zooms[j] = std::max(zooms[j], clear);
    }
  }
  return zooms;
}

}  // namespace blockggm::report
