// Studies as their users meet them: folders of data, and the verdict's advice.

#include <regex>

#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Studies : public JobCase {
 protected:
  /// Writes study.ini for two replicates of p = 6 in pairs.
  void write_study(const std::string& n, const std::string& methods = "") const {
    folder.write("study.ini",
                 "[study]\nreplicates = 2\n[data]\np = 6\ngroup-size = 2\ntheta = 0.5\nn = " + n +
                     "\n" + methods);
  }

  /// What the program prints, as one line.
  std::string printed(const std::string& arguments) const {
    return std::regex_replace(run(arguments).out, std::regex("\\s+"), " ");
  }

  const std::string from_folder =
      kShortStudy + "--iterations 50 --data-dir sets --force -o files.h5";
};

TEST_F(Studies, ASimulatedFolderGivesTheSameScoresEvenForASweep) {
  for (const char* n : {"40", "30, 60"}) {
    write_study(n);
    run("simulate --study study.ini --force -o sets");
    run(kShortStudy + "--iterations 50 --force -o direct.h5");
    EXPECT_THAT(run(from_folder).err, Not(HasSubstr("warning")));
    EXPECT_EQ(numbers("files.h5", "scores/f1"), numbers("direct.h5", "scores/f1"));
    EXPECT_THAT(
        numbers("files.h5", "scores/kl_loss"),
        testing::Pointwise(testing::DoubleNear(1e-9), numbers("direct.h5", "scores/kl_loss")));
  }
}

TEST_F(Studies, WarnOfAFolderThatContradictsThem) {
  write_study("500");
  run("simulate --p 6 --n 50 --group-size 3 --replicates 3 -o sets");
  remove(path("sets/02.scatter.csv"));
  folder.write("sets/03.precision.csv", "1,0\n0,1\n");
  const std::string warnings = run(from_folder).err;
  EXPECT_THAT(warnings, HasSubstr("01.data.csv has 50 rows"));
  EXPECT_THAT(warnings, HasSubstr("groups.csv groups x3 otherwise"));
  EXPECT_THAT(warnings, HasSubstr("02.scatter.csv is missing"));
  EXPECT_THAT(warnings, HasSubstr("03.precision.csv is not a positive definite matrix of size 6"));
  EXPECT_THAT(numbers("files.h5", "scores/kl_loss"),
              testing::ElementsAre(testing::Gt(0), testing::IsNan()));
  EXPECT_THAT(printed("summary files.h5"), HasSubstr(") of 1 "));
}

TEST_F(Studies, WarnOnceOfAMethodThatIsLeftWithNoRows) {
  write_study("10",
              "missing = 0.01, 0.7\n[method imputing]\n[method dropping]\n"
              "model = complete-rows\n");
  const std::string warnings = run(kShortStudy + "--iterations 50 -o a.h5").err;
  EXPECT_THAT(warnings, testing::ContainsRegex(
                            "set missing=0.7_01 has . complete row.* The method dropping fits it"));
  EXPECT_EQ(warnings.find("complete row"), warnings.rfind("complete row")) << warnings;
}

TEST_F(Studies, AdviseOnLengthInAWayThatWorks) {
  const std::string methods = "[method bdrj]\niterations = 5000\n[method collapsed]\n";
  write_study("40", methods + "iterations = 50");
  run(kShortStudy + "-o a.h5");
  const std::string advice = printed("summary a.h5 --fit collapsed/01");
  std::smatch setting;
  ASSERT_TRUE(std::regex_search(advice, setting, std::regex("put '(iterations = (\\d+))'")))
      << advice;
  write_study("40", methods + setting.str(1));
  run(kShortStudy + "--resume -o a.h5");
  EXPECT_THAT(numbers("a.h5", "state/steps"),
              testing::Contains(20 + std::stod(setting.str(2))).Times(4));
}

TEST_F(Studies, AreNotCalledReadyWhileUnfinishedOrInPart) {
  write_study("40");
  const std::string job = "experiment study.ini --iterations 20000 ";
  run(job + "--shard 1/8 -o part.h5");
  EXPECT_THAT(printed("summary part.h5"), Not(HasSubstr("ready to use")));
  run(job + "-o a.h5");
  EXPECT_THAT(printed("summary a.h5"), HasSubstr("ready to use"));
  run(job + "--replicates 9 --resume --wall-time 0.001 -o a.h5", 75);
  EXPECT_THAT(printed("summary a.h5"), HasSubstr("NOT converged. The run is unfinished"));
}

TEST_F(Studies, NameOnlyTheTrueCauseOfARefusal) {
  write_study("30, 60");
  run(kShortStudy + "--iterations 50 -o a.h5");
  write_study("40, 60");
  const std::string message = run(kShortStudy + "--iterations 50 --resume -o a.h5", 2).err;
  EXPECT_THAT(message, HasSubstr("the study's scenarios"));
  EXPECT_THAT(message, Not(HasSubstr("left out")));
}

TEST_F(Studies, MergedAtDifferentLevelsSayWhichHolds) {
  run(kShortStudy + "--iterations 50 --methods collapsed --bfdr 0.3 -o a.h5");
  run(kShortStudy + "--iterations 50 --methods bdrj -o b.h5");
  EXPECT_THAT(run("merge a.h5 b.h5 -o both.h5").err, HasSubstr("selected at 0.3, as in a.h5"));
}

}  // namespace
}  // namespace blockggm::test
