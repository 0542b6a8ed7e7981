#include "core/posterior/partitions.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/base/random.hpp"
#include "core/graph/partition.hpp"

namespace blockggm {
namespace {

using Numbers = std::vector<int>;

TEST(Partitions, HaveTheIndicesThatAreWorkedByHand) {
  const Numbers first{0, 0, 0, 1, 1, 1};
  // Of the 15 pairs, 6 are together in the first, 3 in the second and 2 in both.
  EXPECT_NEAR(adjusted_rand_index(first, Numbers{0, 0, 1, 1, 2, 2}), (2 - 1.2) / (4.5 - 1.2),
              1e-12);
  EXPECT_EQ(adjusted_rand_index(first, Numbers{4, 4, 4, 2, 2, 2}), 1);
  EXPECT_EQ(adjusted_rand_index(first, Numbers(6)), 0);
  EXPECT_EQ(adjusted_rand_index(Numbers(6), Numbers(6)), 1);
  EXPECT_NEAR(variation_of_information(first, Numbers(6)), std::log(2), 1e-12);
  EXPECT_NEAR(variation_of_information(Numbers{0, 0, 1, 1}, Numbers{0, 1, 0, 1}), 2 * std::log(2),
              1e-12);
}

/// Calls `visit` with every partition of `p` variables that begins with `numbers`.
void for_each_partition(Numbers numbers, int p, const std::function<void(const Numbers&)>& visit) {
  if (count(numbers) == p) return visit(numbers);
  const int groups = std::ranges::max(numbers) + 1;
  for (numbers.push_back(0); numbers.back() <= groups; ++numbers.back())
    for_each_partition(numbers, p, visit);
}

TEST(Partitions, TheEstimateKeepsToALimitOnTheGroups) {
  const std::vector<Numbers> numbers{{0, 0, 1, 1, 1, 1}, {0, 0, 0, 0, 1, 1}, {0, 0, 1, 1, 0, 0}};
  const std::vector<GroupNumbers> draws(numbers.begin(), numbers.end());
  const auto groups = [&](int most) {
    return Partition::from_numbers(least_varying_partition(draws, GroupLearning::kFree, most))
        .groups();
  };
  EXPECT_EQ(groups(6), 3);
  EXPECT_EQ(groups(2), 2);
}

TEST(Partitions, TheEstimateHasTheLeastLossOfAll) {
  constexpr int kVariables = 7;
  Rng rng(71);
  for (int trial = 0; trial < 30; ++trial) {
    const bool is_free = trial % 2 == 0;
    const int most = trial % 3 == 0 ? 2 : kVariables;
    std::vector<Numbers> draws(20, {0, 0, 0, 1, 1, 2, 2});
    for (Numbers& draw : draws) {
      for (int& number : draw) number = rng.bernoulli(trial / 50.0) ? rng.below(4) : number;
      for (int& number : draw) number %= most;
      if (!is_free) std::ranges::sort(draw);
    }
    const auto loss = [&](const Numbers& estimate) {
      double sum = 0;
      for (const Numbers& draw : draws) sum += variation_of_information(estimate, draw);
      return sum;
    };
    double least = HUGE_VAL;
    for_each_partition({0}, kVariables, [&](const Numbers& other) {
      if (std::ranges::max(other) < most && (is_free || std::ranges::is_sorted(other)))
        least = std::min(least, loss(other));
    });
    const Numbers estimate =
        least_varying_partition(std::vector<GroupNumbers>(draws.begin(), draws.end()),
                                is_free ? GroupLearning::kFree : GroupLearning::kContiguous, most);
    EXPECT_LE(Partition::from_numbers(estimate).groups(), most);
    // The search among free partitions is greedy.
    EXPECT_LT(loss(estimate), least * (is_free ? 1.05 : 1) + 1e-9) << trial;
    EXPECT_TRUE(is_free || std::ranges::is_sorted(estimate));
  }
}

}  // namespace
}  // namespace blockggm
