// People and time through the whole program.

#include <algorithm>
#include <cmath>
#include <sstream>

#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

class DiaryRuns : public JobCase {
 protected:
  DiaryRuns() {
    folder.write("s.ini",
                 "[study]\nchains = 2\nburn-in = 50\niterations = 100\nblock-prior = sparse\n"
                 "[data]\np = 4\ngroup-size = 2\ntheta = 0.5\nshape = 10\nsubjects = 60\nn = 30\n"
                 "day-length = 5\narrows = 0.5\nmissed = 0.1\n"
                 "[method plain]\nsampler = collapsed\n"
                 "[method all]\nsampler = collapsed\nsubject = yes\nlags = 1\n");
    run("simulate --study s.ini -o data");
  }

  const std::string fit_ =
      "fit data/01.data.csv --groups data/groups.csv --block-prior sparse --subject subject "
      "--day day --time time --lags 1 --chains 2 --burn-in 50 ";
};

TEST_F(DiaryRuns, ShowThreeNetworksAndResume) {
  const std::string shown = run(fit_ + "--iterations 100 -o a.h5").out;
  for (const char* part :
       {"Network 'between'", "Directed network 'temporal'", "x1 → x1", "g1 → g1"})
    EXPECT_THAT(shown, HasSubstr(part));
  EXPECT_THAT(run("summary a.h5 --network temporal --edges").out, HasSubstr("\nx2,x1,"));
  run("report a.h5 -o a.html");
  EXPECT_THAT(file_content(path("a.html")), HasSubstr("temporal: Coefficients"));
  EXPECT_EQ(numbers("a.h5", "summary/subject_effect").size(), 60U * 4);

  run(fit_ + "--iterations 40 -o b.h5");
  run(fit_ + "--iterations 100 -o b.h5 --resume", 0, 2);
  expect_same_result("a.h5", "b.h5");
  expect_refusal(fit_ + "--iterations 200 -o b.h5 --resume --lag-deviation 1", "--lag-deviation");
}

// Each coefficient has a standard error of about 1 / √1100, times the ratio of two variables'
// scales.
TEST_F(DiaryRuns, GiveThePlantedCoefficientsFromAndTo) {
  run(fit_ + "--iterations 300 -o a.h5");
  const auto found = numbers("a.h5", "networks/temporal/coefficient_in_units");
  const auto scaled = numbers("a.h5", "networks/temporal/coefficient");
  std::string text = file_content(path("data/01.temporal.csv"));
  std::ranges::replace(text, ',', ' ');
  std::istringstream truth(text);
  ASSERT_EQ(found.size(), 16U);
  for (int k = 0; k < 16; ++k) {
    double planted = NAN;
    truth >> planted;
    const double ratio = scaled[k] == 0 ? 1 : found[k] / scaled[k];
    EXPECT_NEAR(found[k], planted, 5 * ratio / std::sqrt(1100)) << k;
  }
}

TEST_F(DiaryRuns, AreScoredForEachNetworkInAStudy) {
  EXPECT_THAT(run("experiment s.ini -o a.h5").out, HasSubstr("F1 temporal"));
  const auto arrows = numbers("a.h5", "scores/temporal_f1");
  EXPECT_TRUE(std::isnan(arrows.at(0)));
  EXPECT_GT(arrows.at(1), 0.8);
  EXPECT_THAT(run("summary a.h5 --scores --median").out, HasSubstr("between_f1,temporal_f1\n"));
  EXPECT_THAT(run("summary a.h5 --fit all/01 --network temporal").out, HasSubstr("x1 → x1"));
  run("report a.h5 --fit all/01 -o a.html");

  run("experiment s.ini --data-dir data -o b.h5");
  run(fit_ + "--iterations 100 --no-center --no-scale --stream all/01 -o c.h5");
  for (const std::string network : {"/networks/between", "/networks/temporal"}) {
    const auto expected = numbers("a.h5", "fits/all/01" + network + "/edge_probability");
    EXPECT_EQ(numbers("b.h5", "fits/all/01" + network + "/edge_probability"), expected);
    EXPECT_EQ(numbers("c.h5", network + "/edge_probability"), expected);
  }
}

TEST_F(DiaryRuns, TakeABlankLineAsAMissedPrompt) {
  folder.write("t.csv", "a,b\n1.5,2\n3,1.2\n2,5\n,\n4,3.3\n0,1\nNA,NA\n2.5,7\n6,2\n\n1,4\n3.5,0\n");
  EXPECT_THAT(run("fit t.csv --lags 1 --iterations 10 --burn-in 10 -o a.h5").err,
              HasSubstr("5 of 9 rows follow another"));
}

TEST_F(DiaryRuns, RefuseWhatDoesNotApply) {
  const std::string data = "fit data/01.data.csv -o a.h5 ";
  expect_refusal(data + "--subject who", "the key 'who' is not just one column");
  expect_refusal(data + "--time time", "--time goes with --lags");
  expect_refusal(data + "--subject day --time day", "each need a column of their own");
  expect_refusal(data + "--subject subject --transpose", "do not go with --transpose");
  expect_refusal(data + "--band 0.01,2", "from 0 to 0.5 cycles a row");
  expect_refusal(data + "--lags 1 --sampler birth-death", "several networks need");
  expect_refusal("fit data/01.precision.csv --covariance --n 9 --lags 1 -o a.h5", "needs rows");
}

}  // namespace
}  // namespace blockggm::test
