#include "core/chain/inclusion.hpp"

#include <gtest/gtest.h>

#include "core/base/random.hpp"
#include "core/graph/block_graph.hpp"

namespace blockggm {
namespace {

/// One block whose additions are accepted with mean probability `add`, and removals `remove`.
InclusionTally two_state_chain(double add, double remove, bool start, bool reports, Rng& rng) {
  const Partition partition = Partition::from_sizes({1, 1});
  BlockGraph graph(partition);
  graph.set(0, start);
  InclusionTally tally(1);
  for (int iteration = 0; iteration < 4000; ++iteration) {
    const FlipAttempt attempt{0, graph.has(0), 2 * rng.uniform() * (graph.has(0) ? remove : add)};
    if (rng.bernoulli(attempt.acceptance)) graph.flip(0);
    tally.add(graph.indicators(), 1, std::span(&attempt, reports ? 1 : 0));
  }
  return tally;
}

TEST(InclusionTally, IsUnbiasedKnowsItsErrorAndGainsFromAttempts) {
  constexpr int kRuns = 200;
  std::vector<double> spreads;
  for (const bool reports : {false, true}) {
    Rng rng(1);
    Eigen::ArrayXd errors(kRuns);
    Eigen::ArrayXd claimed(kRuns);
    for (int run = 0; run < kRuns; ++run) {
      const InclusionTally tally = two_state_chain(0.05, 0.15, rng.bernoulli(0.25), reports, rng);
      const auto estimate = InclusionTally::estimate(std::array{&tally});
      errors[run] = estimate.probability[0] - 0.25;
      claimed[run] = estimate.error[0];
    }
    spreads.push_back(std::sqrt(errors.square().mean()));
    EXPECT_NEAR(errors.mean(), 0, 4 * spreads.back() / std::sqrt(kRuns));
    EXPECT_NEAR(std::sqrt(claimed.square().mean()) / spreads.back(), 1, 4 / std::sqrt(2.0 * kRuns));
  }
  EXPECT_LT(spreads[1], spreads[0] / 3);
}

TEST(InclusionTally, CatchesChainsStuckInDifferentGraphs) {
  Rng rng(2);
  const InclusionTally without = two_state_chain(1e-7, 1e-12, false, true, rng);
  const InclusionTally with = two_state_chain(1e-7, 1e-12, true, true, rng);
  const auto estimate = InclusionTally::estimate(std::array{&without, &with});
  EXPECT_NEAR(estimate.error[0], 0.5, 1e-3);
  EXPECT_NEAR(estimate.spread[0], 1, 1e-3);
  EXPECT_TRUE(std::isinf(estimate.rhat[0]));
}

}  // namespace
}  // namespace blockggm
