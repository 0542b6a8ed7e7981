// Files written at format version 1, by scripts/make-format-fixtures, must work for ever.

#include <sstream>

#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;
using FormatOne = JobCase;

TEST_F(FormatOne, ResultsAndCheckpointsAreSummarisedExtendedAndResumed) {
  using std::filesystem::copy_options;
  copy(fixture("format-1"), folder.path(),
       copy_options::recursive | copy_options::overwrite_existing);
  std::istringstream cases(file_content(path("cases.txt")));
  int tried = 0;
  for (std::string name, job; std::getline(cases, name, '|') && std::getline(cases, job); ++tried) {
    const double steps = name == "draws" ? 400 : 403;
    for (const std::string& output : {name + ".h5", name + "-unfinished.h5"}) {
      SCOPED_TRACE(output);
      const bool finished = exists(path(output));
      EXPECT_THAT(run("status " + output).out, HasSubstr(finished ? "finished" : "stopped"));
      EXPECT_GT(run("summary " + output).out.size(), 100U);
      const std::string resume = " 400 --resume -o " + output;
      EXPECT_THAT(run(job + resume).err, HasSubstr("Resuming at"));
      EXPECT_EQ(numbers(output, "state/steps").back(), steps);
    }
  }
  EXPECT_EQ(tried, 9);
}

}  // namespace
}  // namespace blockggm::test
