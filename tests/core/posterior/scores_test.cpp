#include "core/posterior/scores.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/base/random.hpp"

namespace blockggm {
namespace {

Graph five_node_graph(const std::vector<std::pair<int, int>>& edges) {
  Graph graph(5);
  for (const auto& [i, j] : edges) graph.set_edge(i, j, true);
  return graph;
}

TEST(Scores, CountOverAllPairs) {
  // TP = 2, FP = 1, FN = 2, TN = 5.
  const GraphScores scores = score_graph(five_node_graph({{0, 1}, {1, 2}, {0, 4}}),
                                         five_node_graph({{0, 1}, {1, 2}, {2, 3}, {3, 4}}));
  EXPECT_DOUBLE_EQ(scores.f1, 4.0 / 7);
  EXPECT_DOUBLE_EQ(scores.std_shd, 0.3);
  EXPECT_DOUBLE_EQ(scores.sensitivity, 0.5);
  EXPECT_DOUBLE_EQ(scores.specificity, 5.0 / 6);
}

TEST(Scores, CopeWithAnEmptyTruth) {
  EXPECT_EQ(score_graph(Graph(5), Graph(5)).f1, 1);
  EXPECT_TRUE(std::isnan(score_graph(Graph(5), Graph(5)).sensitivity));
  EXPECT_TRUE(std::isnan(area_under_roc(Matrix::Zero(5, 5), Graph(5))));
}

TEST(Scores, AreaUnderRocCountsOrderedPairs) {
  Rng rng(2);
  Graph truth(12);
  Matrix probability(12, 12);
  std::vector<double> present;
  std::vector<double> absent;
  for (int j = 0; j < 12; ++j) {
    for (int i = 0; i < j; ++i) {
      const bool edge = rng.bernoulli(0.4);
      truth.set_edge(i, j, edge);
      probability(i, j) = (rng.below(4) + (edge ? 1 : 0)) / 4.0;
      (edge ? present : absent).push_back(probability(i, j));
    }
  }
  double wins = 0;
  for (const double a : present) {
    for (const double b : absent) wins += a == b ? 0.5 : a > b ? 1 : 0;
  }
  EXPECT_NEAR(area_under_roc(probability, truth), wins / count(present) / count(absent), 1e-12);
}

TEST(Scores, KullbackLeiblerLossRunsFromTheTruth) {
  const Matrix truth{{2, 1}, {1, 3}};
  EXPECT_NEAR(kullback_leibler_loss(truth, truth), 0, 1e-12);
  // Doubling K costs p (1 − log 2) / 2; the reverse divergence is p (log 2 − 1/2) / 2.
  EXPECT_NEAR(kullback_leibler_loss(2 * truth, truth), 1 - std::log(2), 1e-12);
}

}  // namespace
}  // namespace blockggm
