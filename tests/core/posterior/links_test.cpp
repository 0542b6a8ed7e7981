#include <gtest/gtest.h>

#include "core/base/linear_algebra.hpp"
#include "core/gwishart/draws.hpp"
#include "core/posterior/pooling.hpp"
#include "core/posterior/verdict.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

/// The covariance of `kept` given all the other variables, from their joint covariance.
Matrix given_the_rest(const Matrix& covariance, const std::vector<int>& kept) {
  std::vector<int> rest;
  for (int j = 0; j < covariance.rows(); ++j) {
    if (std::ranges::count(kept, j) == 0) rest.push_back(j);
  }
  const Matrix cross = covariance(rest, kept);
  return covariance(kept, kept) -
         cross.transpose().lazyProduct(solve(covariance(rest, rest), cross));
}

/// The information and the largest canonical correlation of two groups, by their textbook
/// definitions in terms of covariances.
Eigen::RowVector2d sizes_by_definition(const Matrix& precision, const Partition& groups, int g,
                                       int h) {
  std::vector<int> both(groups.members(g).begin(), groups.members(g).end());
  const int a = count(both);
  const int b = count(groups.members(h));
  both.insert(both.end(), groups.members(h).begin(), groups.members(h).end());
  const Matrix joint = given_the_rest(inverse(precision), both);
  const Matrix first = joint.topLeftCorner(a, a);
  const Matrix second = joint.bottomRightCorner(b, b);
  const Matrix cross = joint.topRightCorner(a, b);
  const Matrix product = solve(first, cross).lazyProduct(solve(second, cross.transpose()));
  Vector direction = Vector::Ones(a);
  for (int step = 0; step < 500; ++step)
    direction = Vector(product.lazyProduct(direction)).normalized();
  return {(log_determinant(first) + log_determinant(second) - log_determinant(joint)) / 2,
          std::sqrt(product.lazyProduct(direction).norm())};
}

TEST(LinkSizes, AreThoseOfTheConditionalCovariancesInAnyUnits) {
  Rng rng(81);
  const Partition groups = Partition::from_labels({"a", "b", "a", "c", "b", "a", "d", "b", "b"});
  const Matrix precision = test::random_positive_definite(9, rng);
  const Vector units = Vector::LinSpaced(9, -3, 4).array().exp();
  const Matrix sizes =
      link_tally().measure_draw(units.asDiagonal() * precision * units.asDiagonal(), groups);
  for (int block = 0; block < count(groups.blocks()); ++block) {
    const auto [g, h] = groups.blocks()[block];
    if (g != h) {
      EXPECT_LT((sizes.row(block) - sizes_by_definition(precision, groups, g, h)).norm(), 1e-8)
          << block;
    }
  }
  // Within a group: a member's variance given its fellows too, over that given only the others.
  const std::vector<int> own{0, 2, 5};
  const Matrix joint = given_the_rest(inverse(precision), own);
  Vector alone(3);
  for (int k = 0; k < 3; ++k) alone[k] = given_the_rest(inverse(precision), {own[k]})(0);
  EXPECT_NEAR(sizes(0, 0), (log_determinant(joint) - alone.array().log().sum()) / 2, 1e-10);
  EXPECT_NEAR(sizes(0, 1), std::sqrt(1 - alone.cwiseQuotient(joint.diagonal()).minCoeff()), 1e-10);
}

TEST(LinkSizes, OfParallelEdgesAddUpInInformationButNotInCorrelation) {
  for (const int size : {1, 2, 7}) {
    Matrix precision = Matrix::Identity(2 * size, 2 * size);
    precision.diagonal(size).setConstant(0.3);
    precision.diagonal(-size).setConstant(0.3);
    const Partition groups = Partition::from_sizes({size, size});
    const Matrix sizes = link_tally().measure_draw(precision, groups);
    const int link = groups.block_between(0, 1);
    EXPECT_NEAR(sizes(link, 0), -size * std::log(1 - 0.09) / 2, 1e-12);
    EXPECT_NEAR(sizes(link, 1), 0.3, 1e-12);
    EXPECT_EQ(sizes.sum(), sizes.row(link).sum());
  }
}

/// Whether the chains keep the tally, or it comes from their draws.
class LinkIntervals : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(Either, LinkIntervals, testing::Bool());

// With the truth drawn from the prior, an interval that has no end at 0 covers it 95 times in 100,
// and a posterior probability has the mean of the event that it is of.
TEST_P(LinkIntervals, CoverTheTruthAsOftenAsTheySay) {
  constexpr int kReplicates = 600;
  const Partition groups = Partition::from_sizes({3, 2, 1});
  const ChainSettings settings{.burn_in = 30, .max_draws = 400, .tallies_centralities = GetParam()};
  Eigen::Array2d cases = Eigen::Array2d::Zero();
  Eigen::Array2d misses = cases;
  double surprise = 0;
  double variance = 0;
  for (int replicate = 0; replicate < kReplicates; ++replicate) {
    Rng rng = Rng(82).stream(replicate);
    BlockGraph graph(groups);
    for (int block = 0; block < count(groups.blocks()); ++block)
      graph.set(block, rng.bernoulli(0.8));
    const GWishart prior{graph.expanded(), 30, 30 * Matrix::Identity(6, 6)};
    const Matrix truth = draw_gwishart(prior, {}, rng.stream("truth"), 0, 1, 1).front();
    Problem problem = test::problem_from_rows(test::gaussian_rows(truth, 300, rng), groups);
    problem.graph_prior = GraphPrior::bernoulli(0.8);
    problem.shape = prior.shape;
    problem.inverse_scale = prior.inverse_scale;
    const auto arrays = summarise_tallies(
        problem, test::run_chains(problem, settings, rng.stream("chain"), 1, {400}));
    const auto of_link = [&](const std::string& name) {
      return std::ranges::find(arrays, "block_" + name, &LabelledArray::name)->values.at(1);
    };
    const bool is_linked = graph.has(groups.block_between(0, 1));
    const Eigen::RowVector2d sizes =
        is_linked ? sizes_by_definition(truth, groups, 0, 1) : Eigen::RowVector2d(0, 0);
    for (const int k : {0, 1}) {
      const std::string name = k == 0 ? "information" : "correlation";
      if (of_link(name + "_lower") == 0) continue;
      ++cases[k];
      if (sizes[k] < of_link(name + "_lower") || sizes[k] > of_link(name + "_upper")) ++misses[k];
    }
    const double chance = of_link("exceedance");
    surprise += (sizes[1] > kDefaultLeastLink ? 1 : 0) - chance;
    variance += chance * (1 - chance);
  }
  for (const int k : {0, 1}) {
    RecordProperty("misses_" + std::to_string(k),
                   std::to_string(misses[k]) + " of " + std::to_string(cases[k]));
    EXPECT_GT(cases[k], kReplicates / 2);
    EXPECT_NEAR(misses[k], 0.05 * cases[k], 3 * std::sqrt(0.05 * 0.95 * cases[k]));
  }
  EXPECT_GT(variance, 4);
  EXPECT_NEAR(surprise, 0, 3 * std::sqrt(variance));
}

TEST(LinkSizes, AreMeasuredAtIterationsThatStandForAllTheOthers) {
  std::int64_t total = 0;
  int measured = 0;
  for (int iteration = 1; iteration <= 4096; ++iteration) {
    total += link_tally().span_of(iteration);
    measured += link_tally().span_of(iteration) > 0 ? 1 : 0;
  }
  EXPECT_EQ(total, 4096);
  EXPECT_EQ(measured, 64 + 3 * 32 + (4096 - 512) / 16);
}

TEST(Reruns, NeverCountABlockUnderOneHalfAsSettled) {
  std::vector<double> probability(100, 1);
  probability.back() = 0.2;
  const Reruns reruns =
      imagine_reruns(probability, std::vector(100, 0.0), std::vector(100, 0.5), {});
  EXPECT_EQ(reruns.selected, 100);
  EXPECT_EQ(reruns.settled, 99);
}

}  // namespace
}  // namespace blockggm
