// Sparse blocks through the whole program.

#include <algorithm>

#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string kSparseFit = kShortFit + "--block-prior sparse --iterations 300 ";

using SparseRuns = JobCase;

TEST_F(SparseRuns, ReportLinksDensitiesAndEdgesThatAgree) {
  const Outcome fit = run(kSparseFit + "-o a.h5");
  EXPECT_THAT(fit.out, HasSubstr("8 variables in 4 groups, with sparse blocks"));
  EXPECT_THAT(fit.out, HasSubstr("density_between"));
  const auto links = numbers("a.h5", "summary/block_probability");
  const auto density = numbers("a.h5", "summary/block_density");
  const auto edges = numbers("a.h5", "summary/edge_probability");
  ASSERT_EQ(links.size(), 16U);
  ASSERT_EQ(edges.size(), 64U);
  const std::array between{edges[2], edges[3], edges[10], edges[11]};
  EXPECT_NEAR(density[1], (between[0] + between[1] + between[2] + between[3]) / 4, 1e-12);
  EXPECT_NE(between[0], between[1]);
  EXPECT_GT(links[1], std::ranges::max(between) - 4 * numbers("a.h5", "summary/block_mcse")[1]);
  EXPECT_EQ(numbers("a.h5", "posterior/block").size(), 3U * 300 * 16);

  const auto lines = [](const std::string& text) { return std::ranges::count(text, '\n'); };
  EXPECT_EQ(lines(run("summary a.h5 --edges").out), 1 + 28);
  const std::string blocks = run("summary a.h5 --blocks").out;
  EXPECT_EQ(lines(blocks), 1 + 10);
  EXPECT_THAT(blocks, HasSubstr(",edges,density,"));
  const auto graph = numbers("a.h5", "summary/graph");
  EXPECT_EQ(lines(run("summary a.h5 --graphml").out), 7 + 8 + std::ranges::count(graph, 1) / 2 + 2);
  run("report a.h5 -o a.html");
  for (const char* title : {"Density of each block", "Posterior probability of each edge"}) {
    EXPECT_THAT(file_content(path("a.html")), HasSubstr(title));
  }
}

TEST_F(SparseRuns, AreTheSameOnAnyLayoutAndWhenMergedFromShards) {
  run(kSparseFit + "--threads 1 -o whole.h5");
  run(kSparseFit + "-o ranks.h5", 0, 2);
  expect_same_result("whole.h5", "ranks.h5");
  run(kSparseFit + "--shard 1/2 -o 1.h5");
  run(kSparseFit + "--shard 2/2 -o 2.h5");
  run("merge 2.h5 1.h5 -o merged.h5");
  expect_same_result("whole.h5", "merged.h5");
}

TEST_F(SparseRuns, AreNotJoinedWithOtherPriors) {
  run(kSparseFit + "-o a.h5");
  expect_refusal(kShortFit + "--iterations 400 -o a.h5 --resume",
                 "--block-prior (sparse, then none)");
  expect_refusal(kSparseFit + "--density-beta 1,2 -o a.h5 --resume",
                 "--density-beta (none, then 1,2)");
  run(kShortFit + "--iterations 100 --seed 2 -o b.h5");
  expect_refusal("merge a.h5 b.h5 -o c.h5", "--block-prior");
}

TEST_F(SparseRuns, RefuseOptionsThatDoNotSuit) {
  expect_refusal(kShortFit + "--density-beta 1,2 -o a.h5", "goes with --block-prior sparse");
  expect_refusal(kSparseFit + "--density-beta 1 -o a.h5", "must be 2 values");
  expect_refusal(kSparseFit + "--density-beta 0,1 -o a.h5", "must be a number above 0");
  expect_refusal(kSparseFit + "--density-beta 1e-9,1 -o a.h5", "shapes from");
  expect_refusal(kSparseFit + "--sampler birth-death -o a.h5", "sparse blocks need");
}

TEST_F(SparseRuns, AreAMethodOfStudies) {
  run(kShortStudy + "--methods sparse --iterations 50 -o a.h5");
  EXPECT_THAT(run("summary a.h5 --fit sparse/01").out, HasSubstr("with sparse blocks"));
  for (const double auc : numbers("a.h5", "scores/auc")) EXPECT_FALSE(auc < 0.5);
}

TEST_F(SparseRuns, AreNamedWhereWholeBlocksAreLarge) {
  run("simulate --p 16 --n 40 --group-size 8 -o data");
  const std::string fit =
      "fit data/01.data.csv --iterations 5 --burn-in 5 --force -o a.h5 --group-size ";
  EXPECT_THAT(run(fit + "8").err, HasSubstr("--block-prior sparse"));
  EXPECT_THAT(run(fit + "4").err, Not(HasSubstr("--block-prior")));
  EXPECT_THAT(run(fit + "8 --block-prior sparse").err, Not(HasSubstr("--block-prior")));
}

}  // namespace
}  // namespace blockggm::test
