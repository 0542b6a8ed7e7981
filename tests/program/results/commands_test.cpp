#include <gmock/gmock.h>

#include "tests/program/results/examples.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

class ViewCommands : public ExampleResults {
 protected:
  void expect_refusal(const std::string& arguments, const std::string& cause) const {
    const Outcome outcome = run_program(folder_, arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(cause)) << arguments;
  }
};

TEST_F(ViewCommands, ShowAStudyOrOneOfItsFits) {
  make_study();
  EXPECT_THAT(run("summary study.h5"), HasSubstr("over 2 replicates of p=8"));
  EXPECT_THAT(run("summary study.h5 --scores"), HasSubstr("\ncollapsed-edges,"));
  EXPECT_THAT(run("summary study.h5 --fit collapsed/p=8_01 --median"),
              HasSubstr("Against the truth"));
  run("report study.h5 --fit collapsed/p=8_01 -o one.html");
  EXPECT_THAT(file_content(folder_.path() / "one.html"), HasSubstr("True graph"));
  expect_refusal("summary study.h5 --edges", "--fit METHOD/REPLICATE");
  expect_refusal("summary study.h5 --fit bdrj/01", "methods: collapsed, collapsed-edges");
}

TEST_F(ViewCommands, ShowDraws) {
  make_draws();
  EXPECT_THAT(run("summary draws.h5"), HasSubstr("3 nodes and 2 edges"));
  run("report draws.h5 -o draws.html");
  expect_refusal("summary draws.h5 --blocks", "not a fit");
}

TEST_F(ViewCommands, ShowAStoppedRunAsUnfinished) {
  run("simulate --p 4 --n 40 -o data");
  const Outcome stopped = run_program(
      folder_,
      "fit data/01.data.csv --burn-in 1 --iterations 1000000000 --wall-time 2s -o long.h5");
  ASSERT_EQ(stopped.status, 75) << stopped;
  EXPECT_THAT(run("summary long.h5"), HasSubstr("unfinished"));
  run("report long.h5 -o long.html");
  EXPECT_THAT(file_content(folder_.path() / "long.html"), HasSubstr("unfinished"));
}

TEST_F(ViewCommands, RefuseBadRequestsAndReplaceNothing) {
  make_fit("--p 4 --n 40", "--iterations 100");
  expect_refusal("summary absent.h5", "absent.h5");
  expect_refusal("summary data/01.data.csv", "not a blockggm result");
  expect_refusal("summary fit.h5 --edges --blocks", "cannot be given together");
  expect_refusal("summary fit.h5 --scores", "not a study");
  expect_refusal("summary fit.h5 --bfdr 5", "above 0 and below 1");
  expect_refusal("report fit.h5 -o fit.h5 --force", "not a report");
  expect_refusal("report fit.h5 -o nowhere/fit.html", "No such file or directory");
  const auto kept = folder_.write("kept.html", "mine");
  expect_refusal("report fit.h5 -o kept.html", "--force");
  EXPECT_EQ(file_content(kept), "mine");
}

}  // namespace
}  // namespace blockggm::test
