// The default sampler where mixing is hardest, against exact answers. With three groups whose
// self-loops are fixed in, every graph is decomposable.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/analysis/stopping.hpp"
#include "core/posterior/verdict.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

Problem three_cliques(const Matrix& rows, int width) {
  Problem problem = test::problem_from_rows(rows, Partition::from_sizes({width, width, width}));
  std::vector<double> inclusion;
  for (const Block& block : problem.partition.blocks())
    inclusion.push_back(block.is_loop() ? 1 : 0.5);
  problem.graph_prior = GraphPrior::per_block(inclusion);
  return problem;
}

/// The first and last groups are copies of the second, whose standard deviation is `signal`, plus
/// unit noise.
Problem noisy_copies(int width, int size, double signal) {
  Rng rng(33);
  Matrix rows = test::gaussian_rows(Matrix::Identity(3L * width, 3L * width), size, rng);
  rows.middleCols(width, width) *= signal;
  rows.leftCols(width) += rows.middleCols(width, width);
  rows.rightCols(width) += rows.middleCols(width, width);
  return three_cliques(rows, width);
}

std::vector<double> closed_form_marginals(const Problem& problem) {
  return test::block_marginals(test::enumerate_graphs(problem, 2));
}

void expect_exact_from(Start start, const Problem& problem) {
  const auto exact = closed_form_marginals(problem);
  const auto estimate =
      test::sample_inclusion(problem, {.sampler = {.start = start}, .burn_in = 1000}, 10'000, 4);
  for (int block = 0; block < count(exact); ++block) {
    EXPECT_LT(estimate.error[block], 0.02);
    EXPECT_NEAR(estimate.probability[block], exact[block], 4 * estimate.error[block] + 1e-3);
  }
}

// Path moves alone leave errors of 0.29 and 0.03 on these.
TEST(Collinear, ChainsMixWithFewRows) {
  expect_exact_from(Start::kDispersed, noisy_copies(3, 14, 3));
  expect_exact_from(Start::kDispersed, noisy_copies(2, 5, 4));
}

// The Gaussian approximation favours the empty graph here, from which no move leads back.
TEST(Collinear, BurnInKeepsBlocksThatTheApproximationUndervalues) {
  expect_exact_from(Start::kFull, noisy_copies(4, 30, 20));
}

/// Three groups of 2 to 5 with 10 to 200 rows, of any dependence and on any scale.
Problem unscaled_problem(int seed) {
  Rng rng(seed);
  const int width = 2 + seed % 4;
  const auto log_uniform = [&](double low, double high) {
    return low * std::pow(high / low, rng.uniform());
  };
  const auto normal = [&](int rows, int columns) {
    return test::gaussian_rows(Matrix::Identity(columns, columns), rows, rng);
  };
  Matrix rows = normal(static_cast<int>(log_uniform(10, 200)), 3 * width);
  for (const int first : {0, 2 * width}) {
    const Matrix slopes = normal(width, width);
    rows.middleCols(first, width) +=
        log_uniform(0.1, 10) * rows.middleCols(width, width).lazyProduct(slopes);
  }
  return three_cliques(log_uniform(0.1, 30) * rows, width);
}

class OnAnyScale : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Collinear, OnAnyScale, testing::Range(0, 4));

// Chains may fail to mix on these, but a default run that passes the verdict must be right. Runs
// that do not pass are cut off at the fixed length, which only saves time.
TEST_P(OnAnyScale, ChainsThatPassTheVerdictAreRight) {
  constexpr int kProblems = 12;
  constexpr double kVerdictError = 0.015;
  int passed = 0;
  for (int seed = GetParam() * kProblems; seed < (GetParam() + 1) * kProblems; ++seed) {
    const Problem problem = unscaled_problem(seed);
    const DefaultLengths lengths = default_lengths(problem, SamplerKind::kCollapsed);
    const PosteriorSummary summary = summarise_posterior(
        problem, test::run_chains(problem, {.burn_in = lengths.burn_in}, Rng(1), kDefaultChains,
                                  {lengths.first_check, lengths.fixed}));
    if (!judge_convergence(summary).converged) continue;
    ++passed;
    EXPECT_LT(test::largest_gap(summary.inclusion.probability, closed_form_marginals(problem)),
              4 * kVerdictError)
        << seed;
  }
  EXPECT_GT(passed, kProblems / 2);
}

}  // namespace
}  // namespace blockggm
