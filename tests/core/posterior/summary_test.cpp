#include "core/posterior/summary.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "core/analysis/stopping.hpp"
#include "core/posterior/pooling.hpp"
#include "core/posterior/verdict.hpp"

namespace blockggm {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

/// Made-up chains on two variables, whose one block follows a script.
class ScriptedChains : public testing::Test {
 protected:
  void add_chain(int iterations, const std::function<bool(int)>& present) {
    BlockGraph graph(problem_.partition);
    ChainOutput& chain = chains_.emplace_back();
    chain.inclusion = InclusionTally(1);
    chain.weight = iterations;
    chain.iterations = iterations;
    chain.precision_sum = chain.edge_weight_sum = iterations * Matrix::Identity(2, 2);
    chain.traces = {{"graph_size", {}}, {"log_likelihood", {}}};
    for (int i = 0; i < iterations; ++i) {
      graph.set(0, present(i));
      chain.inclusion.add(graph.indicators(), 1, {});
      chain.trace_iterations.push_back(i + 1);
      chain.traces[0].values.push_back(graph.size());
      chain.traces[1].values.push_back(rng_.normal());
    }
  }
  void add_mixing_chains(int chains, int iterations) {
    while (chains-- > 0) add_chain(iterations, [&](int) { return rng_.bernoulli(0.4); });
  }
  PosteriorSummary summary() const { return summarise_posterior(problem_, chains_); }
  Verdict verdict() const { return judge_convergence(summary()).in_words(as_flag); }

  Problem problem_ =
      make_problem(GaussianData{Matrix::Zero(2, 2), 0}, Partition::from_sizes({1, 1}));
  std::vector<ChainOutput> chains_;
  Rng rng_{3};
};

TEST_F(ScriptedChains, PassWhenTheyMix) {
  add_mixing_chains(4, 2000);
  EXPECT_TRUE(verdict().converged);
}

TEST_F(ScriptedChains, AreCaughtStuckThoughEachHasNoVariance) {
  for (const bool present : {true, true, true, false})
    add_chain(2000, [&](int) { return present; });
  EXPECT_FALSE(verdict().converged);
  EXPECT_THAT(verdict().findings, Contains(HasSubstr("stuck in different graphs")));
}

TEST_F(ScriptedChains, PassWhenAllComeToOneGraph) {
  for (int chain = 0; chain < 4; ++chain) add_chain(2000, [](int) { return true; });
  EXPECT_TRUE(verdict().converged);
  EXPECT_THAT(verdict().findings, Contains(HasSubstr("one and the same graph")));
}

TEST_F(ScriptedChains, DoNotPassWhenAllStayInTheGraphThatTheyShareAStartIn) {
  for (int chain = 0; chain < 4; ++chain) add_chain(2000, [](int) { return true; });
  for (ChainOutput& chain : chains_) chain.start_density = 1;
  EXPECT_FALSE(verdict().converged);
  EXPECT_THAT(verdict().advice, HasSubstr("--start dispersed"));
  EXPECT_FALSE(StoppingRule().further_length(problem_, chains_));
  chains_[2].start_density = 0;
  EXPECT_TRUE(verdict().converged);
}

TEST_F(ScriptedChains, DoNotPassOnASharedStartWhileALargeBlockNeverFlips) {
  add_mixing_chains(4, 2000);
  PosteriorSummary large = summary();
  large.partition = Partition::from_sizes({8, 8});
  large.prior.assign(3, 0.5);
  large.inclusion = {{0.4, 0, 1}, {0.001, 0, 0}, {1, 1, 1}, {0.01, 0, 0}};
  large.acceptance = 0.1;
  EXPECT_TRUE(judge_convergence(large).converged);
  large.shared_start = 0;
  EXPECT_THAT(judge_convergence(large).findings,
              ElementsAre(HasSubstr("never flipped the block g1 – g2")));

  // Longer chains would not cross between graphs either, so that is not the advice.
  large.shared_start.reset();
  large.iterations = 1'000'000;
  large.inclusion.spread[1] = 1;
  EXPECT_THAT(judge_convergence(large).in_words(as_flag).advice, HasSubstr("--block-prior sparse"));
}

TEST_F(ScriptedChains, GoOnUntilTheyPassOrMeetATarget) {
  add_mixing_chains(4, 120);
  EXPECT_GT(StoppingRule().further_length(problem_, chains_).value_or(0), 2);
  EXPECT_THAT(judge_convergence(summary(), {.level = 0.7}).findings,
              Contains(HasSubstr("Of 1 selected edge, ")));
  EXPECT_FALSE(StoppingRule{.target_mcse = 0.1}.further_length(problem_, chains_));
  chains_.clear();
  add_mixing_chains(4, 2000);
  EXPECT_FALSE(StoppingRule().further_length(problem_, chains_));
  EXPECT_TRUE(StoppingRule{.target_mcse = 0.001}.further_length(problem_, chains_));
}

TEST_F(ScriptedChains, RaiseNoAlarmOverARareBlock) {
  add_chain(2000, [](int i) { return i >= 100 && i < 190; });
  for (int chain = 0; chain < 3; ++chain) add_chain(2000, [](int) { return false; });
  EXPECT_TRUE(verdict().converged);
}

TEST_F(ScriptedChains, AreToldHowLongToRunWhenABlockIsSlow) {
  for (int chain = 0; chain < 4; ++chain) add_chain(2000, [](int i) { return i / 250 % 2 == 0; });
  EXPECT_FALSE(verdict().converged);
  EXPECT_THAT(verdict().findings, Contains(HasSubstr("The worst is g1 – g2")));
  EXPECT_THAT(verdict().advice, HasSubstr("--resume --iterations 50000"));
}

TEST_F(ScriptedChains, AreCaughtWhenManyBlocksAreNearTheLimit) {
  add_mixing_chains(4, 2000);
  PosteriorSummary many = summary();
  many.inclusion.error.assign(3, 0.014);
  EXPECT_TRUE(judge_convergence(many).converged);
  many.inclusion.error.assign(100, 0.014);
  EXPECT_FALSE(judge_convergence(many).converged);
}

TEST_F(ScriptedChains, AreCaughtByADriftingTrace) {
  add_mixing_chains(4, 2000);
  for (int i = 0; i < 2000; ++i) chains_[0].traces[1].values[i] += i / 500.0;
  EXPECT_THAT(verdict().findings, ElementsAre(HasSubstr("log_likelihood has not mixed")));
}

TEST_F(ScriptedChains, AreNotTrustedWhenShortOrInaccurate) {
  add_chain(5, [](int) { return true; });
  EXPECT_THAT(verdict().findings, ElementsAre(HasSubstr("too short")));
  chains_[0].covariance_error = 0.1;
  EXPECT_THAT(verdict().findings, ElementsAre(HasSubstr("Rounding errors")));
}

TEST_F(ScriptedChains, PoolByWeightAndSkipThoseInBurnIn) {
  problem_.scale = Vector{{2, 1}};
  chains_.emplace_back();
  EXPECT_TRUE(std::isinf(largest_block_error(chains_)));
  add_chain(300, [](int) { return true; });
  add_chain(100, [](int) { return false; });
  chains_[2].precision_sum *= 5;
  chains_[1].graphs = {{{0}, 300}};
  chains_[2].graphs = {{{}, 90}, {{0}, 10}};
  const PosteriorSummary pooled = summary();
  EXPECT_EQ(pooled.chains, 2);
  EXPECT_DOUBLE_EQ(pooled.inclusion.probability[0], 0.75);
  EXPECT_DOUBLE_EQ(pooled.precision_mean(0, 0), 0.5);
  EXPECT_DOUBLE_EQ(pooled.precision_mean(1, 1), 2);
  EXPECT_THAT(pooled.graphs.at(0).blocks, ElementsAre(0));
  EXPECT_DOUBLE_EQ(pooled.graphs.at(0).weight, 0.775);
}

TEST_F(ScriptedChains, AlignToTheShortestThatIsWorthKeeping) {
  for (const int length : {100, 5, 50}) add_mixing_chains(1, length);
  const Alignment alignment = Alignment::of_traces(chains_);
  EXPECT_THAT(alignment.chains(), ElementsAre(0, 2));
  EXPECT_EQ(alignment.length(), 50);
  EXPECT_EQ(alignment.source(0, 0), 1);
  EXPECT_EQ(alignment.source(0, 49), 99);
}

TEST_F(ScriptedChains, GiveIntervalsThatCountWeightsAndAbsentEdges) {
  add_mixing_chains(1, 100);
  // Partial correlations 0.01, ..., 0.60 with weight 1 each, and no edge with weight 40.
  for (int i = 1; i <= 60; ++i) chains_[0].draws.push_back({i, 1, {0}, {4, 1, -0.02 * i}, {}});
  chains_[0].draws.push_back({61, 40, {}, {4, 1}, {}});
  const MatrixInterval interval = summary().edge_weight_interval;
  EXPECT_EQ(interval.lower(0, 1), 0);
  EXPECT_NEAR(interval.upper(1, 0), 0.58, 1e-12);
}

}  // namespace
}  // namespace blockggm
