#include "core/chain/chain.hpp"

#include <gtest/gtest.h>

#include "core/base/linear_algebra.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

Problem chain_problem(const std::vector<int>& sizes) {
  Rng rng(7);
  const Partition partition = Partition::from_sizes(sizes);
  const int p = partition.variables();
  Matrix precision = Matrix::Identity(p, p);
  for (int j = 1; j < p; ++j) precision(j, j - 1) = precision(j - 1, j) = 0.3;
  return test::problem_from_rows(test::gaussian_rows(precision, 90, rng), partition);
}

struct ResumeCase {
  SamplerSettings sampler;
  std::vector<int> sizes;
  int steps;
  bool is_sparse = false;
};

class Resuming : public testing::TestWithParam<ResumeCase> {};
INSTANTIATE_TEST_SUITE_P(
    Chain, Resuming,
    testing::Values(ResumeCase{{}, {2, 3, 1, 2, 2}, 160}, ResumeCase{{}, std::vector(35, 3), 32},
                    ResumeCase{{}, {4, 3, 5}, 160}, ResumeCase{{}, std::vector(12, 1), 160},
                    ResumeCase{{}, std::vector(130, 1), 32},
                    ResumeCase{{}, {2, 3, 1, 2, 2}, 160, true},
                    ResumeCase{{}, std::vector(35, 3), 32, true},
                    ResumeCase{{.kind = SamplerKind::kBdrj}, {2, 3, 1, 2}, 600, true},
                    ResumeCase{{.kind = SamplerKind::kBdrj}, {2, 3, 1, 2}, 600},
                    ResumeCase{{.kind = SamplerKind::kBdrj, .gwishart = DrawMethod::kDirect},
                               {2, 3, 1, 2},
                               300},
                    ResumeCase{{.kind = SamplerKind::kBirthDeath}, std::vector(7, 1), 300},
                    ResumeCase{{.kind = SamplerKind::kBirthDeath, .gwishart = DrawMethod::kDirect},
                               std::vector(7, 1),
                               100}));

TEST_P(Resuming, InPiecesOnAnyThreadsEqualsAnUnbrokenRun) {
  const auto& [sampler, sizes, steps, is_sparse] = GetParam();
  const Problem problem =
      is_sparse ? test::with_sparse_blocks(chain_problem(sizes), {}) : chain_problem(sizes);
  const ChainSettings settings{.sampler = sampler, .burn_in = steps / 2, .max_draws = 10};
  Chain unbroken(problem, settings, Rng(1), 2);
  while (unbroken.steps() < steps) unbroken.step();

  Rng rng(2);
  Record state = save(Chain(problem, settings, Rng(1), 2));
  for (int done = 0; done < steps;) {
    Chain piece(problem, settings, Rng(1), 2);
    load(state, piece);
    done = std::min(steps, done + 1 + rng.below(steps / 4));
    const int threads = 1 + rng.below(3);
    while (piece.steps() < done) piece.step(threads);
    state = save(piece);
  }
  EXPECT_TRUE(state == save(unbroken));
  EXPECT_GT(saved_output(state).accepted, 0);
}

/// Changes U, and the units, in about one iteration in five.
class FitfulModel final : public ObservationModel {
 public:
  explicit FitfulModel(const Problem& problem)
      : scatter_(std::get<GaussianData>(problem.observations).scatter) {}

  double degrees() const override { return 90; }
  const Matrix& scatter() const override { return scatter_; }
  bool update(const Matrix& /*precision*/, Rng& rng, int /*threads*/) override {
    if (!rng.bernoulli(0.2)) return false;
    scatter_.diagonal().array() += rng.uniform();
    return true;
  }
  std::optional<Rescaling> rescale(const Matrix& precision, Rng& rng) override {
    const Vector ones = Vector::Ones(precision.rows());
    return Rescaling{ones, ones * (1 + rng.uniform())};
  }
  void transfer(Archive& archive) override { archive("scatter", scatter_); }

 private:
  Matrix scatter_;
};

TEST(Chain, ResumesUnderAModelThatOnlySometimesChangesTheScatter) {
  for (const Problem& problem : {chain_problem({2, 3, 1}), chain_problem({1, 1, 1, 1})}) {
    const auto start = [&] {
      return Chain(problem, std::make_unique<FitfulModel>(problem), {.burn_in = 32}, Rng(1), 0);
    };
    Chain unbroken = start();
    Record state = save(unbroken);
    while (unbroken.steps() < 64) {
      unbroken.step();
      Chain piece = start();
      load(state, piece);
      piece.step();
      state = save(piece);
    }
    EXPECT_TRUE(state == save(unbroken));
  }
}

TEST(Chain, OutputIsBoundedAndEvenlySpaced) {
  const Problem problem = chain_problem({2, 1, 1});
  Chain chain(problem, {.thin = 3, .max_draws = 25}, Rng(1), 0);
  while (chain.steps() < 9000) chain.step();
  const ChainOutput output = chain.output();
  EXPECT_EQ(output.trace_iterations.size(), 9000 / 16);
  EXPECT_EQ(output.trace_iterations.back(), 9000 / 16 * 16);
  ASSERT_EQ(output.draws.size(), 9000 / 384);
  for (int k = 0; k < count(output.draws); ++k) {
    EXPECT_EQ(output.draws[k].iteration, 384 * (k + 1));
    EXPECT_TRUE(is_positive_definite(output.draws[k].precision(problem.partition)));
  }
}

TEST(Chain, VisitsGraphsAsOftenAsTheirProbability) {
  constexpr int kIterations = 40000;
  const Problem problem = chain_problem({1, 1, 1});
  const auto exact = test::enumerate_graphs(problem, 2);
  Chain chain(problem, {}, Rng(1), 0);
  while (chain.steps() < kIterations) chain.step();
  double total = 0;
  for (const GraphVisits& graph : chain.output().graphs) {
    int number = 0;
    for (const int block : graph.blocks) number += 1 << block;
    // Four standard errors, for an autocorrelation time of up to 4.
    EXPECT_NEAR(graph.weight / kIterations, exact[number],
                4 * std::sqrt(4 * exact[number] / kIterations));
    total += graph.weight;
  }
  EXPECT_EQ(total, kIterations);
}

TEST(Chain, OnAFixedCompleteGraphHasTheWishartMean) {
  for (const SamplerKind kind :
       {SamplerKind::kCollapsed, SamplerKind::kBdrj, SamplerKind::kBirthDeath}) {
    Problem problem = chain_problem({1, 1, 1, 1});
    problem.graph_prior = GraphPrior::bernoulli(1);
    Chain chain(problem, {.sampler = {.kind = kind}}, Rng(1), 0);
    while (chain.steps() < 20000) chain.step();
    const Matrix mean =
        (3 + 90 + 3) *
        inverse(problem.inverse_scale + std::get<GaussianData>(problem.observations).scatter);
    // An entry's standard deviation is under a fifth of the largest one's mean.
    EXPECT_LT((chain.output().precision_sum / 20000 - mean).cwiseAbs().maxCoeff(),
              4 * 0.2 * mean.maxCoeff() * std::sqrt(2.0 / 20000));
  }
}

TEST(Chain, RefusesSettingsThatDoNotSuit) {
  const Problem problem = chain_problem({2, 2});
  EXPECT_THROW(validate({.sampler = {.kind = SamplerKind::kBirthDeath}}, problem), Refusal);
  EXPECT_THROW(validate({.sampler = {.gwishart = DrawMethod::kDirect}}, problem), Refusal);
}

}  // namespace
}  // namespace blockggm
