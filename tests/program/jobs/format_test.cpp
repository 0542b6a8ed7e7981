// Files written at format version 1, by scripts/make-format-fixtures, must work for ever.

#include <sstream>

#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

class FormatOne : public JobCase {
 protected:
  FormatOne() {
    using std::filesystem::copy_options;
    copy(fixture("format-1"), folder.path(),
         copy_options::recursive | copy_options::overwrite_existing);
    std::istringstream lines(file_content(path("cases.txt")));
    for (std::string name, job; std::getline(lines, name, '|') && std::getline(lines, job);) {
      cases.emplace_back(name, job);
    }
    EXPECT_EQ(cases.size(), 9U);
  }

  /// Each case's name, and its command up to the length.
  std::vector<std::pair<std::string, std::string>> cases;
};

TEST_F(FormatOne, ResultsAndCheckpointsAreSummarisedExtendedAndResumed) {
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

TEST_F(FormatOne, HoldsTheWholeStateOfEverySamplerAndModel) {
  for (const auto& [name, job] : cases) {
    SCOPED_TRACE(name);
    run(job + " 20 --threads 1 --wall-time 0.001 --force -o pieces.h5", 75);
    run(job + " 20 --threads 2 --resume -o pieces.h5");
    run(job + " 90 --threads 2 --resume -o pieces.h5");
    run(job + " 90 --threads 1 --force -o whole.h5");
    expect_same_result("whole.h5", "pieces.h5");
  }
}

}  // namespace
}  // namespace blockggm::test
