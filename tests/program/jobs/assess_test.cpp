#include <fmt/format.h>

#include "io/hdf5/file.hpp"
#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

class Assessing : public JobCase {
 protected:
  Assessing() { copy(fixture("format-3/gaps.csv"), path("gaps.csv")); }

  const std::string job = "assess gaps.csv --group-size 2 --shapes 8 --folds 2 --iterations 30 ";
};

TEST_F(Assessing, GivesTheSameBitsOnAnyLayoutAndAfterAnyInterruption) {
  run(job + "--threads 1 -o one.h5");
  run(job + "--threads 1 -o ranks.h5", 0, 2);
  expect_same_result("one.h5", "ranks.h5");

  run(job + "--threads 1 --wall-time 0.001 -o pieces.h5", 75);
  EXPECT_THAT(run("status pieces.h5").out, HasSubstr("begun"));
  EXPECT_THAT(run("summary pieces.h5").out, HasSubstr("these have no score"));
  run("report pieces.h5 -o pieces.html");
  expect_refusal(job + "--burn-in 40 --resume -o pieces.h5", "--burn-in (20, then 40)");
  run(job + "--threads 3 --resume -o pieces.h5");
  expect_same_result("one.h5", "pieces.h5");

  run(job + "--shard 1/2 -o first.h5");
  run(job + "--shard 2/2 -o second.h5");
  run("merge second.h5 first.h5 -o merged.h5");
  expect_same_result("one.h5", "merged.h5");
  run(job + "--seed 2 -o other.h5");
  expect_refusal("merge one.h5 other.h5 -o both.h5", "--seed (1, then 2)");
  expect_refusal(
      "assess gaps.csv --group-size 2 --shapes 8 --folds 2 --iterations 60 --resume -o one.h5",
      "--iterations (30, then 60)");
}

TEST_F(Assessing, ShowsItsScoresAndACommandThatFitsTheBest) {
  for (const std::string structure : {"sparse", "none", "learnt"}) {
    const std::string printed =
        run(job + "--model student --no-scale --force -o a.h5 --structures " + structure).out;
    EXPECT_EQ(run("summary a.h5").out, printed);
    const hdf5::Group summary = hdf5::File::open(path("a.h5")).group("summary");
    const std::string command = summary.text("best_command");
    EXPECT_THAT(printed, HasSubstr(command));
    EXPECT_THAT(command, HasSubstr("--model student --no-scale "));
    EXPECT_EQ(command.find("--group-size 2") != std::string::npos, structure == "sparse");
    run(command.substr(command.find("fit ")) + " --force --iterations 20 --burn-in 5");
    const std::string shape = std::to_string(hdf5::File::open(path("best.h5")).integer("shape"));
    EXPECT_THAT(summary.text("best"),
                testing::StartsWith(fmt::format("{} b={} ", structure, shape)));
    EXPECT_THAT(run("summary a.h5 --scores").out, HasSubstr("\n" + summary.text("best") + ","));
  }
  EXPECT_THAT(run("summary a.h5 --edges").out, HasSubstr("to_group,survives,support"));
  EXPECT_THAT(run("summary a.h5 --blocks").out, HasSubstr("from,to,survives"));
  run("report a.h5 -o a.html");
  EXPECT_THAT(file_content(path("a.html")), HasSubstr("Support for each link"));
  expect_refusal("summary a.h5 --nodes", "but not nodes");
}

TEST_F(Assessing, TakesTheCopulaCovariatesAndFactorsThroughAnInterruption) {
  copy(fixture("format-4/table.csv"), path("table.csv"));
  const std::string adjusted =
      "assess table.csv --model copula --factors 1,auto --shapes 8 --folds 2 --iterations 30 ";
  run(adjusted + "--covariates sepal_length -o one.h5");
  run(adjusted + "--covariates sepal_length --wall-time 0.001 -o pieces.h5", 75);
  run(adjusted + "--covariates sepal_length --resume -o pieces.h5", 0, 2);
  expect_same_result("one.h5", "pieces.h5");
  EXPECT_THAT(run("summary one.h5").err + run("summary one.h5").out, HasSubstr("best-has-factors"));
  const std::string command =
      hdf5::File::open(path("one.h5")).group("summary").text("best_command");
  run(command.substr(command.find("fit ")) + " --iterations 20 --burn-in 5");
  const hdf5::Group best = hdf5::File::open(path("best.h5")).group("summary");
  for (const char* name : {"correlation", "covariate_effect", "common_share"})
    EXPECT_TRUE(best.has(name)) << name;
}

TEST_F(Assessing, RefusesWhatItCannotScoreAndSparesItsInput) {
  expect_refusal("assess gaps.csv --shapes 2 -o a.h5", "--shapes must be a number above 2");
  expect_refusal(job + "--factors 0,9 -o a.h5", "cannot have 9 hidden factors");
  expect_refusal(job + "--clr -o a.h5", "cannot score log-ratios");
  expect_refusal(job + "--learn-groups free -o a.h5", "--structures learnt");
  expect_refusal(job + "--force -o gaps.csv", "is an input");
}

}  // namespace
}  // namespace blockggm::test
