// Each move of the collapsed sampler on its own, against exact answers.

#include <gtest/gtest.h>

#include "core/sampler/collapsed/collapsed.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

/// Runs only `moves` after burn-in. Returns plain frequencies, and the number of moves accepted.
std::pair<InclusionEstimate, int> run_moves(const Problem& problem, Moves moves, int iterations) {
  constexpr int kBurnIn = 500;
  const auto model = make_model(problem);
  CollapsedSampler sampler({problem, *model, {}, kBurnIn, Rng(5), 0}, moves);
  InclusionTally tally(count(problem.partition.blocks()));
  int accepted = 0;
  for (int iteration = -kBurnIn; iteration < iterations; ++iteration) {
    const StepReport& report = sampler.step(1);
    if (iteration < 0) continue;
    tally.add(sampler.graph(), 1, {});
    accepted += report.accepted;
  }
  return {InclusionTally::estimate(std::array{&std::as_const(tally)}), accepted};
}

void expect_exact(const Problem& problem, Moves moves, int iterations) {
  const auto exact = test::block_marginals(test::enumerate_graphs(problem, 20000));
  const auto [estimate, accepted] = run_moves(problem, moves, iterations);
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
  expect_exact(moderate_problem({7, 3}, 0.3), {.shift = false, .swap = false}, 20'000);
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

TEST(Moves, SwapAlone) {
  // The last variable depends on one of two near copies, and the data hardly tell which.
  Rng rng(32);
  Matrix rows = test::gaussian_rows(Matrix::Identity(3, 3), 200, rng) * 10;
  rows.col(1) = rows.col(0) + 0.03 * rows.col(1);
  rows.col(2) += rows.col(0);
  Problem problem = test::problem_from_rows(rows, Partition::from_sizes({1, 1, 1}));
  problem.graph_prior = GraphPrior::per_block({1, 1e-4, 1e-4});
  const auto by_graph = test::enumerate_graphs(problem, 2);
  const double exact = by_graph[0b011] / (by_graph[0b011] + by_graph[0b101]);

  const auto [estimate, accepted] = run_moves(problem, {.path = false, .shift = false}, 100'000);
  EXPECT_GT(accepted, 5000);
  EXPECT_NEAR(estimate.probability[1] + estimate.probability[2], 1, 1e-12);
  EXPECT_NEAR(estimate.probability[1], exact, 4 * estimate.error[1]);
}

TEST(Moves, ASavedChainKeepsItsLocalShifts) {
  const Problem problem = moderate_problem({2, 2, 1, 1}, 1);
  const auto model = make_model(problem);
  const SamplerInputs inputs{problem, *model, {}, 100, Rng(5), 0};
  for (const int saved_at : {1, 100}) {
    CollapsedSampler local(inputs, {.always_local = true});
    for (int k = 0; k < saved_at; ++k) local.step(1);
    CollapsedSampler resumed(inputs);
    load(save(local), resumed);
    for (int k = 0; k < 200; ++k) {
      ASSERT_EQ(resumed.step(1).accepted, local.step(1).accepted) << saved_at << " + " << k;
    }
  }
}

}  // namespace
}  // namespace blockggm
