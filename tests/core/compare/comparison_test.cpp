#include "core/compare/comparison.hpp"

#include <gmock/gmock.h>

#include "core/analysis/result.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/compare/pair_tests.hpp"
#include "core/gwishart/draws.hpp"
#include "core/tally/drawn_values.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm::test {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;

Population sampled_population(const Problem& problem, int iterations, std::uint64_t seed) {
  const ChainSettings settings{{}, 40, 1, iterations};
  const auto result = std::make_shared<Result>(
      make_result(problem, run_chains(problem, settings, Rng(seed), 1, {iterations}), {}).value());
  Population fit{"fit " + std::to_string(seed), result->summary, data_correlation(problem)};
  fit.converged = true;
  fit.draw_weights.assign(iterations, 1);
  fit.precision = [result](int draw) {
    return result->chains[0].draws[draw].precision(result->problem.partition);
  };
  return fit;
}

Population population_of_rows(const Matrix& rows, std::uint64_t seed,
                              const std::vector<int>& sizes = {}) {
  const int p = static_cast<int>(rows.cols());
  return sampled_population(
      problem_from_rows(rows, Partition::from_sizes(sizes.empty() ? std::vector(p, 1) : sizes)),
      100, seed);
}

double partial_correlation_in(const Matrix& precision, int i, int j) {
  return -precision(i, j) / std::sqrt(precision(i, i) * precision(j, j));
}

/// Each variable has this partial correlation with the `reach` on either side of it.
Matrix banded_precision(int p, int reach, double partial) {
  return Matrix::NullaryExpr(p, p, [=](auto i, auto j) {
    return i == j ? 1 : std::abs(i - j) <= reach ? -partial : 0;
  });
}

TEST(DifferenceInterval, IsThatOfEveryPairingOfTheDraws) {
  Rng rng(1);
  for (int round = 0; round < 200; ++round) {
    std::array<DrawnValues, 2> drawn;
    std::array<std::vector<std::pair<double, double>>, 2> listed;
    for (const int side : {0, 1}) {
      const int size = rng.below(12);
      double rest = 1;
      for (int k = 0; k < size; ++k) {
        const auto [value, share] = listed[side].emplace_back(rng.normal(), rng.uniform() / size);
        drawn[side].add(value, share);
        rest -= share;
      }
      listed[side].emplace_back(0, rest);
    }
    std::map<double, double> pairings;
    for (const auto& [a, one] : listed[0]) {
      for (const auto& [b, other] : listed[1]) pairings[b - a] += one * other;
    }
    const auto at = [&](double level) {
      auto next = pairings.begin();
      for (double below = next->second; below < level; below += next->second) ++next;
      return DoubleNear(next->first, next->first == 0 ? 0 : 1e-8);
    };
    const auto interval = difference_interval(drawn[0], drawn[1]);
    EXPECT_THAT(interval.lower, at(0.025));
    EXPECT_THAT(interval.upper, at(0.975));
  }
}

// The answers are those of p.adjust(p, "BH") in R.
TEST(QValues, AreBenjaminiAndHochbergs) {
  const std::vector<double> p{0.04, 0.001, NAN, 0.03, 0.5, 0.012};
  const std::vector<double> expected{0.05, 0.005, NAN, 0.05, 0.5, 0.03};
  EXPECT_THAT(q_values(p), testing::Pointwise(testing::NanSensitiveDoubleNear(1e-15), expected));
  EXPECT_DOUBLE_EQ(simes_p_value(p), 0.005);
  EXPECT_TRUE(std::isnan(simes_p_value(std::vector<double>{NAN})));
}

DataCorrelation correlation_of_rows(const Matrix& rows) {
  const int p = static_cast<int>(rows.cols());
  return data_correlation(problem_from_rows(rows, Partition::from_sizes({p}))).value();
}

// So few rows make the neighbours' cost in degrees of freedom matter.
TEST(PairTests, RejectOneTrueHypothesisInTwenty) {
  constexpr int kRounds = 6000;
  const Matrix precision = banded_precision(8, 2, 0.22);
  const Graph graph = Graph::from_adjacency(precision);
  Rng rng(2);
  std::array<double, 2> rejected{};
  for (int round = 0; round < kRounds; ++round) {
    const Matrix p = test_pairs(correlation_of_rows(gaussian_rows(precision, 20, rng)),
                                correlation_of_rows(gaussian_rows(precision, 45, rng)), graph)
                         .p_values;
    rejected[0] += p(3, 4) < 0.05;  // An edge.
    rejected[1] += p(2, 6) < 0.05;  // No edge.
  }
  for (const double times : rejected)
    EXPECT_NEAR(times / kRounds, 0.05, 3.5 * std::sqrt(0.05 * 0.95 / kRounds));
}

// A row's variance is 1 or, with the chance 0.1, 16. That multiplies the variance of a correlation
// by E[v²] / E[v]² = 4.24.
TEST(PairTests, WidenForHeavyTails) {
  Rng rng(3);
  const auto sample = [&] {
    Matrix rows = gaussian_rows(Matrix::Identity(40, 40), 4000, rng);
    for (auto row : rows.rowwise()) row *= rng.bernoulli(0.1) ? 4 : 1;
    return correlation_of_rows(rows);
  };
  const DataCorrelation first = sample();
  const double error = 1.17 / std::sqrt(780);  // The relative one of a median of |z|.
  EXPECT_NEAR(test_pairs(first, sample(), Graph(40)).inflation / std::sqrt(4.24), 1, 3.5 * error);
}

// Truths from the prior are covered 95% of the time, or more where an interval ends on an atom.
TEST(Comparison, IntervalsCoverDifferencesDrawnFromThePrior) {
  constexpr int kRounds = 600;
  for (const double theta : {1.0, 0.5}) {
    Rng rng(4);
    std::array<double, 2> covered{};
    for (int round = 0; round < kRounds; ++round) {
      std::array<Population, 2> fits;
      std::array<double, 2> truth{};
      for (const int side : {0, 1}) {
        const GWishart prior{random_graph(3, theta, rng), 3, Matrix::Identity(3, 3)};
        const Matrix k = draw_gwishart(prior, {}, rng.stream(rng()), 0, 1, 1).front();
        Problem problem = problem_from_rows(gaussian_rows(k, side == 0 ? 15 : 40, rng),
                                            Partition::from_sizes({1, 1, 1}));
        problem.graph_prior = GraphPrior::bernoulli(theta);
        fits[side] = sampled_population(problem, 150, rng());
        const double own = partial_correlation_in(k, 0, 1);
        truth = {own - truth[0],
                 std::abs(own) + std::abs(partial_correlation_in(k, 0, 2)) - truth[1]};
      }
      const Comparison found = compare_populations(fits[0], fits[1]);
      const ValueContrast& pair = found.partial_correlation;
      covered[0] += pair.lower(0, 1) <= truth[0] && truth[0] <= pair.upper(0, 1);
      covered[1] += found.strength.lower(0) <= truth[1] && truth[1] <= found.strength.upper(0);
    }
    const double tolerance = 3 * std::sqrt(0.05 * 0.95 / kRounds);
    for (const double times : covered) {
      EXPECT_GT(times / kRounds, 0.95 - tolerance) << theta;
      EXPECT_LT(times / kRounds, theta == 1 ? 0.95 + tolerance : 1) << theta;
    }
  }
}

// The edges are strong enough for the larger part to find, and too weak for the smaller.
TEST(Comparison, RarelyFindsADifferenceBetweenPartsOfOnePopulation) {
  constexpr int kRounds = 100;
  const Matrix precision = banded_precision(8, 1, 0.15);
  Rng rng(5);
  std::array<int, 2> mistaken{};
  int misled = 0;
  for (int round = 0; round < kRounds; ++round) {
    const Matrix rows = gaussian_rows(precision, 1150, rng);
    const Comparison found = compare_populations(population_of_rows(rows.topRows(1000), rng()),
                                                 population_of_rows(rows.bottomRows(150), rng()));
    mistaken[0] += found.edge_tests.differs.any();
    mistaken[1] += found.strength_tests.differs.any();
    misled += found.edges.only_in(0).maxCoeff() > 0.9;
  }
  for (const int times : mistaken) EXPECT_LE(times, 5 + 3 * std::sqrt(0.05 * 0.95 * kRounds));
  EXPECT_GT(misled, kRounds / 2);
}

class TwoPopulations : public testing::Test {
 protected:
  TwoPopulations() {
    Rng rng(6);
    Matrix precision = banded_precision(6, 1, 0.3);
    first = population_of_rows(gaussian_rows(precision, 800, rng), 1, {2, 2, 2});
    precision(0, 5) = precision(5, 0) = 0.4;
    second = population_of_rows(gaussian_rows(precision, 800, rng), 2, {2, 2, 2});
  }

  std::string refusal() const {
    return refusal_of([&] { compare_populations(first, second); });
  }
  std::vector<std::string> codes() const {
    std::vector<std::string> found;
    for (const Finding& finding : compare_populations(first, second).findings)
      found.push_back(finding.code);
    return found;
  }

  Population first, second;
};

TEST_F(TwoPopulations, DifferWhereADifferenceWasPlanted) {
  const Comparison found = compare_populations(first, second, 0.01);
  EXPECT_EQ(found.edge_tests.differs.sum(), 2);
  EXPECT_EQ(found.edge_tests.differs(0, 5), 1);
  EXPECT_NEAR(found.partial_correlation.difference()(0, 5), -0.4, 3.5 / std::sqrt(800));
  EXPECT_EQ(found.block_tests.differs.sum(), 2);
  EXPECT_EQ(found.block_tests.differs(0, 2), 1);
  EXPECT_GT(found.blocks.only_in(1)(0, 2), 0.95);
  EXPECT_NEAR(found.link_correlation.difference()(0, 2), 0.4, 3.5 / std::sqrt(800));
  EXPECT_TRUE(found.link_correlation.excludes_zero(0, 2));
  EXPECT_TRUE(found.link_information.excludes_zero(0, 2));
  EXPECT_EQ(found.strength_tests.differs, (Vector(6) << 1, 0, 0, 0, 0, 1).finished());
}

TEST_F(TwoPopulations, SwappedHaveTheOppositeDifferences) {
  const Comparison one = compare_populations(first, second);
  const Comparison other = compare_populations(second, first);
  EXPECT_EQ(one.partial_correlation.difference(), -other.partial_correlation.difference());
  EXPECT_EQ(one.edges.only_in(0), other.edges.only_in(1));
  EXPECT_EQ(one.edge_tests.differs, other.edge_tests.differs);
  EXPECT_TRUE(one.strength.lower.isApprox(-other.strength.upper, 1e-2));
}

TEST_F(TwoPopulations, AreRefusedByWhatDiffers) {
  second.settings["model"] = "copula";
  EXPECT_THAT(refusal(), HasSubstr("differ in model (gaussian, then copula)"));
  second.posterior.partition = Partition::from_sizes({3, 3});
  EXPECT_THAT(refusal(), HasSubstr("'x1' and 'x3' share a group only in fit 2"));
  second.posterior.variables[1] = "age";
  EXPECT_THAT(refusal(), HasSubstr("only fit 1 has 'x2', and only fit 2 has 'age'"));
}

TEST_F(TwoPopulations, AreToldOfWhatWeakensTheirComparison) {
  EXPECT_THAT(codes(), testing::IsEmpty());
  first.converged = false;
  second.doubts = {doubt("far-row", "a row is far")};
  second.settings["shape"] = "10";
  second.data = first.data;
  EXPECT_THAT(codes(),
              testing::ElementsAre("not-converged", "far-row", "other-settings", "same-data"));
  second.data.reset();
  EXPECT_THAT(codes(), testing::Contains("untested"));
  EXPECT_FALSE(compare_populations(first, second).edge_tests.differs.any());
}

}  // namespace
}  // namespace blockggm::test
