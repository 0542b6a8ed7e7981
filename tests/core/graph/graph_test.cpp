#include <gtest/gtest.h>

#include <cmath>

#include "core/base/random.hpp"
#include "core/graph/block_graph.hpp"
#include "core/prior/graph_prior.hpp"

namespace blockggm {
namespace {

Partition random_partition(Rng& rng) {
  std::vector<std::string> labels(1 + rng.below(12));
  for (std::string& label : labels) label = std::to_string(rng.below(6));
  return Partition::from_labels(labels);
}

TEST(Partition, NumbersGroupsByFirstAppearance) {
  const Partition partition = Partition::from_labels({"b", "a", "b", "c"});
  EXPECT_EQ(partition.group_names(), (std::vector<std::string>{"b", "a", "c"}));
  EXPECT_EQ(partition.blocks().size(), 4);
  EXPECT_EQ(partition.block_between(1, 1), -1);
  EXPECT_THROW(Partition::from_sizes({2, 0}), Refusal);
}

TEST(Partition, BlocksCoverEveryEdgeOnce) {
  Rng rng(1);
  for (int trial = 0; trial < 100; ++trial) {
    const Partition partition = random_partition(rng);
    int edges = 0;
    int claimed = 0;
    for (int block = 0; block < count(partition.blocks()); ++block) {
      claimed += partition.edges_in(block);
      partition.for_each_edge(block, [&](int i, int j) {
        EXPECT_LT(i, j);
        EXPECT_EQ(partition.block_between(partition.group_of(i), partition.group_of(j)), block);
        ++edges;
      });
    }
    EXPECT_EQ(edges, partition.variables() * (partition.variables() - 1) / 2);
    EXPECT_EQ(claimed, edges);
  }
}

TEST(BlockGraph, RhoHasAnInverse) {
  Rng rng(2);
  for (int trial = 0; trial < 100; ++trial) {
    const Partition partition = random_partition(rng);
    BlockGraph graph(partition);
    const int blocks = count(partition.blocks());
    for (int flip = 0; flip < 2 * blocks; ++flip) graph.flip(rng.below(blocks));
    const Graph expanded = Graph::from_adjacency(graph.expanded().adjacency());
    EXPECT_EQ(BlockGraph::from_graph(partition, expanded).indicators(), graph.indicators());
  }
}

TEST(BlockGraph, RefusesAnIncompleteBlock) {
  const Partition partition = Partition::from_sizes({2, 2});
  Graph graph(4);
  graph.set_edge(0, 2, true);
  EXPECT_THROW(BlockGraph::from_graph(partition, graph), Refusal);
}

TEST(GraphPrior, BetaBernoulliOddsAreARatioOfBetaFunctions) {
  EXPECT_NEAR(GraphPrior::beta_bernoulli(2, 3).log_odds(0, 4, 10),
              std::log(std::beta(2 + 5, 3 + 5) / std::beta(2 + 4, 3 + 6)), 1e-12);
}

TEST(GraphPrior, ZeroAndOneFixABlock) {
  const GraphPrior prior = GraphPrior::per_block({0, 0.2, 1});
  EXPECT_TRUE(prior.is_fixed(0) && prior.is_fixed(2) && !prior.is_fixed(1));
  EXPECT_THROW(GraphPrior::bernoulli(1.5), Refusal);
}

}  // namespace
}  // namespace blockggm
