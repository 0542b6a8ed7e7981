// Sparse blocks against enumeration, against their own prior, and by calibration.

#include "core/prior/sparse/sparse_blocks.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/analysis/stopping.hpp"
#include "core/gwishart/draws.hpp"
#include "core/posterior/summary.hpp"
#include "core/sampler/chain_graph.hpp"
#include "tests/core/model/sample_means.hpp"
#include "tests/support/sampling.hpp"
#include "tests/support/sparse_prior.hpp"

namespace blockggm {
namespace {

constexpr double kSparseTolerance = 0.006;

using test::sparse_prior;

struct SparseMarginals {
  std::vector<double> edges;
  std::vector<double> links;
};

/// `likelihood` is the posterior of every graph under a uniform prior.
SparseMarginals enumerate_sparse(const Problem& problem, std::vector<double> likelihood,
                                 bool is_truncated = true) {
  double total = 0;
  SparseMarginals result{{}, std::vector<double>(problem.groups().blocks().size())};
  for (unsigned graph = 0; graph < likelihood.size(); ++graph) {
    const std::vector<int> counts = test::counts_in(graph, problem.groups());
    total += likelihood[graph] *= sparse_prior(problem, counts, is_truncated);
    for (int block = 0; block < count(counts); ++block) {
      result.links[block] += counts[block] > 0 ? likelihood[graph] : 0;
    }
  }
  for (double& value : likelihood) value /= total;
  for (double& value : result.links) value /= total;
  result.edges = test::block_marginals(likelihood);
  return result;
}

struct SparseCase {
  std::string name;
  std::vector<std::string> labels;
  GraphPrior theta;
  std::optional<BlockDensity> density;
  double off_diagonal = 0;  // Of D.
};

class SparseEnumeration : public testing::TestWithParam<SparseCase> {};
INSTANTIATE_TEST_SUITE_P(
    Sparse, SparseEnumeration,
    testing::Values(
        SparseCase{
            "fixed", {"a", "b", "a", "c", "b"}, GraphPrior::bernoulli(0.4), BlockDensity{0.7, 1.5}},
        SparseCase{"nearly_whole",
                   {"a", "b", "a", "c", "b"},
                   GraphPrior::bernoulli(0.7),
                   BlockDensity{0.3, 0.003}},
        SparseCase{"links_fixed",
                   {"a", "b", "a", "c", "b"},
                   GraphPrior::per_block({1, 1, 0.6, 0.3, 0}),
                   BlockDensity{2, 2}},
        SparseCase{"learnt", {"a", "b", "a", "c", "b"}, GraphPrior::beta_bernoulli(2, 3), {}},
        SparseCase{
            "learnt_within", {"a", "b", "a", "a", "b"}, GraphPrior::beta_bernoulli(2, 3), {}},
        SparseCase{"general_d", {"a", "b", "a", "a", "b"}, GraphPrior::bernoulli(0.5), {}, 0.3}),
    [](const auto& test) { return test.param.name; });

TEST_P(SparseEnumeration, MatchesEdgesAndLinks) {
  Rng rng(51);
  Problem problem = test::problem_from_rows(test::equicorrelated_rows(14, 5, 0.3, rng),
                                            Partition::from_labels(GetParam().labels));
  problem.inverse_scale.array() += GetParam().off_diagonal;
  problem.graph_prior = GraphPrior::bernoulli(0.5);
  const std::vector<double> likelihood =
      test::enumerate_graphs(test::without_groups(problem), 20000);
  problem.graph_prior = GetParam().theta;
  problem = test::with_sparse_blocks(problem, GetParam().density);

  const PosteriorSummary summary = summarise_posterior(
      problem, test::run_chains(problem, {.burn_in = 2000}, Rng(1), 1, {300'000}));
  EXPECT_LT(std::ranges::max(summary.inclusion.error), kSparseTolerance / 2.5);
  EXPECT_LT(std::ranges::max(summary.edges().inclusion.error), kSparseTolerance / 2.5);
  const SparseMarginals exact = enumerate_sparse(problem, likelihood);
  EXPECT_LT(test::largest_gap(summary.edges().inclusion.probability, exact.edges),
            kSparseTolerance);
  EXPECT_LT(test::largest_gap(summary.inclusion.probability, exact.links), kSparseTolerance);

  // The check has power: it tells the prior from one that forgets that a linked block is not empty.
  if (GetParam().name != "fixed") return;
  EXPECT_GT(test::largest_gap(summary.inclusion.probability,
                              enumerate_sparse(problem, likelihood, false).links),
            5 * kSparseTolerance);
}

TEST(SparsePrior, GivesTheOddsOfItsDefinitionAfterAnyFlips) {
  Problem problem = test::prior_problem({3, 1, 2, 2}, 0.5);
  problem.graph_prior = GraphPrior::beta_bernoulli(2, 3);
  problem = test::with_sparse_blocks(problem, BlockDensity{0.8, 2.5});
  Rng rng(52);
  ChainGraph state(problem, 0.2, rng);
  const auto probability = [&] {
    return sparse_prior(problem, edge_counts(state.graph().expanded(), problem.groups()));
  };
  std::vector<double> odds(8);
  for (int step = 0; step < 2000; ++step) {
    const int edge = rng.below(28);
    if (!state.graph().has(edge) && rng.bernoulli(0.7)) continue;
    const double ratio = state.log_prior_ratio(edge);
    const auto [i, j] = problem.partition.blocks()[edge];
    state.prior().log_odds_of_additions(j, odds.data());
    ASSERT_TRUE(state.graph().has(edge) || std::abs(odds[i] - ratio) < 1e-12);
    const double before = probability();
    state.flip(edge);
    ASSERT_NEAR(ratio, std::log(probability() / before), 1e-9);
  }
}

double choose(int n, int k) {
  return 1 / ((n + 1) * std::beta(k + 1.0, n - k + 1.0));
}

/// With no data, each block's number of edges has its prior distribution. The counts are pooled
/// into none, one, all and between, and each share is tested over independent chains.
void expect_prior_counts(const std::optional<BlockDensity>& density) {
  constexpr double kTheta = 0.4;
  constexpr int kDraws = 500;
  const Problem problem =
      test::with_sparse_blocks(test::prior_problem({4, 1, 2, 3, 2}, kTheta), density);
  const Partition& groups = problem.groups();
  const auto nodes = density ? std::vector<test::DensityNode>{{density->alpha, density->beta, 1}}
                             : test::density_nodes();
  // The statistics are each block's chance of at most 0, 1, m/2 and m − 1 edges.
  std::vector<std::pair<int, int>> bounds;
  std::vector<double> expected;
  for (int block = 0; block < count(groups.blocks()); ++block) {
    const int m = groups.edges_in(block);
    double below = 1 - kTheta;
    for (int k = 0; k < m; ++k) {
      for (const auto& [alpha, beta, weight] : nodes) {
        below += k > 0
                     ? kTheta * weight * choose(m, k) * test::pattern_probability(alpha, beta, k, m)
                     : 0;
      }
      if (k > 1 && k != m / 2 && k != m - 1) continue;
      bounds.emplace_back(block, k);
      expected.push_back(below);
    }
  }
  test::expect_zero_means(100, [&](int seed) {
    const auto chains = test::run_chains(problem, {.burn_in = 200, .max_draws = kDraws}, Rng(seed),
                                         1, {kDraws, kDraws});
    std::vector<double> shares(bounds.size());
    for (const Draw& draw : chains.front().draws) {
      const auto counts =
          edge_counts(Graph::from_adjacency(draw.precision(problem.partition)), groups);
      for (int k = 0; k < count(bounds); ++k) {
        shares[k] += counts[bounds[k].first] <= bounds[k].second ? 1.0 / kDraws : 0;
      }
    }
    return test::differences(shares, expected);
  });
}

TEST(SparseNoData, EachBlockHasThePriorsCountsWithAFixedDensity) {
  expect_prior_counts(BlockDensity{0.8, 1.2});
}

TEST(SparseNoData, EachBlockHasThePriorsCountsWithALearntDensity) {
  expect_prior_counts({});
}

// Simulation-based calibration: the rank of the true value among posterior draws is uniform.
TEST(SparseCalibration, RanksOfTheTruthAreUniform) {
  constexpr int kReplicates = 600;
  constexpr int kRanks = 8;
  constexpr int kThin = 30;
  const Partition groups = Partition::from_sizes({3, 1, 3, 2});
  Rng rng(53);
  using Statistics = Eigen::Array<double, 10, 1>;
  const auto statistics = [&](const Matrix& k, const std::vector<double>& parameters) {
    const Graph graph = Graph::from_adjacency(k);
    const auto empty = static_cast<double>(std::ranges::count(edge_counts(graph, groups), 0));
    Statistics values;
    values << graph.edges() + rng.uniform(), empty + rng.uniform(), k(0, 0),
        k.cwiseAbs().sum() - k.trace() + 1e-9 * rng.uniform(),
        Eigen::Map<const Eigen::Array<double, 6, 1>>(parameters.data());
    return values;
  };
  Eigen::ArrayXXd counts = Eigen::ArrayXXd::Zero(kRanks, 10);
  for (int replicate = 0; replicate < kReplicates; ++replicate) {
    std::vector<double> parameters;
    const Graph graph = test::draw_sparse_graph(groups, rng, parameters);
    const Matrix truth =
        draw_gwishart({graph, 3, Matrix::Identity(9, 9)}, {}, rng, replicate, 1, 1)[0];
    const Problem problem = test::with_sparse_blocks(
        test::problem_from_rows(test::gaussian_rows(truth, 25, rng), groups), {});
    constexpr int kLength = kThin * (kRanks - 1);
    const auto chains =
        test::run_chains(problem, {.burn_in = 80, .thin = kThin, .max_draws = kRanks},
                         Rng(replicate), 1, {kLength, kLength});
    const Statistics true_values = statistics(truth, parameters);
    Eigen::Array<int, 10, 1> ranks = Eigen::Array<int, 10, 1>::Zero();
    for (const Draw& draw : chains.front().draws) {
      ranks += (statistics(draw.precision(problem.partition), draw.parameters) < true_values)
                   .cast<int>();
    }
    for (int k = 0; k < ranks.size(); ++k) ++counts(ranks[k], k);
  }
  constexpr double kExpected = 1.0 * kReplicates / kRanks;
  constexpr double kChiSquaredLimit = 24.3;  // The 99.9% point for 7 degrees of freedom.
  const Eigen::ArrayXd squares = ((counts - kExpected).square() / kExpected).colwise().sum();
  EXPECT_LT(squares.maxCoeff(), kChiSquaredLimit) << squares.transpose();
}

}  // namespace
}  // namespace blockggm
