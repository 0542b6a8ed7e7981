#include <cmath>
#include <numbers>

#include "io/hdf5/file.hpp"
#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;
using Running = JobCase;

TEST_F(Running, FitMatchesTheEnumeratedPosteriorAndRecordsItsSettings) {
  const Outcome outcome = run(
      "fit cycles.csv --group-size 2 --theta 0.5 --no-center --no-scale --iterations 8000 --seed 5 "
      "-o a.h5");
  EXPECT_THAT(outcome.out, HasSubstr("g1"));
  const Matrix exact = read_plain_csv(fixture("enumerated/cycles.blocks.csv"));
  const auto found = numbers("a.h5", "summary/block_probability");
  ASSERT_EQ(found.size(), 16U);
  // Five standard errors of 8,000 independent draws, a quarter of those made.
  for (int i = 0; i < 16; ++i) EXPECT_NEAR(found[i], exact(i), 5 * 0.5 / std::sqrt(8000.0));
  const auto file = hdf5::File::open(path("a.h5"));
  EXPECT_EQ(file.integer("format_version"), 4);
  EXPECT_EQ(file.text("command"), "fit");
  EXPECT_EQ(file.integer("seed"), 5);
  EXPECT_EQ(file.integer("chains"), 4);
  EXPECT_EQ(file.real("theta"), 0.5);
  EXPECT_EQ(file.text("sampler"), "collapsed");
  EXPECT_EQ(file.text("input_hash").size(), 16U);
  EXPECT_FALSE(exists(path("a.h5.work")));
}

TEST_F(Running, RanksAndThreadsDoNotChangeABit) {
  for (const std::string& job :
       {kShortFit + "--iterations 200", kShortStudy + "--iterations 100",
        kShortStudy + "--methods sparse --replicates 40 --iterations 20 --target-mcse 0.1",
        kShortDraws + "--draws 700",
        std::string("fit cycles.csv --group-size 2 --sampler bdrj --gwishart direct --chains 1 "
                    "--burn-in 100 --iterations 400")}) {
    SCOPED_TRACE(job);
    run(job + " --force -o a.h5 --threads 1");
    run(job + " --force -o b.h5 --threads 2");
    expect_same_result("a.h5", "b.h5");
    run(job + " --force -o b.h5 --threads 1", 0, 4);
    expect_same_result("a.h5", "b.h5");
  }
}

TEST_F(Running, SeedsAndChainsDiffer) {
  run(kShortFit + "--iterations 100 -o a.h5");
  run(kShortFit + "--iterations 100 -o b.h5 --seed 2");
  const auto trace = numbers("a.h5", "sample_stats/log_likelihood");
  EXPECT_NE(trace, numbers("b.h5", "sample_stats/log_likelihood"));
  EXPECT_NE(trace.front(), trace[trace.size() / 3]);
}

TEST_F(Running, BadUsageFailsBeforeSamplingAndLeavesNothing) {
  const std::pair<const char*, const char*> cases[] = {
      {"-o absent/a.h5", "cannot write absent/a.h5"},
      {"-o .", "not a regular file"},
      {"-o a.h5 --chains 0", "--chains must be"},
      {"-o a.h5 --iterations 0", "--iterations must be"},
      {"-o a.h5 --thin 0", "--thin must be"},
      {"-o a.h5 --threads 0", "--threads must be"},
      {"-o a.h5 --bfdr 1", "--bfdr must be"},
      {"-o a.h5 --shard 0/2", "--shard"},
      {"-o a.h5 --shard 3/2", "--shard"},
      {"-o a.h5 --shard 1/2 --target-mcse 0.1", "--shard divides"},
      {"-o a.h5 --iterations 5 --max-iterations 10", "goes with --target-mcse"},
      {"-o a.h5 --resume --force", "cannot be given together"},
      {"-o a.h5 --iterations 1e12 --max-draws 2e9", "would not fit in memory"}};
  for (const auto& [options, cause] : cases) {
    expect_refusal(std::string("fit cycles.csv ") + options, cause);
  }
  expect_refusal("fitt", "unknown command");
  expect_refusal("experiment absent.ini -o a.h5", "absent.ini");
  expect_refusal("experiment study.ini --data-dir . -o a.h5", "no NN.scatter.csv");
  expect_refusal("experiment study.ini --sampler bdrj -o a.h5", "--methods");
  expect_refusal(kShortDraws + "--draws 0 -o a.h5", "--draws");
  EXPECT_FALSE(exists(path("a.h5")) || exists(path("a.h5.work")));
}

TEST_F(Running, AnErrorUnderMpirunIsPrintedOnce) {
  const std::string err = run("fit absent.csv -o a.h5", 2, 3).err;
  EXPECT_THAT(err, HasSubstr("absent.csv"));
  EXPECT_EQ(err.find("blockggm: error"), err.rfind("blockggm: error"));
}

TEST_F(Running, DrawsOnARingHaveItsZerosAndTheKnownMeanTrace) {
  run("gwishart --graph ring.csv --draws 400 --shape 4 --inverse-scale 2 -o a.h5");
  const auto draws = numbers("a.h5", "draws/precision");
  ASSERT_EQ(draws.size(), 400U * 900);
  double trace = 0;
  for (std::size_t draw = 0; draw < 400; ++draw) {
    const Eigen::Map<const Matrix> precision(&draws[900 * draw], 30, 30);
    ASSERT_EQ((precision.array() != 0).count(), 90);
    ASSERT_TRUE(precision == precision.transpose());
    trace += precision.trace() / 400;
  }
  // tr(K D) is chi-squared with p b + 2 edges = 180 degrees of freedom.
  EXPECT_NEAR(2 * trace, 180, 4 * std::sqrt(2 * 180 / 400.0));
}

TEST_F(Running, TheLogConstantOfAnEmptyGraphIsThatOfItsGammas) {
  folder.write("empty.csv", "0,0\n0,0\n");
  const std::string out = run("gwishart --graph empty.csv --draws 2 --log-constant -o a.h5").out;
  const std::string label = "log normalising constant: ";
  ASSERT_THAT(out, HasSubstr(label));
  EXPECT_NEAR(std::stod(out.substr(out.find(label) + label.size())),
              2 * (std::lgamma(1.5) + 1.5 * std::numbers::ln2), 1e-8);
  folder.write("weights.csv", "0,0.5\n0.5,0\n");
  expect_refusal("gwishart --graph weights.csv --draws 2 -o b.h5", "row 1, column 2");
}

TEST_F(Running, ATargetIsReachedInRoundsAndMayBeTightened) {
  const std::string job = kShortFit + "--iterations 100 --target-mcse ";
  run(job + "0.04 -o direct.h5");
  EXPECT_THAT(numbers("direct.h5", "summary/block_mcse"), testing::Each(testing::Le(0.04)));
  EXPECT_GT(numbers("direct.h5", "state/steps").back(), 150);

  EXPECT_THAT(run(job + "0.05 --max-iterations 110 -o a.h5").out, HasSubstr("short of the target"));
  EXPECT_THAT(run("summary a.h5").out, HasSubstr("short of the target"));
  EXPECT_EQ(numbers("a.h5", "state/steps").back(), 160);
  run(job + "0.04 -o a.h5 --resume --wall-time 0.001", 75);
  run(job + "0.04 -o a.h5 --resume", 0, 2);
  expect_same_result("direct.h5", "a.h5");
  expect_refusal(job + "0.05 -o a.h5 --resume", "--target-mcse (0.04, then 0.05");
}

TEST_F(Running, ShardsMergeIntoTheSingleJob) {
  for (const std::string& job : {kShortFit + "--iterations 100", kShortStudy + "--iterations 50",
                                 kShortDraws + "--draws 700"}) {
    SCOPED_TRACE(job);
    run(job + " --force -o whole.h5");
    for (const char* shard : {"1", "2", "3", "4"}) {
      run(job + " --force --shard " + shard + "/4 -o " + shard + ".h5");
    }
    run("merge 3.h5 1.h5 4.h5 2.h5 --force -o merged.h5");
    expect_same_result("whole.h5", "merged.h5");
    run(job + " --resume -o merged.h5");
  }
  expect_refusal("merge 1.h5 3.h5 -o x.h5", "missing shards 2/4, 4/4");
  expect_refusal("merge 1.h5 2.h5 3.h5 4.h5 1.h5 -o x.h5", "both are shard 1/4");
  expect_refusal("merge 1.h5 2.h5 3.h5 4.h5 -o merged.h5", "--force");
  run(kShortDraws + "--draws 701 --force --shard 4/4 -o 4.h5");
  expect_refusal("merge 1.h5 2.h5 3.h5 4.h5 -o x.h5", "--draws (700, then 701)");
  EXPECT_FALSE(exists(path("x.h5")));
}

TEST_F(Running, MergePoolsFurtherChainsOfTheSameProblemOnly) {
  run(kShortFit + "--iterations 100 -o a.h5");
  run(kShortFit + "--iterations 300 --seed 2 -o b.h5");
  run("merge a.h5 b.h5 -o both.h5");
  const auto mean = [&](const char* result) {
    return numbers(result, "summary/precision_mean")[0];
  };
  EXPECT_NEAR(mean("both.h5"), 0.25 * mean("a.h5") + 0.75 * mean("b.h5"), 1e-12);
  EXPECT_EQ(hdf5::File::open(path("both.h5")).text("seed"), "1,2");

  expect_refusal("merge both.h5 b.h5 -o x.h5", "b.h5 duplicates both.h5");
  run(kShortFit + "--iterations 100 --seed 3 --shape 4 -o c.h5");
  expect_refusal("merge a.h5 c.h5 -o x.h5", "--shape (3, then 4)");
  expect_refusal("merge a.h5 cycles.csv -o x.h5", "not a blockggm result");
  run(kShortFit + "--iterations 1e9 --seed 4 --wall-time 0.001 -o d.h5", 75);
  expect_refusal("merge a.h5 d.h5 -o x.h5", "d.h5 is unfinished");
}

TEST_F(Running, MergeJoinsMethodsThatSawTheSameData) {
  const std::string job = kShortStudy + "--iterations 50 ";
  run(job + "-o whole.h5");
  run(job + "--methods collapsed -o a.h5");
  run(job + "--methods bdrj -o b.h5");
  run("merge a.h5 b.h5 -o both.h5");
  const auto scores = numbers("both.h5", "scores/std_shd");
  EXPECT_EQ(scores.size(), 6U);
  EXPECT_EQ(scores, numbers("whole.h5", "scores/std_shd"));
  run(job + "--methods bdrj --seed 2 -o c.h5");
  expect_refusal("merge a.h5 c.h5 -o x.h5", "simulated with seed 2");
}

}  // namespace
}  // namespace blockggm::test
