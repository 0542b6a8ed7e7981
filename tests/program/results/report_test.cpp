#include <gmock/gmock.h>

#include "tests/program/results/examples.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class ReportText : public ExampleResults {
 protected:
  /// The report of `result`, from the top down to `end`.
  std::string read(const std::string& result, const std::string& end = "Settings</h2>") const {
    run("report -o report.html --force " + result);
    const std::string page = file_content(folder_.path() / "report.html");
    const auto start = page.find("<header>");
    return page.substr(start, page.find(end) - start);
  }
};

TEST_F(ReportText, SpeaksOfEdgesWhereThereAreNoGroups) {
  run("simulate --seed 1 --p 7 --n 100 -o data");
  run("fit data/01.data.csv --seed 1 --chains 2 --iterations 300 -o fit.h5");
  const std::string page = read("fit.h5");
  EXPECT_THAT(page, HasSubstr("7 variables, without groups"));
  EXPECT_THAT(page, HasSubstr("of 21 edges"));
  EXPECT_THAT(page, HasSubstr("Most visited graphs"));
  EXPECT_THAT(page.substr(page.find("<main>")), Not(HasSubstr("block")));
  EXPECT_THAT(page, Not(HasSubstr("Network of the groups")));
}

TEST_F(ReportText, NamesEveryOneOfAHundredVariablesAndListsNoGraphThatIsHardlyVisited) {
  run("simulate --seed 1 --p 100 --n 60 --group-size 2 --theta 0.02 -o data");
  run("fit data/01.data.csv --seed 1 --chains 1 --burn-in 10 --iterations 150 -o fit.h5");
  const std::string page = read("fit.h5");
  EXPECT_THAT(page, Not(HasSubstr("Most visited graphs")));
  const auto start = page.find(R"(class="nodes")");
  const std::string nodes = page.substr(start, page.find("</svg>", start) - start);
  EXPECT_THAT(nodes, HasSubstr(R"(data-node="99")"));
  EXPECT_THAT(nodes, Not(HasSubstr("display=")));
  EXPECT_EQ(read("fit.h5"), page);
}

TEST_F(ReportText, SaysInASentenceThatEveryBlockIsCertain) {
  make_fit("--p 6 --group-size 2 --theta 1 --n 5000", "--theta 0.999999 --iterations 100");
  const std::string page = read("fit.h5");
  EXPECT_THAT(page, HasSubstr("Every block has a probability of 1.00."));
  EXPECT_THAT(page, HasSubstr("Network of the groups"));
  EXPECT_THAT(page, Not(HasSubstr("Posterior probability of each block")));
  EXPECT_THAT(page, Not(HasSubstr("Trace of edges")));
}

TEST_F(ReportText, IsMadeOfTheResultsOfEveryFormat) {
  int results = 0;
  for (const char* format : {"format-1", "format-2", "format-3"}) {
    for (const auto& entry : std::filesystem::directory_iterator(fixture(format))) {
      if (entry.path().extension() != ".h5") continue;
      copy_file(entry.path(), folder_.path() / "old.h5",
                std::filesystem::copy_options::overwrite_existing);
      EXPECT_THAT(read("old.h5"), HasSubstr("<figure")) << entry.path();
      ++results;
    }
  }
  EXPECT_EQ(results, 21);
}

}  // namespace
}  // namespace blockggm::test
