#include "core/posterior/ordering.hpp"

#include <gmock/gmock.h>

#include <cmath>

namespace blockggm {
namespace {

using testing::AnyOf;
using testing::ElementsAre;

/// The similarities of points on a line, which fall with their distance.
Matrix along_a_line(const std::vector<double>& places) {
  return Matrix::NullaryExpr(count(places), count(places), [&](Eigen::Index i, Eigen::Index j) {
    return std::exp(-std::abs(places[i] - places[j]));
  });
}

TEST(Seriate, FindsTheOrderOfPointsOnALineWhateverTheSigns) {
  const Matrix similarity = along_a_line({3.1, 0, 6.5, 1.2, 5, 2, 4.4});
  const auto is_along = AnyOf(ElementsAre(1, 3, 5, 0, 6, 4, 2), ElementsAre(2, 4, 6, 0, 5, 3, 1));
  EXPECT_THAT(seriate(similarity), is_along);
  EXPECT_THAT(seriate(-similarity), is_along);
}

TEST(Seriate, BringsInterleavedClustersTogether) {
  const Matrix similarity = Matrix::NullaryExpr(60, 60, [](Eigen::Index i, Eigen::Index j) {
    return (i % 4 == j % 4 ? 0.5 : 0) + 0.2 * std::abs(std::sin(static_cast<double>(i * j)));
  });
  std::vector<int> order = seriate(similarity);
  for (int place = 0; place < 60; ++place) EXPECT_EQ(order[place] % 4, order[place / 15 * 15] % 4);
  std::ranges::sort(order);
  EXPECT_EQ(std::ranges::adjacent_find(order), order.end());
}

TEST(Seriate, KeepsAnOrderThatItCannotImprove) {
  EXPECT_THAT(seriate(along_a_line({0, 2, 2.1, 3, 5})), ElementsAre(0, 1, 2, 3, 4));
  EXPECT_THAT(seriate(Matrix::Zero(3, 3)), ElementsAre(0, 1, 2));
  EXPECT_THAT(seriate(Matrix::Constant(3, 3, std::nan(""))), ElementsAre(0, 1, 2));
  EXPECT_THAT(seriate(Matrix::Ones(1, 1)), ElementsAre(0));
}

TEST(Seriate, OrdersGroupsAndTheirMembersWithoutSplittingAny) {
  const std::vector<int> order =
      seriate(along_a_line({10, 0, 9, 12, 11, 8, 1}),
              Partition::from_labels({"a", "b", "c", "a", "a", "c", "b"}));
  ASSERT_EQ(order.size(), 7U);
  const std::vector<int> forward =
      order[0] == 1 ? std::vector(order.rbegin(), order.rend()) : order;
  EXPECT_THAT(forward, ElementsAre(AnyOf(0, 3), 4, AnyOf(0, 3), AnyOf(2, 5), AnyOf(2, 5),
                                   AnyOf(1, 6), AnyOf(1, 6)));
}

}  // namespace
}  // namespace blockggm
