#include "core/gwishart/patch.hpp"

#include <gtest/gtest.h>
#include <malloc.h>

#include <numbers>

#include "core/base/linear_algebra.hpp"
#include "tests/support/sampling.hpp"

// Counts allocations by standing in front of glibc's malloc, which `new` and Eigen both end in.
extern "C" void* __libc_malloc(std::size_t size);
namespace {
thread_local int allocation_count = 0;
}
#ifndef __SANITIZE_ADDRESS__
extern "C" void* malloc(std::size_t size) {
  ++allocation_count;
  return __libc_malloc(size);
}
#endif

namespace blockggm {
namespace {

TEST(Column, IntegralMatchesItsFormula) {
  Rng rng(1);
  const Matrix k = test::random_positive_definite(9, rng);
  const Matrix d = test::random_positive_definite(9, rng);
  const Matrix c = inverse(k.topLeftCorner(8, 8));
  const auto log_z = [&](const std::vector<int>& nodes) {
    const Matrix a = d(8, 8) * c(nodes, nodes);
    const Vector right = d(nodes, 8);
    return 0.5 * (count(nodes) * std::log(2 * std::numbers::pi) - log_determinant(a) +
                  right.dot(solve(a, right).col(0)));
  };
  Precision precision(3, d);
  precision.assign(k);
  Patch patch(9);
  patch.begin(precision);
  patch.open();
  const std::vector<int> neighbours{5, 0, 7, 2, 3};
  patch.select(8, neighbours);
  EXPECT_NEAR(patch.log_gain(2), log_z(neighbours) - log_z({5, 0}), 1e-11);
}

TEST(GibbsSweep, KeepsTheKnownMomentsWhenOverRelaxed) {
  constexpr int kBatches = 50;
  Rng rng(6);
  const Graph graph = test::random_graph(8, 0.5, rng);
  const Matrix d = test::random_positive_definite(8, rng);
  Precision precision(12, d);
  Patch patch(8);
  // E[(KD)_ii] = b + degree.
  Eigen::ArrayXXd means = Eigen::ArrayXXd::Zero(8, kBatches);
  for (int sweep = 0; sweep < 1000 * kBatches; ++sweep) {
    gibbs_sweep(precision, graph, patch, rng, 1, -0.7);
    means.col(sweep / 1000) += precision.matrix().cwiseProduct(d).rowwise().sum().array() / 1000;
  }
  for (int i = 0; i < 8; ++i) {
    const double mean = means.row(i).mean();
    const double error = std::sqrt((means.row(i) - mean).square().mean() / (kBatches - 1));
    EXPECT_NEAR(mean, 12 + count(graph.neighbours(i)), 4 * error);
  }
}

TEST(GibbsSweep, AllocatesNothing) {
  Rng rng(2);
  const Graph graph = test::random_graph(40, 0.4, rng);
  Precision precision(3, Matrix::Identity(40, 40));
  Patch patch(40);
  gibbs_sweep(precision, graph, patch, rng);
  const int before = allocation_count;
  EXPECT_GT(before, 0);
  for (int sweep = 0; sweep < 100; ++sweep) gibbs_sweep(precision, graph, patch, rng);
  EXPECT_EQ(allocation_count, before);
}

TEST(GibbsSweep, KeepsTheInverseAndDeterminantOnLargeGraphsWithAnyThreads) {
  Rng setup(3);
  const Graph graph = test::random_graph(203, 0.02, setup);
  const Matrix d = test::random_positive_definite(203, setup);
  std::vector<Record> states;
  for (const int threads : {1, 3}) {
    Rng rng(4);
    Precision precision(20, d);
    Patch patch(203);
    for (int sweep = 0; sweep < 4; ++sweep) gibbs_sweep(precision, graph, patch, rng, threads);
    EXPECT_LT((precision.covariance().view() - inverse(precision.matrix())).norm(), 1e-10);
    EXPECT_NEAR(precision.log_determinant(), log_determinant(precision.matrix()), 1e-9);
    states.push_back(save(precision));
  }
  EXPECT_EQ(states[0], states[1]);
}

/// Sweeps a posterior whose Σ has about the given condition number, and returns Σ's largest drift.
double drift_at_condition(double condition, int sweeps) {
  Rng rng(5);
  const Graph graph = test::random_graph(40, 0.5, rng);
  Vector direction = Vector::Zero(40);
  direction[0] = 1;
  direction[graph.neighbours(0).front()] = -1;
  const Matrix covariance =
      Matrix::Identity(40, 40) + condition / 2 * direction.lazyProduct(direction.transpose());
  Precision precision(503, 500 * covariance);
  Patch patch(40);
  // The mode on the complete graph is zero off this one, so it serves as a start.
  precision.assign(Matrix::Identity(40, 40) -
                   condition / 2 / (1 + condition) * direction.lazyProduct(direction.transpose()));
  // Σ_00 is inverse gamma with mean D_00/(b − 2), whatever the graph, and is drawn anew each sweep.
  double sum = 0;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    gibbs_sweep(precision, graph, patch, rng);
    sum += precision.covariance()(0, 0) * 501 / precision.inverse_scale()(0, 0);
  }
  if (precision.covariance_error() < kCovarianceErrorLimit) {
    EXPECT_NEAR(sum / sweeps, 1, 4 * std::sqrt(2.0 / 499 / sweeps));
  }
  return precision.covariance_error();
}

TEST(Precision, CovarianceStaysAccurateAtAConditionNumberOf1e10) {
  EXPECT_LT(drift_at_condition(1e10, 2000), kCovarianceErrorLimit);
}

TEST(Precision, ReportsWhenItDoesNot) {
  EXPECT_GT(drift_at_condition(1e14, 20), kCovarianceErrorLimit);
}

TEST(Precision, DISABLED_CovarianceStaysAccurateOver1e8Updates) {
  const double drift = drift_at_condition(1e10, 2'500'000);
  std::cout << "largest drift " << drift << "\n";
  EXPECT_LT(drift, kCovarianceErrorLimit);
}

}  // namespace
}  // namespace blockggm
