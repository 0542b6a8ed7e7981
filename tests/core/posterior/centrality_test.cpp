#include <gtest/gtest.h>

#include "core/posterior/diagnostics.hpp"
#include "core/posterior/pooling.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

TEST(Centralities, OfAPathAreThoseWorkedByHandInAnyUnits) {
  // The partial correlations are 0.5 and −0.25, and the last variable is alone.
  Matrix precision{{1, -0.5, 0, 0}, {-0.5, 1, 0.25, 0}, {0, 0.25, 1, 0}, {0, 0, 0, 1}};
  const Matrix expected{{0.5, 0.5, 0, 1, 0.25 / (1 - 0.0625)},
                        {0.75, 0.25, 0.25, 2, 0.3125},
                        {0.25, -0.25, 0.25, 1, 0.0625 / (1 - 0.25)},
                        {0, 0, 0, 0, 0}};
  const Vector units{{1, 30, 0.01, 2}};
  precision = units.asDiagonal() * precision * units.asDiagonal();
  EXPECT_LT(
      (centrality_tally().measure_draw(precision, Partition::from_sizes({2, 2})) - expected).norm(),
      1e-12);
}

TEST(Histograms, GiveTheQuantilesOfMergedSeriesToWithinABin) {
  Rng rng(72);
  for (int trial = 0; trial < 40; ++trial) {
    const double centre = 3 * rng.normal();
    const double spread = std::exp(2 * rng.normal() - 3);
    std::array parts{Histograms(2), Histograms(2)};
    std::array<std::vector<double>, 2> all;
    for (int k = 0; k < 4000; ++k) {
      const Vector values{{centre + spread * (k % 2 + 1) * rng.normal(),
                           rng.bernoulli(0.3) ? 0 : spread * rng.gamma(2)}};
      parts.at(k % 2).add(values, 1);
      for (const int series : {0, 1}) all.at(series).push_back(values[series]);
    }
    parts[0].merge(parts[1]);
    for (const int series : {0, 1}) {
      const auto [least, most] = std::ranges::minmax(all.at(series));
      for (const double level : {0.025, 0.5, 0.975}) {
        EXPECT_NEAR(parts[0].quantile(series, level), quantile(all.at(series), level),
                    (most - least) / 31);
      }
    }
    EXPECT_EQ(parts[0].quantile(1, 0.025), 0);
  }
}

TEST(Centralities, OfEveryIterationAreThoseOfAllTheDraws) {
  constexpr int kLength = 2000;
  Rng rng(73);
  const Problem problem = test::problem_from_rows(test::equicorrelated_rows(40, 6, 0.3, rng),
                                                  Partition::from_sizes({2, 1, 2, 1}));
  const auto chains =
      test::run_chains(problem, {.burn_in = 100, .max_draws = kLength}, Rng(1), 2, {kLength});
  constexpr int kCentralities = 5;
  constexpr int kDegree = 3;
  const std::vector<LabelledArray> arrays = summarise_tallies(problem, chains);
  const auto stored = [&](int place) -> Matrix {
    const auto mean = std::ranges::find(arrays, "centrality", &LabelledArray::name);
    return Eigen::Map<const Matrix>(mean[place].values.data(), kCentralities, 6).transpose();
  };
  std::vector<std::vector<double>> series(6 * kCentralities);
  Matrix mean = Matrix::Zero(6, kCentralities);
  for (const ChainOutput& chain : chains) {
    for (const Draw& draw : chain.draws) {
      const Matrix values =
          centrality_tally().measure_draw(draw.precision(problem.partition), problem.partition);
      mean += values / (2 * kLength);
      for (int k = 0; k < values.size(); ++k) series[k].push_back(values(k));
    }
  }
  EXPECT_LT((stored(0) - mean).norm(), 1e-8);
  for (int k = 0; k < mean.size(); ++k) {
    const auto [least, most] = std::ranges::minmax(series[k]);
    const double bin = k / 6 == kDegree ? 0 : (most - least) / 31;
    std::ranges::sort(series[k]);
    EXPECT_NEAR(stored(1)(k), series[k][2 * kLength / 40 - 1], bin) << k;
    EXPECT_NEAR(stored(2)(k), series[k][2 * kLength * 39 / 40 - 1], bin) << k;
  }
}

}  // namespace
}  // namespace blockggm
