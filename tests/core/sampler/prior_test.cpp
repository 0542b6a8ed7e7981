// With no data the posterior is the prior: the most sensitive check of the acceptance ratios.

#include <gtest/gtest.h>

#include <boost/math/distributions/students_t.hpp>

#include "core/base/parallel.hpp"
#include "core/chain/samplers.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

constexpr double kPriorTheta = 0.3;
constexpr double kPriorTolerance = 0.004;

constexpr int kPriorChains = 16;

/// Each block's inclusion, in a row for each chain.
Eigen::ArrayXXd prior_inclusions(const std::vector<int>& sizes, const SamplerSettings& sampler,
                                 std::int64_t iterations, int threads = 1) {
  const Problem problem = test::prior_problem(sizes, kPriorTheta);
  Eigen::ArrayXXd inclusions(kPriorChains, problem.partition.blocks().size());
  parallel_for(kPriorChains, threads, [&](int chain, int /*thread*/) {
    const ChainSettings settings{.sampler = sampler, .burn_in = iterations / 5};
    const auto p = test::sample_inclusion(problem, settings, iterations, 1, chain).probability;
    inclusions.row(chain) = Eigen::Map<const Eigen::ArrayXd>(p.data(), count(p));
  });
  return inclusions;
}

double standard_error(const Eigen::ArrayXd& by_chain) {
  return std::sqrt((by_chain - by_chain.mean()).square().mean() / (kPriorChains - 1));
}

/// The mean over blocks and chains. Checks that the tolerance is at least three of its standard
/// errors.
double mean_inclusion(const Eigen::ArrayXXd& inclusions) {
  const double error = standard_error(inclusions.rowwise().mean());
  std::cout << "mean inclusion " << inclusions.mean() << " +- " << error << "\n";
  EXPECT_LT(error, kPriorTolerance / 3);
  return inclusions.mean();
}

/// Checks the mean, and then each block, by t tests with a chance of 1 in 1,000 that any fails.
void expect_the_prior(const std::vector<int>& sizes, const SamplerSettings& sampler,
                      std::int64_t iterations, int threads = 1) {
  const Eigen::ArrayXXd inclusions = prior_inclusions(sizes, sampler, iterations, threads);
  EXPECT_NEAR(mean_inclusion(inclusions), kPriorTheta, kPriorTolerance);
  const double limit = quantile(boost::math::students_t(kPriorChains - 1),
                                1 - 0.0005 / static_cast<double>(inclusions.cols()));
  for (int block = 0; block < inclusions.cols(); ++block) {
    EXPECT_NEAR(inclusions.col(block).mean(), kPriorTheta,
                limit * standard_error(inclusions.col(block)))
        << block;
  }
}

TEST(NoData, CollapsedGivesThePriorWithPairs) {
  expect_the_prior(std::vector(20, 2), {}, 200);
}

TEST(NoData, CollapsedGivesThePriorWithMixedGroups) {
  expect_the_prior({1, 3, 2, 4, 1, 2, 3, 5, 2, 1, 4, 3, 2, 1, 3, 3}, {}, 400);
}

TEST(NoData, CollapsedGivesThePriorWithSingleEdges) {
  expect_the_prior(std::vector(66, 1), {}, 30);
  expect_the_prior(std::vector(12, 1), {}, 500);
}

TEST(NoData, CollapsedGivesThePriorOnPatches) {
  std::vector sizes(65, 1);
  sizes.back() = 2;
  expect_the_prior(sizes, {}, 15);
}

/// Shifts and swaps need b* ≥ p/2, which without data a large b must supply. Unequal θs make a swap
/// that forgets the prior fail.
void expect_the_prior_from(const std::vector<int>& sizes, const Moves& moves) {
  constexpr int kIterations = 100'000;
  Problem problem = test::prior_problem(sizes, kPriorTheta);
  problem.shape = 12;
  std::vector<double> thetas(problem.partition.blocks().size());
  for (int block = 0; block < count(thetas); ++block) thetas[block] = 0.15 + 0.2 * (block % 3);
  problem.graph_prior = GraphPrior::per_block(thetas);
  const auto [estimate, accepted] = test::run_moves(problem, moves, kIterations);
  EXPECT_GT(accepted, kIterations);
  for (int block = 0; block < count(thetas); ++block) {
    EXPECT_LT(estimate.error[block], 0.012);
    EXPECT_NEAR(estimate.probability[block], thetas[block], 4 * estimate.error[block]) << block;
  }
  Moves swaps = moves;
  swaps.shift = false;
  EXPECT_GT(test::run_moves(problem, swaps, 1000).second, 100);
}

TEST(NoData, ShiftsAndSwapsGiveThePriorOfEachBlock) {
  expect_the_prior_from({2, 1, 2, 2, 1, 2}, {.path = false, .always_swap = true});
}

TEST(NoData, ShiftsAndSwapsGiveThePriorOfEachEdge) {
  expect_the_prior_from(std::vector(7, 1),
                        {.path = false, .relocation = false, .pair = false, .always_swap = true});
}

TEST(NoData, BdrjGivesThePrior) {
  expect_the_prior({2, 2, 1, 3, 2, 2}, {.kind = SamplerKind::kBdrj}, 100'000);
}

TEST(NoData, BdrjGivesThePriorWithUnevenAddAndRemove) {
  expect_the_prior({1, 2, 1}, {.kind = SamplerKind::kBdrj, .add_probability = 0.3}, 40'000);
}

// The checks have power: birth-death takes the closed-form ratio of constants for the true one.
TEST(NoData, TheClosedFormRatioAloneDoesNot) {
  const auto inclusions =
      prior_inclusions(std::vector(40, 1), {.kind = SamplerKind::kBirthDeath}, 10'000);
  EXPECT_GT(std::abs(mean_inclusion(inclusions) - kPriorTheta), 2 * kPriorTolerance);
}

TEST(NoData, DISABLED_CollapsedGivesThePriorWithLargeGroups) {
  expect_the_prior({4, 6, 10, 5, 7, 8}, {}, 16'000, 2);
}

TEST(NoData, DISABLED_BdrjGivesThePriorWithFortyVariables) {
  expect_the_prior(std::vector(20, 2), {.kind = SamplerKind::kBdrj}, 150'000, 2);
}

}  // namespace
}  // namespace blockggm
