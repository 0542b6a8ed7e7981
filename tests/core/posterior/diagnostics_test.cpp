#include "core/posterior/diagnostics.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>

#include "core/graph/block_graph.hpp"
#include "core/posterior/pooling.hpp"
#include "tests/support/files.hpp"

namespace blockggm {
namespace {

Matrix diagnostics_fixture(const std::string& name) {
  return test::read_plain_csv(test::fixture("diagnostics/" + name + ".csv"));
}

TEST(Diagnostics, MatchThePosteriorPackage) {
  const Matrix expected = diagnostics_fixture("expected");
  int row = 0;
  for (const char* name : {"independent", "correlated", "antithetic", "shifted", "stretched",
                           "tied", "single", "short"}) {
    const Matrix draws = diagnostics_fixture(name);
    ChainDraws chains;
    for (const auto& column : draws.colwise()) chains.emplace_back(column.begin(), column.end());
    EXPECT_NEAR(rank_rhat(chains), expected(row, 0), 1e-10) << name;
    EXPECT_NEAR(bulk_ess(chains), expected(row, 1), 1e-8) << name;
    EXPECT_NEAR(tail_ess(chains), expected(row, 2), 1e-8) << name;
    ++row;
  }
}

TEST(Diagnostics, BlockErrorMatchesThePosteriorPackage) {
  const Partition partition = Partition::from_sizes({1, 1});
  BlockGraph graph(partition);
  std::vector<ChainOutput> chains;
  std::ifstream file(test::fixture("diagnostics/indicator.txt"));
  for (std::string line; std::getline(file, line);) {
    ChainOutput& chain = chains.emplace_back();
    chain.iterations = count(line);
    chain.inclusion = InclusionTally(1);
    for (const char state : line) {
      graph.set(0, state == '1');
      chain.inclusion.add(graph.indicators(), 1, {});
    }
  }
  const Matrix expected = diagnostics_fixture("indicator.expected");
  EXPECT_NEAR(pool_inclusion(chains).probability.at(0), expected(0), 1e-12);
  // An error from 128 batches is itself uncertain by 1/√254 = 6%. One that ignored the
  // autocorrelation would be a third of the truth.
  EXPECT_NEAR(largest_block_error(chains) / std::max(expected(1), expected(2)), 1, 0.19);
}

TEST(Diagnostics, CatchConstantChainsThatDiffer) {
  const ChainDraws stuck = {std::vector(50, 3.0), std::vector(50, 4.0)};
  EXPECT_TRUE(std::isinf(rank_rhat(stuck)));
  EXPECT_LT(bulk_ess(stuck), 5);
}

TEST(Diagnostics, AreUndefinedWithoutVariationOrEnoughDraws) {
  for (const ChainDraws& chains :
       {ChainDraws{}, ChainDraws{{1, 2, 3}}, ChainDraws{std::vector(50, 3.0)},
        ChainDraws{{1, 2, 3, 4, 5, std::nan("")}}}) {
    EXPECT_TRUE(std::isnan(rank_rhat(chains)));
    EXPECT_TRUE(std::isnan(bulk_ess(chains)));
    EXPECT_TRUE(std::isnan(tail_ess(chains)));
  }
}

TEST(Diagnostics, QuantilesInterpolateAndSkipNan) {
  EXPECT_DOUBLE_EQ(quantile({4, std::nan(""), 1, 2, 10}, 0.75), 5.5);
  EXPECT_DOUBLE_EQ(quantile({4, 1}, 1), 4);
}

}  // namespace
}  // namespace blockggm
