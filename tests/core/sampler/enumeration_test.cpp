// The samplers against posteriors found by enumerating every graph.

#include <gtest/gtest.h>

#include <numeric>

#include "core/posterior/verdict.hpp"
#include "tests/support/files.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

// The references are good to 0.002, and the runs are long enough for errors under 0.002.
constexpr double kEnumerationTolerance = 0.006;

struct EnumeratedCase {
  std::string name;
  std::vector<int> sizes;
  double theta;
  int bdrj_millions;
};

std::vector<double> sample_small_problem(const Problem& problem, SamplerKind kind,
                                         int bdrj_millions) {
  const bool is_collapsed = kind == SamplerKind::kCollapsed;
  const ChainSettings settings{.sampler = {.kind = kind}, .burn_in = is_collapsed ? 2000 : 20000};
  const auto estimate =
      test::sample_inclusion(problem, settings, is_collapsed ? 150'000 : bdrj_millions * 1'000'000);
  EXPECT_LT(*std::max_element(estimate.error.begin(), estimate.error.end()),
            kEnumerationTolerance / 2);
  return estimate.probability;
}

class Enumerated : public testing::TestWithParam<std::tuple<EnumeratedCase, SamplerKind, bool>> {};

INSTANTIATE_TEST_SUITE_P(
    Samplers, Enumerated,
    testing::Combine(testing::Values(EnumeratedCase{"iris", {1, 1, 1, 1}, 0.5, 2},
                                     EnumeratedCase{"pairs", {2, 2, 2}, 0.5, 2},
                                     EnumeratedCase{"uneven", {3, 1, 3}, 0.25, 5},
                                     EnumeratedCase{"cycles", {2, 2, 2, 2}, 0.5, 6}),
                     testing::Values(SamplerKind::kCollapsed, SamplerKind::kBdrj), testing::Bool()),
    [](const auto& test) {
      return std::get<0>(test.param).name +
             (std::get<1>(test.param) == SamplerKind::kBdrj ? "_bdrj" : "_collapsed") +
             (std::get<2>(test.param) ? "_shuffled" : "");
    });

TEST_P(Enumerated, MatchesTheReference) {
  const auto& [example, kind, is_shuffled] = GetParam();
  const Matrix rows = test::read_plain_csv(test::fixture("enumerated/" + example.name + ".csv"));
  const Matrix reference =
      test::read_plain_csv(test::fixture("enumerated/" + example.name + ".blocks.csv"));
  const Partition original = Partition::from_sizes(example.sizes);
  std::vector<int> order(original.variables());
  std::iota(order.begin(), order.end(), 0);
  if (is_shuffled) Rng(2).shuffle(order);
  std::vector<std::string> labels;
  labels.reserve(order.size());
  for (const int column : order) labels.push_back(std::to_string(original.group_of(column)));

  Problem problem =
      test::problem_from_rows(rows(Eigen::indexing::all, order), Partition::from_labels(labels));
  problem.graph_prior = GraphPrior::bernoulli(example.theta);
  std::vector<double> expected;
  const auto& names = problem.partition.group_names();
  for (const Block block : problem.partition.blocks()) {
    expected.push_back(reference(std::stoi(names[block.first]), std::stoi(names[block.second])));
  }
  EXPECT_LT(test::largest_gap(sample_small_problem(problem, kind, example.bdrj_millions), expected),
            kEnumerationTolerance);
}

/// Six variables in interleaved groups of 2, 2, 1 and 1, with b = 4 and a D that is not diagonal.
Problem general_problem() {
  Rng rng(21);
  const Matrix rows = test::gaussian_rows(test::random_positive_definite(6, rng), 15, rng);
  Problem problem =
      test::problem_from_rows(rows, Partition::from_labels({"a", "b", "c", "a", "d", "b"}));
  problem.shape = 4;
  problem.inverse_scale = test::random_positive_definite(6, rng);
  return problem;
}

class OwnEnumeration : public testing::TestWithParam<SamplerKind> {};
INSTANTIATE_TEST_SUITE_P(Samplers, OwnEnumeration,
                         testing::Values(SamplerKind::kCollapsed, SamplerKind::kBdrj));

TEST_P(OwnEnumeration, MatchesWithANonDiagonalInverseScaleAndABetaPrior) {
  Problem problem = general_problem();
  problem.graph_prior = GraphPrior::beta_bernoulli(2, 3);
  const auto sampled = sample_small_problem(problem, GetParam(), 3);
  EXPECT_LT(
      test::largest_gap(sampled, test::block_marginals(test::enumerate_graphs(problem, 20000))),
      kEnumerationTolerance);

  // The check has power. Counting C(M, 2) = 6 blocks for the 8 that there are, as the paper does,
  // amounts to a Beta(2, 1) prior.
  problem.graph_prior = GraphPrior::beta_bernoulli(2, 1);
  EXPECT_GT(test::largest_gap(sampled, test::block_marginals(test::enumerate_graphs(problem, 500))),
            5 * kEnumerationTolerance);
}

TEST_P(OwnEnumeration, MatchesWithAThetaForEachBlock) {
  Problem problem = general_problem();
  problem.graph_prior = GraphPrior::per_block({0.2, 1, 0.7, 0, 0.5, 0.9, 0.4, 0.3});
  const auto sampled = sample_small_problem(problem, GetParam(), 2);
  EXPECT_LT(
      test::largest_gap(sampled, test::block_marginals(test::enumerate_graphs(problem, 20000))),
      kEnumerationTolerance);
  EXPECT_EQ(sampled[1], 1);
  EXPECT_EQ(sampled[3], 0);
}

// Direct draws are not exact, so this bound is on their bias as well as on Monte Carlo error.
TEST(ApproximateSamplers, DirectBdrjComesCloseOnIris) {
  Problem problem =
      test::problem_from_rows(test::read_plain_csv(test::fixture("enumerated/iris.csv")),
                              Partition::from_sizes({1, 1, 1, 1}));
  problem.graph_prior = GraphPrior::bernoulli(0.5);
  const ChainSettings settings{
      .sampler = {.kind = SamplerKind::kBdrj, .gwishart = DrawMethod::kDirect}, .burn_in = 1000};
  EXPECT_LT(test::largest_gap(test::sample_inclusion(problem, settings, 200'000).probability,
                              test::block_marginals(test::enumerate_graphs(problem, 20000))),
            0.03);
}

TEST(ApproximateSamplers, BirthDeathIsFarOffOnIrisAndTheVerdictSaysSo) {
  Problem problem =
      test::problem_from_rows(test::read_plain_csv(test::fixture("enumerated/iris.csv")),
                              Partition::from_sizes({1, 1, 1, 1}));
  Chain chain(problem, {.sampler = {.kind = SamplerKind::kBirthDeath}}, Rng(1), 0);
  while (chain.steps() < 20000) chain.step();
  const PosteriorSummary summary = summarise_posterior(problem, std::array{chain.output()});
  EXPECT_GT(test::largest_gap(summary.inclusion.probability,
                              test::block_marginals(test::enumerate_graphs(problem, 2000))),
            0.1);
  EXPECT_NE(judge_convergence(summary).findings.front().find("waiting times"), std::string::npos);
}

// On the edges of a tree the closed-form constants are exact and the edges are independent. What is
// left is the bias from redrawing K at jumps, which falls as 1 over the number of uncertain edges.
TEST(ApproximateSamplers, BirthDeathComesCloseOnATree) {
  constexpr int kNodes = 30;
  Rng rng(22);
  const Matrix rows = test::gaussian_rows(Matrix::Identity(kNodes, kNodes), 30, rng);
  Problem problem = test::problem_from_rows(rows, Partition::from_sizes(std::vector(kNodes, 1)));
  std::vector<double> thetas(problem.partition.blocks().size());
  std::vector<double> exact(thetas.size());
  for (int node = 1; node < kNodes; ++node) {
    const int block = problem.partition.block_between(node - 1, node);
    Problem pair =
        test::problem_from_rows(rows.middleCols(node - 1, 2), Partition::from_sizes({1, 1}));
    pair.graph_prior = GraphPrior::bernoulli(thetas[block] = 0.7);
    exact[block] = test::enumerate_graphs(pair, 2)[1];
  }
  problem.graph_prior = GraphPrior::per_block(thetas);
  for (const DrawMethod method : {DrawMethod::kGibbs, DrawMethod::kDirect}) {
    const ChainSettings settings{.sampler = {.kind = SamplerKind::kBirthDeath, .gwishart = method},
                                 .burn_in = 1000};
    const auto estimate = test::sample_inclusion(problem, settings, 60'000);
    for (int block = 0; block < count(exact); ++block) {
      EXPECT_NEAR(estimate.probability[block], exact[block],
                  4 * estimate.error[block] + 0.5 / kNodes);
    }
  }
}

}  // namespace
}  // namespace blockggm
