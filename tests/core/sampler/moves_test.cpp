// Each move of the collapsed sampler on its own, against exact answers.

#include <gtest/gtest.h>

#include "core/chain/samplers.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

void expect_exact(const Problem& problem, Moves moves, int iterations, int more_samples = 0) {
  const auto exact = test::block_marginals(test::enumerate_graphs(problem, 20000, more_samples));
  const auto [estimate, accepted] = test::run_moves(problem, moves, iterations);
  EXPECT_GT(accepted, iterations / 50);
  for (int block = 0; block < count(exact); ++block) {
    EXPECT_LT(estimate.error[block], 0.01);
    EXPECT_NEAR(estimate.probability[block], exact[block], 4 * estimate.error[block] + 1e-3)
        << block;
  }
}

Problem moderate_problem(const std::vector<int>& sizes, double dependence, int rows = 40) {
  Rng rng(31);
  const Partition partition = Partition::from_sizes(sizes);
  const int p = partition.variables();
  const Matrix precision =
      dependence * test::random_positive_definite(p, rng) + Matrix::Identity(p, p);
  return test::problem_from_rows(test::gaussian_rows(precision, rows, rng), partition);
}

TEST(Moves, PathAlone) {
  expect_exact(moderate_problem({2, 2, 1, 1}, 1), {.shift = false, .swap = false}, 60'000);
}

TEST(Moves, BridgedPathAlone) {
  expect_exact(moderate_problem({7, 3}, 0.3),
               {.shift = false, .swap = false, .junction = false, .regraft = false}, 20'000);
}

TEST(Moves, ShiftAlone) {
  expect_exact(moderate_problem({2, 2, 1, 1}, 1), {.path = false, .swap = false}, 150'000);
}

TEST(Moves, ShiftAloneWithFewerRowsThanVariables) {
  expect_exact(moderate_problem({2, 2, 1, 1}, 1, 5), {.path = false, .swap = false}, 150'000);
}

TEST(Moves, LocalShiftAlone) {
  expect_exact(moderate_problem({2, 2, 1, 1}, 1), {.path = false, .always_local = true}, 100'000);
}

TEST(Moves, JunctionsAlone) {
  // Every graph on three cliques is decomposable. Within the larger groups the data are weak.
  Problem problem = moderate_problem({3, 3, 3}, 0.9, 25);
  problem.graph_prior = GraphPrior::per_block({1, 0.9, 0.95, 1, 0.9, 1});
  problem.inverse_scale(0, 8) = problem.inverse_scale(8, 0) = 0.4;
  expect_exact(problem, {.path = false, .shift = false, .swap = false, .regraft = false}, 20'000);
  problem = moderate_problem({5, 1}, 0.9, 25);
  problem.graph_prior = GraphPrior::per_block({0.99, 1});
  expect_exact(problem, {.path = false, .shift = false, .swap = false, .regraft = false}, 20'000);
}

TEST(Moves, RegraftsAlone) {
  // So few rows leave both the self-loop and the link in doubt.
  Problem problem = moderate_problem({7, 1, 1}, 1, 3);
  problem.graph_prior = GraphPrior::per_block({0.6, 0.4, 0, 1});
  expect_exact(problem, {.path = false, .shift = false, .swap = false, .junction = false}, 30'000);
}

// Among four cliques a flip may close a cycle, and is then left to the other moves.
TEST(Moves, JunctionsBesideOtherMovesGiveThePrior) {
  Problem problem = test::prior_problem({3, 3, 3, 3}, 0.5);
  const std::vector<double> thetas{1, 0.6, 0.5, 0.4, 0.8, 0.7, 0.3, 1, 0.6, 0.9};
  problem.graph_prior = GraphPrior::per_block(thetas);
  const auto estimate = test::sample_inclusion(problem, {.burn_in = 500}, 40'000);
  for (int block = 0; block < count(thetas); ++block) {
    EXPECT_LT(estimate.error[block], 0.005);
    EXPECT_NEAR(estimate.probability[block], thetas[block], 4 * estimate.error[block]) << block;
  }
}

Problem correlated_edges(int rows, double correlation) {
  Rng rng(34);
  Problem problem = test::problem_from_rows(test::equicorrelated_rows(rows, 5, correlation, rng),
                                            Partition::from_sizes(std::vector(5, 1)));
  problem.inverse_scale.diagonal() << 1, 2, 0.5, 1, 3;
  problem.graph_prior = GraphPrior::beta_bernoulli(2, 3);
  return problem;
}

TEST(Moves, ScanAlone) {
  expect_exact(correlated_edges(20, 0.5),
               {.shift = false, .swap = false, .relocation = false, .pair = false}, 60'000);
}

TEST(Moves, ScanWithRelocations) {
  expect_exact(correlated_edges(20, 0.7), {.shift = false, .swap = false, .pair = false}, 60'000);
}

TEST(Moves, PairMoveAlone) {
  const Moves pairs{.path = false, .shift = false, .swap = false, .relocation = false};
  // The constants of such correlated data are so noisy that 20,000 samples leave errors of 0.005.
  expect_exact(correlated_edges(30, 0.9), pairs, 40'000, 500'000);
  expect_exact(correlated_edges(4, 0.97), pairs, 40'000);
}

TEST(Moves, ShiftOfSingleEdgesAlone) {
  expect_exact(correlated_edges(30, 0.5), {.path = false, .relocation = false, .pair = false},
               100'000);
}

/// The last variable depends on one of two near copies, and the data hardly tell which.
void expect_exact_between_rivals(const Moves& moves, double signal) {
  Rng rng(32);
  Matrix rows = test::gaussian_rows(Matrix::Identity(3, 3), 200, rng) * 10;
  rows.col(1) = rows.col(0) + 0.03 * rows.col(1);
  rows.col(2) += signal * rows.col(0);
  Problem problem = test::problem_from_rows(rows, Partition::from_sizes({1, 1, 1}));
  problem.graph_prior = GraphPrior::per_block({1, 1e-4, 1e-4});
  const auto by_graph = test::enumerate_graphs(problem, 2);
  const double exact = by_graph[0b011] / (by_graph[0b011] + by_graph[0b101]);

  const auto [estimate, accepted] = test::run_moves(problem, moves, 100'000);
  EXPECT_GT(accepted, 5000);
  EXPECT_NEAR(estimate.probability[1] + estimate.probability[2], 1, 1e-12);
  EXPECT_NEAR(estimate.probability[1], exact, 4 * estimate.error[1]);
}

TEST(Moves, SwapAlone) {
  expect_exact_between_rivals({.path = false, .shift = false, .relocation = false, .pair = false},
                              1);
}

TEST(Moves, RelocationAlone) {
  expect_exact_between_rivals({.path = false, .shift = false, .swap = false, .pair = false}, 0.7);
}

/// Under a density that leaves no block partly full, the links have the posterior of whole blocks.
/// No single edge can then flip, so only the moves of links are at work.
void expect_exact_links(const Problem& whole, Moves moves, int iterations) {
  const auto exact = test::block_marginals(test::enumerate_graphs(whole, 20000));
  const Problem sparse = test::with_sparse_blocks(whole, BlockDensity{1e6, 1e-6});
  moves.path = moves.shift = moves.swap = moves.relocation = moves.pair = false;
  const auto [estimate, accepted] = test::run_moves(sparse, moves, iterations);
  EXPECT_GT(accepted, iterations / 50);
  for (int block = 0; block < count(exact); ++block) {
    whole.partition.for_each_edge(block, [&, &edges = estimate](int i, int j) {
      const int edge = sparse.partition.block_between(i, j);
      EXPECT_LT(edges.error[edge], 0.01);
      EXPECT_NEAR(edges.probability[edge], exact[block], 4 * edges.error[edge] + 1e-3) << block;
    });
  }
}

Problem linked_problem() {
  Problem problem = moderate_problem({3, 2, 1}, 1, 25);
  problem.graph_prior = GraphPrior::per_block({0.5, 0.8, 0.6, 0, 0.5});
  return problem;
}

TEST(Moves, LinkPathAlone) {
  expect_exact_links(linked_problem(), {.link_swap = false}, 30'000);
}

// The last two variables depend on one of two near copies, so a link is never lost, only swapped.
TEST(Moves, LinkSwapAlone) {
  Rng rng(35);
  Matrix rows = test::gaussian_rows(Matrix::Identity(4, 4), 200, rng) * 10;
  rows.col(1) = rows.col(0) + 0.03 * rows.col(1);
  rows.rightCols(2).colwise() += Vector(rows.col(0));
  Problem problem = test::problem_from_rows(rows, Partition::from_sizes({1, 1, 2}));
  problem.graph_prior = GraphPrior::per_block({1, 1e-4, 1e-4, 0});
  expect_exact_links(problem, {.link_path = false}, 40'000);
}

TEST(Moves, ASavedChainKeepsItsLocalShifts) {
  const Problem problem = moderate_problem({2, 2, 1, 1}, 1);
  const auto model = make_model(problem);
  const SamplerInputs inputs{problem, *model, {}, 100, Rng(5), 0};
  for (const int saved_at : {1, 100}) {
    const auto local = make_sampler(inputs, {.always_local = true});
    for (int k = 0; k < saved_at; ++k) local->step(1);
    const auto resumed = make_sampler(inputs);
    load(save(*local), *resumed);
    for (int k = 0; k < 200; ++k) {
      ASSERT_EQ(resumed->step(1).accepted, local->step(1).accepted) << saved_at << " + " << k;
    }
  }
}

}  // namespace
}  // namespace blockggm
