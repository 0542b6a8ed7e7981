#include "core/posterior/selection.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "core/base/finding.hpp"
#include "core/base/random.hpp"

namespace blockggm {
namespace {

using testing::ElementsAre;

SelectedBlocks select_free(const std::vector<double>& probability,
                           const Selection& selection = {}) {
  return select_blocks(probability, std::vector(probability.size(), 0.5), selection);
}

TEST(Selection, TakesTheLargestGraphWithinTheRate) {
  const SelectedBlocks selected = select_free({0.9, 1, 0.5, 0.98});
  EXPECT_THAT(selected.present, ElementsAre(1, 1, 0, 1));
  EXPECT_NEAR(selected.false_discovery_rate, 0.04, 1e-12);
  EXPECT_EQ(selected.threshold, 0.9);
  EXPECT_THAT(select_free({0.95}).present, ElementsAre(1));
  EXPECT_THAT(select_free({0.9, 0.2}).present, ElementsAre(0, 0));
}

TEST(Selection, DecidesTiesTogether) {
  EXPECT_THAT(select_free({1, 0.91, 0.91}).present, ElementsAre(1, 0, 0));
}

TEST(Selection, FixedBlocksAreNotHypotheses) {
  const std::vector<double> probability = {1, 1, 1, 0.9, 0};
  const std::vector<double> prior = {1, 1, 1, 0.5, 0};
  EXPECT_THAT(select_blocks(probability, prior, {}).present, ElementsAre(1, 1, 1, 0, 0));
}

TEST(Selection, MedianRuleCutsAtOneHalf) {
  EXPECT_THAT(select_free({0.51, 0.5}, {Selection::Rule::kMedian}).present, ElementsAre(1, 0));
  EXPECT_THROW(select_free({1}, {Selection::Rule::kBfdr, 1}), Refusal);
}

TEST(Selection, AgreesWithTryingEveryThreshold) {
  Rng rng(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<double> probability(1 + rng.below(30));
    for (double& value : probability) value = std::round(20 * std::pow(rng.uniform(), 0.3)) / 20;
    const double level = 0.3 * rng.uniform();
    int most = 0;
    for (const double threshold : probability) {
      double errors = 0;
      int chosen = 0;
      for (const double value : probability) {
        if (value < threshold) continue;
        errors += 1 - value;
        ++chosen;
      }
      if (threshold > 0 && errors <= level * chosen) most = std::max(most, chosen);
    }
    const auto present = select_free(probability, {Selection::Rule::kBfdr, level}).present;
    EXPECT_EQ(std::count(present.begin(), present.end(), 1), most);
  }
}

TEST(Selection, MarksOnlyBlocksNearTheCut) {
  const std::vector<double> probability = {1, 0.51, 0.51, 0.3};
  const std::vector<double> error = {0, 0.02, 0.001, 0.02};
  EXPECT_THAT(
      imagine_reruns(probability, error, std::vector(4, 0.5), {Selection::Rule::kMedian}).unsettled,
      ElementsAre(0, 1, 0, 0));
}

TEST(Selection, BayesFactorIsARatioOfOdds) {
  EXPECT_NEAR(bayes_factor(0.75, 0.25), 9, 1e-12);
  EXPECT_TRUE(std::isnan(bayes_factor(1, 1)));
}

// Half of the reruns decide a block at the cut the other way, however many hopeless ones there are.
TEST(Reruns, CountWhatWouldChange) {
  std::vector<double> probability(50'000, 0.001);
  std::vector<double> error(probability.size(), 0.001);
  std::fill_n(probability.end() - 300, 100, 0.99);
  std::fill_n(probability.end() - 200, 100, 0.5 + 1e-6);
  std::fill_n(probability.end() - 100, 100, 0.5 - 1e-6);
  const Reruns reruns = imagine_reruns(probability, error, std::vector(probability.size(), 0.5),
                                       {Selection::Rule::kMedian});
  EXPECT_EQ(reruns.selected, 200);
  EXPECT_EQ(reruns.settled, 100);
  EXPECT_NEAR(reruns.dropped, 50, 2);  // Four standard errors.
  EXPECT_NEAR(reruns.added, 50, 2);
}

}  // namespace
}  // namespace blockggm
