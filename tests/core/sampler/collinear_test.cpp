// The default sampler where mixing is hardest, against exact answers. With three groups whose
// self-loops are fixed in, every graph is decomposable.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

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

// Chains may fail to mix on these, but at the default length must not all settle on one wrong
// graph. Short runs, which miss a mode more easily, pick the problems to run at that length.
TEST(Collinear, ChainsThatAgreeAreRightOnAnyScale) {
  constexpr int kProblems = 100;
  constexpr double kVerdictError = 0.015;
  int agreed = 0;
  for (int seed = 0; seed < kProblems; ++seed) {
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
    const Problem problem = three_cliques(log_uniform(0.1, 30) * rows, width);

    const auto exact = closed_form_marginals(problem);
    const auto agrees = [](const InclusionEstimate& estimate) {
      return std::ranges::max(estimate.error) <= kVerdictError;
    };
    const auto misleads = [&](const InclusionEstimate& estimate) {
      return agrees(estimate) && test::largest_gap(estimate.probability, exact) > 4 * kVerdictError;
    };
    const auto screen = test::sample_inclusion(problem, {.burn_in = 200}, 400, kDefaultChains);
    agreed += agrees(screen) ? 1 : 0;
    if (!misleads(screen)) continue;
    const DefaultLengths lengths = default_lengths(problem, SamplerKind::kCollapsed);
    EXPECT_FALSE(misleads(test::sample_inclusion(problem, {.burn_in = lengths.burn_in},
                                                 lengths.iterations, kDefaultChains)))
        << seed;
  }
  EXPECT_GT(agreed, kProblems / 3);
}

}  // namespace
}  // namespace blockggm
