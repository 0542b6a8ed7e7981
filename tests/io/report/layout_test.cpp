#include <gmock/gmock.h>

#include <cmath>

#include "io/report/figures/force_layout.hpp"
#include "io/report/figures/node_labels.hpp"

namespace blockggm::report {
namespace {

using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;

TEST(ForceLayout, GathersInterleavedCliquesAndRepeatsItself) {
  std::vector<Spring> springs;
  for (int i = 0; i < 30; ++i) {
    for (int j = i + 3; j < 30; j += 3) springs.push_back({i, j});
  }
  const std::vector<Point> places = force_layout(30, springs);
  const std::vector<Point> again = force_layout(30, springs);
  for (int i = 0; i < 30; ++i) {
    const auto distance = [&](int j) {
      return std::hypot(places[i].x - places[j].x, places[i].y - places[j].y);
    };
    int nearest = (i + 1) % 30;
    for (int j = 0; j < 30; ++j) nearest = j != i && distance(j) < distance(nearest) ? j : nearest;
    EXPECT_EQ(nearest % 3, i % 3);
    EXPECT_TRUE(again[i].x == places[i].x && again[i].y == places[i].y);
  }
}

TEST(ForceLayout, PlacesNodesThatNothingPulls) {
  for (const int nodes : {1, 2, 20}) {
    const auto springs = nodes > 1 ? std::vector{Spring{0, 1, 0}} : std::vector<Spring>{};
    const std::vector<Point> places = force_layout(nodes, springs);
    ASSERT_EQ(std::ssize(places), nodes);
    for (const Point& place : places) {
      EXPECT_TRUE(place.x >= 0 && place.x <= 1 && place.y >= 0 && place.y <= 1);
    }
  }
}

TEST(NodeLabels, APileIsPartedUntilEveryNameShows) {
  std::vector<NodeBox> boxes(25, {{395, 200}, 5, 60, 7});
  part_boxes(boxes, {400, 400});
  EXPECT_THAT(zoom_to_show(boxes), Each(1));
  for (const NodeBox& box : boxes) EXPECT_LE(box.centre.x + box.right, 400);
}

TEST(NodeLabels, ACoveredNameWaitsForTheZoomThatClearsIt) {
  // The third overlaps only the second, and is clear of it by the time that that is shown.
  const std::vector<NodeBox> boxes = {
      {{0, 0}, 5, 45, 6}, {{10, 3}, 5, 45, 6}, {{10, 13}, 5, 45, 6}};
  EXPECT_THAT(zoom_to_show(boxes), ElementsAre(1, DoubleNear(4, 0.01), 1));
}

}  // namespace
}  // namespace blockggm::report
