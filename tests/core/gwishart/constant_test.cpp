#include "core/gwishart/constant.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

TEST(NormalisingConstant, IsAProductOfGammaIntegralsOnTheEmptyGraph) {
  Rng rng;
  const LogConstant constant =
      log_normalising_constant({Graph(2), 5, Matrix{{2, 1}, {1, 4}}}, 2, rng);
  EXPECT_NEAR(constant.value, 2 * std::lgamma(2.5) - 2.5 * std::log(2.0), 1e-12);
  EXPECT_EQ(constant.standard_error, 0);
}

TEST(NormalisingConstant, ClosedFormAgreesWithMonteCarloOnDecomposableGraphs) {
  Rng rng(8);
  int compared = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const GWishart distribution{test::random_graph(6, 0.5, rng), 4.5,
                                test::random_positive_definite(6, rng)};
    const LogConstant exact = log_normalising_constant(distribution, 50, rng);
    if (exact.standard_error > 0) continue;
    const LogConstant sampled = monte_carlo_constant(distribution, 10000, rng);
    EXPECT_NEAR(sampled.value, exact.value, 4 * sampled.standard_error + 1e-10);
    ++compared;
  }
  EXPECT_GT(compared, 10);
  EXPECT_LT(compared, 40);
}

// With D = I, removing the chord of a four-cycle multiplies the constant by exactly
// Γ((b + 2)/2) / (2√π · Γ((b + 3)/2)), as the chord's ends have no other path between them.
TEST(NormalisingConstant, MatchesTheKnownValueOfTheFourCycle) {
  constexpr double kShape = 3;
  GWishart cycle{Graph(4), kShape, Matrix::Identity(4, 4)};
  for (int i = 0; i < 4; ++i) cycle.graph.set_edge(i, (i + 1) % 4, true);
  GWishart chorded = cycle;
  chorded.graph.set_edge(0, 2, true);
  Rng rng(9);
  const double expected = log_normalising_constant(chorded, 2, rng).value +
                          std::lgamma((kShape + 2) / 2) - std::lgamma((kShape + 3) / 2) -
                          std::log(2 * std::sqrt(std::numbers::pi));
  const LogConstant sampled = log_normalising_constant(cycle, 100000, rng);
  EXPECT_GT(sampled.standard_error, 0);
  EXPECT_NEAR(sampled.value, expected, 4 * sampled.standard_error);
}

}  // namespace
}  // namespace blockggm
