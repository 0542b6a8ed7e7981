// Runs that are given no length.

#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

const std::string kOpenFit = "fit cycles.csv --group-size 4 --burn-in 100 ";

using OpenRuns = JobCase;

TEST_F(OpenRuns, StopOnceTheyHaveConvergedOnAnyLayoutAndAfterAnyBreak) {
  const Outcome whole = run(kOpenFit + "--threads 1 -o whole.h5");
  EXPECT_THAT(whole.err, HasSubstr("until they have converged, or to a cap of"));
  EXPECT_THAT(whole.out, HasSubstr("Verdict: converged"));
  EXPECT_EQ(numbers("whole.h5", "state/steps").back(), 100 + 2500);
  run(kOpenFit + "--wall-time 0.001 -o pieces.h5", 75);
  run(kOpenFit + "--resume -o pieces.h5", 0, 2);
  expect_same_result("whole.h5", "pieces.h5");
  EXPECT_THAT(run(kOpenFit + "--resume -o pieces.h5").err, HasSubstr("finished already"));
}

TEST_F(OpenRuns, StopAtTheCapAndGoOnWhenItIsRaised) {
  const Outcome capped = run(kOpenFit + "--max-iterations 60 -o a.h5");
  EXPECT_THAT(capped.out, HasSubstr("NOT converged"));
  EXPECT_EQ(numbers("a.h5", "state/steps").back(), 100 + 60);
  expect_refusal(kOpenFit + "--max-iterations 50 --resume -o a.h5", "it may only grow");

  // The checks fall at 60, 90, 135, ..., and the first that passes ends the run.
  EXPECT_THAT(run(kOpenFit + "--max-iterations 1e6 --resume -o a.h5").out,
              HasSubstr("Verdict: converged"));
  const double steps = numbers("a.h5", "state/steps").back();
  EXPECT_GE(steps, 100 + 135);
  EXPECT_LT(steps, 100'000);
  run(kOpenFit + "--iterations 100000 --chains 5 --resume --wall-time 0.001 -o a.h5", 75);
}

TEST_F(OpenRuns, CanBeCarriedOnToATarget) {
  run(kOpenFit + "--max-iterations 2e6 -o a.h5");
  run(kOpenFit + "--target-mcse 0.05 --resume -o a.h5");
  EXPECT_EQ(numbers("a.h5", "state/steps").back(), 100 + 10'000);
}

}  // namespace
}  // namespace blockggm::test
