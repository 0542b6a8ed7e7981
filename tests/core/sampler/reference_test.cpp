// The default sampler on full-sized problems.

#include <gtest/gtest.h>

#include "core/analysis/stopping.hpp"
#include "core/gwishart/draws.hpp"
#include "core/posterior/pooling.hpp"
#include "tests/support/files.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

class Reference : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Collapsed, Reference, testing::Values("01", "04", "12"));

TEST_P(Reference, IsReachedWithDefaultSettings) {
  const auto scatter = test::external_data("experiment1/" + GetParam() + ".scatter.csv");
  const auto blocks = test::external_data("reference/experiment1-" + GetParam() + ".blocks.csv");
  if (!scatter || !blocks) GTEST_SKIP() << "the authors' data sets are not here";
  Problem problem = make_problem(GaussianData{test::read_plain_csv(*scatter), 500},
                                 Partition::from_sizes(std::vector(20, 2)));
  problem.graph_prior = GraphPrior::bernoulli(0.5);
  const DefaultLengths lengths = default_lengths(problem, SamplerKind::kCollapsed);
  const auto estimate =
      pool_inclusion(test::run_chains(problem, {.burn_in = lengths.burn_in}, Rng(1), kDefaultChains,
                                      {lengths.first_check, lengths.cap}));
  const Matrix error =
      problem.partition.group_matrix(estimate.probability) - test::read_plain_csv(*blocks);
  EXPECT_LT(error.norm() / 20, 0.005);
}

class Purees : public testing::TestWithParam<std::vector<int>> {};
INSTANTIATE_TEST_SUITE_P(Collapsed, Purees,
                         testing::Values(std::vector{4, 2, 3, 4, 5, 4, 6, 5, 7},
                                         std::vector{4, 6, 10, 5, 7, 8}, std::vector(4, 10),
                                         std::vector(10, 4)));

TEST_P(Purees, ChainsFromTheEmptyAndTheFullGraphAgree) {
  const auto path = test::external_data("purees/coefficients.scatter.csv");
  if (!path) GTEST_SKIP() << "the authors' data sets are not here";
  const Matrix scatter = test::read_plain_csv(*path);
  const Vector scale = (scatter.diagonal() / 350).cwiseSqrt().cwiseInverse();
  Problem problem =
      make_problem(GaussianData{scale.asDiagonal() * scatter * scale.asDiagonal(), 350},
                   Partition::from_sizes(GetParam()));
  problem.graph_prior = GraphPrior::bernoulli(0.25);
  const auto from = [&](Start start) {
    return test::sample_inclusion(problem, {.sampler = {.start = start}, .burn_in = 200}, 600)
        .probability;
  };
  EXPECT_LT(test::largest_gap(from(Start::kEmpty), from(Start::kFull)), 0.05);
}

// Simulation-based calibration: if G and K come from the prior, the rank of the true value among
// posterior draws is uniform.
TEST(Calibration, RanksOfTheTruthAreUniform) {
  constexpr int kReplicates = 600;
  constexpr int kRanks = 8;
  const Partition partition = Partition::from_sizes({2, 1, 3, 2, 2});
  const auto statistics = [](const Matrix& k, Rng& rng) {
    const double edges = (k.array() != 0).cast<double>().sum() + rng.uniform();
    return Eigen::Array3d(edges, k(0, 0), k.cwiseAbs().sum() - k.trace() + 1e-9 * rng.uniform());
  };
  Eigen::ArrayXXd counts = Eigen::ArrayXXd::Zero(kRanks, 3);
  Rng rng(41);
  for (int replicate = 0; replicate < kReplicates; ++replicate) {
    BlockGraph graph(partition);
    const double theta = rng.uniform();
    for (int block = 0; block < count(partition.blocks()); ++block)
      graph.set(block, rng.bernoulli(theta));
    const Matrix truth =
        draw_gwishart({graph.expanded(), 3, Matrix::Identity(10, 10)}, {}, rng, replicate, 1, 1)[0];
    const Problem problem = test::problem_from_rows(test::gaussian_rows(truth, 25, rng), partition);
    Chain chain(problem, {.burn_in = 50, .thin = 25, .max_draws = kRanks}, Rng(replicate), 0);
    while (chain.steps() < 50 + 25 * (kRanks - 1)) chain.step();
    const Eigen::Array3d true_values = statistics(truth, rng);
    Eigen::Array3i ranks = Eigen::Array3i::Zero();
    for (const Draw& draw : chain.output().draws) {
      ranks += (statistics(draw.precision(partition), rng) < true_values).cast<int>();
    }
    for (int k = 0; k < 3; ++k) ++counts(ranks[k], k);
  }
  constexpr double kExpected = 1.0 * kReplicates / kRanks;
  constexpr double kChiSquaredLimit = 24.3;  // The 99.9% point for 7 degrees of freedom.
  EXPECT_LT(((counts - kExpected).square() / kExpected).colwise().sum().maxCoeff(),
            kChiSquaredLimit);
}

}  // namespace
}  // namespace blockggm
