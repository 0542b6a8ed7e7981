// Learnt groups and centralities through the whole program.

#include <fmt/format.h>

#include <algorithm>

#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

const std::string kLearningFit = kShortFit + "--learn-groups free --iterations 300 ";

using LearntRuns = JobCase;

TEST_F(LearntRuns, FindPlantedGroupsAndExportThemForAnotherFit) {
  run("simulate --p 24 --n 2000 --group-size 4 --theta 0.4 -o data");
  const std::string fit =
      "fit data/01.data.csv --no-scale --burn-in 200 --iterations 300 --chains 2 ";
  for (const std::string learning : {"free", "contiguous"}) {
    EXPECT_THAT(run(fmt::format("{}--force -o a.h5 --learn-groups {}", fit, learning)).out,
                HasSubstr("The groups were learnt"));
    const auto together = numbers("a.h5", "summary/coclustering");
    ASSERT_EQ(together.size(), 24U * 24);
    std::array<double, 2> means{};
    for (int k = 0; k < 24 * 24; ++k) {
      const bool is_planted = k / 24 / 4 == k % 24 / 4;
      means.at(is_planted ? 1 : 0) += together[k] / (is_planted ? 24 * 4 : 24 * 20);
    }
    EXPECT_GT(means[1], 0.8);
    EXPECT_LT(means[0], 0.2);
  }
  folder.write("groups.csv", run("summary a.h5 --groups").out);
  run(fit + "--groups groups.csv --block-prior sparse -o b.h5");
  EXPECT_EQ(run("summary b.h5 --groups").out, file_content(path("groups.csv")));
}

TEST_F(LearntRuns, SayHowFarTheGivenGroupsAgree) {
  const Outcome fit = run(kLearningFit + "-o a.h5");
  EXPECT_THAT(fit.out, HasSubstr("groups given"));
  EXPECT_EQ(run("summary a.h5").out, fit.out);
  const auto agreement = numbers("a.h5", "summary/given_group_agreement");
  EXPECT_LE(agreement.at(2), agreement.at(3));
  EXPECT_THAT(run("summary a.h5 --nodes").out, HasSubstr(",group_certainty\n"));
  run("report a.h5 -o a.html");
}

TEST_F(LearntRuns, AreTheSameOnAnyLayoutWhenResumedAndWhenMerged) {
  for (const std::string options : {"free", "contiguous --model student", "free --model copula",
                                    "free --sampler bdrj", "free --max-groups 2"}) {
    const std::string fit = fmt::format("{}--learn-groups {} --iterations ", kShortFit, options);
    run(fit + "200 --threads 1 --force -o whole.h5");
    run(fit + "70 --force -o resumed.h5", 0, options == "free" ? 2 : 0);
    run(fit + "200 --resume -o resumed.h5");
    expect_same_result("whole.h5", "resumed.h5");
    run(fit + "200 --shard 1/2 --force -o 1.h5");
    run(fit + "200 --shard 2/2 --force -o 2.h5");
    run("merge 2.h5 1.h5 --force -o merged.h5");
    expect_same_result("whole.h5", "merged.h5");
  }
}

TEST_F(LearntRuns, RefuseWhatDoesNotSuit) {
  run(kLearningFit + "-o a.h5");
  expect_refusal(kShortFit + "--block-prior sparse --iterations 400 -o a.h5 --resume",
                 "--learn-groups (free, then none)");
  expect_refusal(kLearningFit + "--max-groups 3 -o a.h5 --resume", "--max-groups (none, then 3)");
  expect_refusal(kLearningFit + "--max-groups 1 -o b.h5",
                 "--max-groups must be a whole number from 2");
  expect_refusal(kShortFit + "--max-groups 3 -o b.h5", "goes with --learn-groups");
  expect_refusal(kLearningFit + "--theta 1 -o b.h5", "one --theta for them all");
  run("simulate --p 4 --n 20 -o data");
  folder.write("groups.csv", "variable,group\nx1,a\nx2,b\nx3,a\nx4,b\n");
  expect_refusal("fit data/01.data.csv --groups groups.csv --learn-groups contiguous -o b.h5",
                 "'a' is not contiguous: it begins again at 'x3'");
}

TEST_F(LearntRuns, AreAMethodOfStudiesWithAScoreOfTheirOwn) {
  EXPECT_THAT(run(kShortStudy + "--methods learnt-groups,sparse --iterations 50 -o a.h5").out,
              HasSubstr("adjusted Rand"));
  const auto indices = numbers("a.h5", "scores/adjusted_rand");
  EXPECT_LE(indices.front(), 1);
  EXPECT_TRUE(std::isnan(indices.back()));
  EXPECT_THAT(run("summary a.h5 --fit learnt-groups/01").out, HasSubstr("were learnt"));
  expect_refusal("summary a.h5 --fit sparse/01 --nodes", "a study does not keep them");
}

TEST_F(LearntRuns, FindBandsOfCurves) {
  run("simulate --p 8 --n 30 --curve-points 30 -o data");
  run("smooth data/01.data.csv --basis 8 --learn-groups contiguous --burn-in 20 --iterations 50 "
      "-o a.h5");
  const auto bands = numbers("a.h5", "summary/grid_group");
  EXPECT_TRUE(std::ranges::is_sorted(bands));
  EXPECT_EQ(std::pow(bands.back() - bands.front() + 1, 2),
            numbers("a.h5", "summary/block_probability").size());
}

using Hubs = JobCase;

TEST_F(Hubs, AreListedWithoutStoredDrawsAndDegreesAddUpToTheEdges) {
  EXPECT_THAT(run(kShortFit + "--iterations 3000 --max-draws 0 -o a.h5").out,
              HasSubstr("summary --nodes"));
  const std::string nodes = run("summary a.h5 --nodes").out;
  EXPECT_THAT(nodes, testing::StartsWith("variable,group,strength,strength_lower,strength_upper,"));
  EXPECT_THAT(nodes, HasSubstr(",bridge_strength,"));
  EXPECT_EQ(std::ranges::count(nodes, '\n'), 1 + 8);
  const auto values = numbers("a.h5", "summary/centrality");
  const auto edges = numbers("a.h5", "summary/edge_probability");
  const double error = std::ranges::max(numbers("a.h5", "summary/block_mcse"));
  for (int j = 0; j < 8; ++j) {
    double degree = 0;
    for (int k = 0; k < 8; ++k) degree += edges[8 * j + k];
    EXPECT_NEAR(values[5 * j + 3], degree, 7 * 3 * error);
  }
}

}  // namespace
}  // namespace blockggm::test
