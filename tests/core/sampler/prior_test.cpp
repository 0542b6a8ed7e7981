// With no data the posterior is the prior: the most sensitive check of the acceptance ratios.

#include <gtest/gtest.h>

#include <numeric>

#include "core/base/parallel.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

constexpr double kPriorTheta = 0.3;
constexpr double kPriorTolerance = 0.004;

/// The mean inclusion over blocks and 16 chains. Checks that the tolerance is at least three of
/// its standard errors.
double mean_prior_inclusion(const std::vector<int>& sizes, const SamplerSettings& sampler,
                            std::int64_t iterations, int threads = 1) {
  constexpr int kChains = 16;
  const Problem problem = test::prior_problem(sizes, kPriorTheta);
  Eigen::ArrayXd means(kChains);
  parallel_for(kChains, threads, [&](int chain, int /*thread*/) {
    const ChainSettings settings{.sampler = sampler, .burn_in = iterations / 5};
    const auto p = test::sample_inclusion(problem, settings, iterations, 1, chain).probability;
    means[chain] = std::accumulate(p.begin(), p.end(), 0.0) / count(p);
  });
  const double error = std::sqrt((means - means.mean()).square().mean() / (kChains - 1));
  std::cout << "mean inclusion " << means.mean() << " +- " << error << "\n";
  EXPECT_LT(error, kPriorTolerance / 3);
  return means.mean();
}

TEST(NoData, CollapsedGivesThePriorWithPairs) {
  EXPECT_NEAR(mean_prior_inclusion(std::vector(20, 2), {}, 200), kPriorTheta, kPriorTolerance);
}

TEST(NoData, CollapsedGivesThePriorWithMixedGroups) {
  EXPECT_NEAR(mean_prior_inclusion({1, 3, 2, 4, 1, 2, 3, 5, 2, 1, 4, 3, 2, 1, 3, 3}, {}, 400),
              kPriorTheta, kPriorTolerance);
}

TEST(NoData, CollapsedGivesThePriorOnPatches) {
  EXPECT_NEAR(mean_prior_inclusion(std::vector(66, 1), {}, 15), kPriorTheta, kPriorTolerance);
}

TEST(NoData, BdrjGivesThePrior) {
  EXPECT_NEAR(mean_prior_inclusion({2, 2, 1, 3, 2, 2}, {.kind = SamplerKind::kBdrj}, 100'000),
              kPriorTheta, kPriorTolerance);
}

TEST(NoData, BdrjGivesThePriorWithUnevenAddAndRemove) {
  const SamplerSettings sampler{.kind = SamplerKind::kBdrj, .add_probability = 0.3};
  EXPECT_NEAR(mean_prior_inclusion({1, 2, 1}, sampler, 40'000), kPriorTheta, kPriorTolerance);
}

// The checks have power: birth-death takes the closed-form ratio of constants for the true one.
TEST(NoData, TheClosedFormRatioAloneDoesNot) {
  EXPECT_GT(std::abs(mean_prior_inclusion(std::vector(40, 1), {.kind = SamplerKind::kBirthDeath},
                                          10'000) -
                     kPriorTheta),
            2 * kPriorTolerance);
}

TEST(NoData, DISABLED_CollapsedGivesThePriorWithLargeGroups) {
  EXPECT_NEAR(mean_prior_inclusion({4, 6, 10, 5, 7, 8}, {}, 16'000, 2), kPriorTheta,
              kPriorTolerance);
}

TEST(NoData, DISABLED_BdrjGivesThePriorWithFortyVariables) {
  EXPECT_NEAR(mean_prior_inclusion(std::vector(20, 2), {.kind = SamplerKind::kBdrj}, 150'000, 2),
              kPriorTheta, kPriorTolerance);
}

}  // namespace
}  // namespace blockggm
