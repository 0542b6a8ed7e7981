// Learnt groups against enumeration, against their own prior, and by calibration.

#include "core/prior/learnt/learnt_groups.hpp"

#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "core/gwishart/draws.hpp"
#include "core/posterior/partitions.hpp"
#include "core/posterior/summary.hpp"
#include "core/prior/learnt/group_moves.hpp"
#include "tests/core/model/sample_means.hpp"
#include "tests/support/sampling.hpp"
#include "tests/support/sparse_prior.hpp"

namespace blockggm {
namespace {

constexpr double kLearntTolerance = 0.006;
constexpr std::array kLearnings{GroupLearning::kFree, GroupLearning::kContiguous};

/// By each partition's numbers, in order of first appearance.
using PartitionLaw = std::map<std::vector<int>, double>;

void normalise(PartitionLaw& law) {
  double total = 0;
  for (const auto& entry : law) total += entry.second;
  for (auto& entry : law) entry.second /= total;
}

/// The prior from its definition: every way to put p variables into every number of cells.
PartitionLaw partition_prior(GroupLearning learning, int p, double shape = 2, int most = 0) {
  PartitionLaw law;
  for (int cells = 1; cells <= (most > 0 ? most : p); ++cells) {
    PartitionLaw own;
    for (int code = 0; code < std::pow(cells, p); ++code) {
      std::vector<int> numbers;
      double chance = 1;  // By Pólya's urn.
      for (int rest = code; count(numbers) < p; rest /= cells) {
        chance *= (shape + static_cast<double>(std::ranges::count(numbers, rest % cells))) /
                  (shape * cells + count(numbers));
        numbers.push_back(rest % cells);
      }
      const Partition groups = Partition::from_numbers(numbers);
      if (learning == GroupLearning::kFree) {
        own[groups.numbers()] += chance;
      } else if (groups.groups() == cells && std::ranges::is_sorted(numbers)) {
        own[numbers] = 1;
      }
    }
    normalise(own);
    for (const auto& [numbers, chance] : own) law[numbers] += chance / (cells * (cells + 1));
  }
  normalise(law);
  return law;
}

/// That each pair shares a group, and then that there are 1, ..., p groups.
std::vector<double> partition_marginals(const PartitionLaw& law) {
  const int p = count(law.begin()->first);
  std::vector<double> result(p * (p + 1) / 2);
  for (const auto& [numbers, chance] : law) {
    int place = 0;
    for (int i = 0; i < p; ++i) {
      for (int j = i + 1; j < p; ++j) result[place++] += numbers[i] == numbers[j] ? chance : 0;
    }
    result[place + std::ranges::max(numbers)] += chance;
  }
  return result;
}

std::vector<double> partition_marginals(const LearntGroups& learnt) {
  std::vector<double> result = learnt.together.probability;
  result.insert(result.end(), learnt.count_probability.begin(), learnt.count_probability.end());
  return result;
}

Problem learning_problem(Problem problem, GroupLearning learning,
                         const std::optional<BlockDensity>& density) {
  problem = test::with_sparse_blocks(std::move(problem), density);
  learn_groups(problem, learning);
  return problem;
}

/// The posterior of the partitions, and of the graphs. `likelihood` is by graph.
std::pair<PartitionLaw, std::vector<double>> enumerate_partitions(
    Problem problem, PartitionLaw law, const std::vector<double>& likelihood) {
  std::vector<double> graphs(likelihood.size());
  for (auto& [numbers, chance] : law) {
    problem.sparse.value().groups = Partition::from_numbers(numbers);
    const double prior = std::exchange(chance, 0);
    for (unsigned graph = 0; graph < likelihood.size(); ++graph) {
      const double joint = prior * likelihood[graph] *
                           test::sparse_prior(problem, test::counts_in(graph, problem.groups()));
      chance += joint;
      graphs[graph] += joint;
    }
  }
  normalise(law);
  const double total = std::reduce(graphs.begin(), graphs.end());
  for (double& chance : graphs) chance /= total;
  return {law, graphs};
}

class LearntEnumeration : public testing::TestWithParam<std::tuple<GroupLearning, bool>> {};
INSTANTIATE_TEST_SUITE_P(Learnt, LearntEnumeration,
                         testing::Combine(testing::ValuesIn(kLearnings), testing::Bool()));

TEST_P(LearntEnumeration, MatchesOverAllPartitionsAndGraphs) {
  const auto [learning, learns_all] = GetParam();
  Rng rng(61);
  Matrix precision = Matrix::Identity(4, 4);
  precision.topRightCorner(2, 2).setConstant(0.35);
  precision.bottomLeftCorner(2, 2).setConstant(0.35);
  Problem problem = test::problem_from_rows(test::gaussian_rows(precision, 60, rng),
                                            Partition::from_sizes({1, 1, 1, 1}));
  problem.graph_prior = GraphPrior::bernoulli(0.5);
  const std::vector<double> likelihood = test::enumerate_graphs(problem, 100'000);
  problem.graph_prior = learns_all ? GraphPrior::beta_bernoulli(2, 3) : GraphPrior::bernoulli(0.4);
  problem = learning_problem(problem, learning,
                             learns_all ? std::nullopt : std::optional(BlockDensity{2, 0.5}));

  const PosteriorSummary summary = summarise_posterior(
      problem, test::run_chains(problem, {.burn_in = 1000}, Rng(1), 2, {450'000}));
  const LearntGroups& learnt = summary.learnt.value();
  EXPECT_LT(std::ranges::max(learnt.together.error), kLearntTolerance / 2.5);
  EXPECT_LT(std::ranges::max(summary.edges().inclusion.error), kLearntTolerance / 2.5);
  const auto [partitions, graphs] =
      enumerate_partitions(problem, partition_prior(learning, 4), likelihood);
  EXPECT_LT(test::largest_gap(partition_marginals(learnt), partition_marginals(partitions)),
            kLearntTolerance);
  EXPECT_LT(test::largest_gap(summary.edges().inclusion.probability, test::block_marginals(graphs)),
            kLearntTolerance);

  // The links rest on the 1,500 or more states that are kept, so their error is under 0.013.
  std::vector<double> links(summary.partition.blocks().size());
  for (unsigned graph = 0; graph < graphs.size(); ++graph) {
    const std::vector<int> counts = test::counts_in(graph, summary.partition);
    for (int block = 0; block < count(links); ++block)
      links[block] += counts[block] > 0 ? graphs[graph] : 0;
  }
  EXPECT_LT(test::largest_gap(summary.inclusion.probability, links), 4 * 0.013);

  // The check has power: it tells cells of the shape 2 from those of the shape 1.
  if (learning != GroupLearning::kFree || learns_all) return;
  const auto wrong = enumerate_partitions(problem, partition_prior(learning, 4, 1), likelihood);
  EXPECT_GT(test::largest_gap(partition_marginals(learnt), partition_marginals(wrong.first)),
            3 * kLearntTolerance);
}

void expect_the_prior(GroupLearning learning, int most) {
  Problem problem = test::with_sparse_blocks(test::prior_problem({2, 2, 1, 1}, 0.4), {});
  learn_groups(problem, learning, most);
  std::vector<double> expected = partition_marginals(partition_prior(learning, 6, 2, most));
  expected.resize(expected.size() - (6 - most));
  test::expect_zero_means(80, [&](int seed) {
    const auto chains = test::run_chains(problem, {.burn_in = 100}, Rng(seed), 1, {500});
    const LearntGroups learnt = estimate_groups(problem.sparse.value(), chains).learnt;
    for (int groups = most; groups < 6; ++groups) EXPECT_EQ(learnt.count_probability[groups], 0);
    std::vector<double> shares = partition_marginals(learnt);
    shares.resize(expected.size());
    return test::differences(shares, expected);
  });
}

TEST(LearntNoData, PartitionsHaveTheirPrior) {
  for (const GroupLearning learning : kLearnings) expect_the_prior(learning, 6);
}

TEST(LearntNoData, AndSoTheyHaveUnderALimitThatTheStartExceeds) {
  for (const GroupLearning learning : kLearnings) expect_the_prior(learning, 3);
}

/// Runs one kind of move alone on a fixed graph. Slides cannot leave `groups` groups.
void expect_invariant(GroupLearning learning, const std::function<void(Placement&, Rng&)>& move,
                      int groups = 0) {
  constexpr unsigned kGraph = 0b000'0011'0110'1011;
  constexpr BlockDensity kDensity{1.5, 0.7};
  Problem problem = test::prior_problem({2, 2, 2}, 0.4);
  Graph graph(6);
  for (int i = 0, pair = 0; i < 6; ++i) {
    for (int j = i + 1; j < 6; ++j) graph.set_edge(i, j, (kGraph >> pair++ & 1) != 0);
  }
  PartitionLaw law = partition_prior(learning, 6);
  problem = test::with_sparse_blocks(problem, kDensity);
  for (auto& [numbers, chance] : law) {
    const Partition& own = problem.sparse.value().groups = Partition::from_numbers(numbers);
    chance *= groups > 0 && own.groups() != groups
                  ? 0
                  : test::sparse_prior(problem, test::counts_in(kGraph, own));
  }
  normalise(law);

  Placement placement(learning, 6, 6);
  placement.within().reset(0.4, kDensity);
  placement.between().reset(0.4, kDensity);
  placement.begin(graph, Partition::from_sizes({2, 2, 2}));
  Rng rng(62);
  std::vector<double> expected = partition_marginals(law);
  expected.resize(groups > 0 ? 4 : expected.size() - 1);  // The others never, or seldom, vary.
  test::expect_zero_means(100, [&](int /*batch*/) {
    PartitionLaw seen;
    for (int step = 0; step < 1000; ++step) {
      move(placement, rng);
      ++seen[Partition::from_numbers(placement.numbers()).numbers()];
    }
    normalise(seen);
    std::vector<double> shares = partition_marginals(seen);
    shares.resize(groups > 0 ? 3 : expected.size());
    return test::differences(shares, expected);
  });
}

TEST(LearntMoves, EachAloneKeepsThePosteriorGivenAGraph) {
  expect_invariant(GroupLearning::kFree,
                   [](Placement& groups, Rng& rng) { redraw_group(groups, rng.below(6), rng); });
  expect_invariant(GroupLearning::kFree, split_or_merge);
  expect_invariant(GroupLearning::kContiguous,
                   [](Placement& groups, Rng& rng) { redraw_cut(groups, 1 + rng.below(5), rng); });
  expect_invariant(GroupLearning::kContiguous, slide_cuts, 3);
  expect_invariant(GroupLearning::kContiguous, [](Placement& groups, Rng& rng) {
    redraw_cut(groups, 1 + rng.below(5), rng);
    swap_extremes(groups, rng);
  });
}

// With θ = 0.99 the complete graph and a single group have the probability 0.99 / 781 / 2, and with
// every variable alone 0.99⁷⁸⁰ / 1640, which is 2,600 times less. Removing one cut costs (1/3)³⁸.
TEST(LearntMoves, ACompleteGraphDoesNotHoldEveryVariableAlone) {
  constexpr int kVariables = 40;
  Placement placement(GroupLearning::kContiguous, kVariables, kVariables);
  placement.within().reset(0.99, {});
  placement.between().reset(0.99, {});
  const Graph graph = Graph::from_adjacency(Matrix::Ones(kVariables, kVariables));
  placement.begin(graph, Partition::from_sizes(std::vector<int>(kVariables, 1)));
  Rng rng(64);
  for (int j = 1; j < kVariables; ++j) redraw_cut(placement, j, rng);
  EXPECT_EQ(count(placement.groups()), kVariables);
  swap_extremes(placement, rng);
  EXPECT_EQ(count(placement.groups()), 1);
}

std::vector<int> draw_partition(const PartitionLaw& law, Rng& rng) {
  double rest = rng.uniform();
  for (const auto& [numbers, chance] : law) {
    if ((rest -= chance) < 0) return numbers;
  }
  return law.begin()->first;
}

// Simulation-based calibration: the rank of the true value among posterior draws is uniform.
TEST(LearntCalibration, RanksOfTheTruthAreUniform) {
  constexpr int kReplicates = 400;
  constexpr int kRanks = 8;
  constexpr int kThin = 30;
  constexpr int kVariables = 6;
  using Statistics = Eigen::Array<double, 6, 1>;
  Rng rng(63);
  const auto statistics = [&](const Matrix& k, const Partition& groups,
                              const std::vector<double>& parameters) {
    const Graph graph = Graph::from_adjacency(k);
    const std::vector<int> counts = edge_counts(graph, groups);
    Statistics values;
    values << groups.groups() + rng.uniform(), count(groups.members(0)) + rng.uniform(),
        graph.edges() + rng.uniform(), std::ranges::max(counts) + rng.uniform(), parameters[1],
        parameters[3];
    return values;
  };
  for (const GroupLearning learning : kLearnings) {
    const PartitionLaw prior = partition_prior(learning, kVariables);
    Eigen::ArrayXXd counts = Eigen::ArrayXXd::Zero(kRanks, Statistics::SizeAtCompileTime);
    for (int replicate = 0; replicate < kReplicates; ++replicate) {
      const Partition groups = Partition::from_numbers(draw_partition(prior, rng));
      std::vector<double> parameters;
      const GWishart law{test::draw_sparse_graph(groups, rng, parameters), 3,
                         Matrix::Identity(kVariables, kVariables)};
      const Matrix truth = draw_gwishart(law, {}, rng, replicate, 1, 1)[0];
      const Problem problem =
          learning_problem(test::problem_from_rows(test::gaussian_rows(truth, 40, rng),
                                                   Partition::from_sizes({3, 3})),
                           learning, {});
      const auto chains =
          test::run_chains(problem, {.burn_in = 80, .thin = kThin, .max_draws = kRanks},
                           Rng(replicate), 1, {kThin * (kRanks - 1)});
      const Statistics true_values = statistics(truth, groups, parameters);
      Eigen::Array<int, 6, 1> ranks = Eigen::Array<int, 6, 1>::Zero();
      for (const Draw& draw : chains.front().draws) {
        const std::vector<int> numbers(draw.parameters.end() - kVariables, draw.parameters.end());
        ranks += (statistics(draw.precision(problem.partition), Partition::from_numbers(numbers),
                             draw.parameters) < true_values)
                     .cast<int>();
      }
      for (int k = 0; k < ranks.size(); ++k) ++counts(ranks[k], k);
    }
    constexpr double kExpected = 1.0 * kReplicates / kRanks;
    constexpr double kChiSquaredLimit = 24.3;  // The 99.9% point for 7 degrees of freedom.
    const Eigen::ArrayXd squares = ((counts - kExpected).square() / kExpected).colwise().sum();
    EXPECT_LT(squares.maxCoeff(), kChiSquaredLimit) << squares.transpose();
  }
}

}  // namespace
}  // namespace blockggm
