// Files written at each format version, by scripts/make-format-fixtures, must work for ever.

#include <fmt/format.h>

#include <array>
#include <sstream>

#include "io/hdf5/file.hpp"
#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

class Formats : public JobCase, public testing::WithParamInterface<int> {
 protected:
  Formats() {
    using std::filesystem::copy_options;
    copy(fixture("format-" + std::to_string(GetParam())), folder.path(),
         copy_options::recursive | copy_options::overwrite_existing);
    std::istringstream lines(file_content(path("cases.txt")));
    for (std::string name, job; std::getline(lines, name, '|') && std::getline(lines, job);) {
      cases.emplace_back(name, job);
    }
    constexpr std::array kCases{9U, 4U, 6U, 5U};
    EXPECT_EQ(cases.size(), kCases.at(GetParam() - 1));
  }

  /// Each case's name, and its command up to the length.
  std::vector<std::pair<std::string, std::string>> cases;
};

INSTANTIATE_TEST_SUITE_P(Stored, Formats, testing::Values(1, 2, 3, 4));

TEST_P(Formats, ResultsAndCheckpointsAreSummarisedExtendedAndResumed) {
  for (const auto& [name, job] : cases) {
    for (const std::string& output : {name + ".h5", name + "-unfinished.h5"}) {
      SCOPED_TRACE(output);
      const bool finished = exists(path(output));
      EXPECT_THAT(run("status " + output).out, HasSubstr(finished ? ": finished" : ": stopped"));
      EXPECT_GT(run("summary " + output).out.size(), 100U);
      const std::string resume = " 400 --resume -o " + output;
      EXPECT_THAT(run(job + resume).err, HasSubstr("Resuming at"));
      EXPECT_EQ(numbers(output, "state/steps").back(), name == "draws" ? 400 : 403);
    }
  }
}

TEST_P(Formats, HoldsTheWholeStateOfEverySamplerAndModel) {
  for (const auto& [name, job] : cases) {
    SCOPED_TRACE(name);
    run(job + " 20 --threads 1 --wall-time 0.001 --force -o pieces.h5", 75);
    run(job + " 20 --threads 2 --resume -o pieces.h5");
    run(job + " 90 --threads 2 --resume -o pieces.h5");
    run(job + " 90 --threads 1 --force -o whole.h5");
    expect_same_result("whole.h5", "pieces.h5");
  }
}

using FormatOne = JobCase;

// The run was begun by version 0.1.1, whose default length was a fixed 2,000 + 10,000 iterations.
TEST_F(FormatOne, ARunOfTheDefaultLengthResumesToThatLength) {
  copy(fixture("format-1/table.csv"), path("table.csv"));
  copy(fixture("format-1/defaults-unfinished.h5.work"), path("a.h5.work"));
  const std::string command = "fit table.csv --chains 2 -o a.h5 --resume";
  EXPECT_THAT(run(command).err, HasSubstr("Resuming at"));
  EXPECT_EQ(numbers("a.h5", "state/steps").back(), 12'000);
  EXPECT_THAT(run(command).err, HasSubstr("finished already"));
}

// Its one chain began in the empty graph, which the files of that format do not record.
TEST_F(FormatOne, AnExtendedRunKnowsWhereItStarted) {
  for (const char* name : {"table.csv", "bdrj.h5"}) copy(fixture("format-1") / name, path(name));
  run("fit table.csv --group-size 2 --sampler bdrj --chains 1 --burn-in 3 --max-draws 8 "
      "--iterations 30 --resume -o bdrj.h5");
  EXPECT_EQ(hdf5::File::open(path("bdrj.h5")).group("summary").real("shared_start"), 0);
}

using LaterFormats = Formats;
INSTANTIATE_TEST_SUITE_P(Stored, LaterFormats, testing::Values(3, 4));

TEST_P(LaterFormats, AssessmentsAndComparisonsOpenAndAnAssessmentResumes) {
  const std::string assess =
      "assess table.csv --group-size 2 --shapes 3 --folds 2 --burn-in 3 --iterations 400";
  EXPECT_THAT(run(assess + " --resume -o assessment-unfinished.h5").err, HasSubstr("Resuming at"));
  for (const std::string name : {"assessment", "assessment-unfinished", "comparison"}) {
    SCOPED_TRACE(name);
    EXPECT_THAT(run("summary " + name + ".h5 --edges").out, HasSubstr("sepal_length"));
    run(fmt::format("report {0}.h5 -o {0}.html", name));
    EXPECT_THAT(file_content(path(name + ".html")), HasSubstr("<svg"));
  }
}

}  // namespace
}  // namespace blockggm::test
