#include <gmock/gmock.h>

#include "tests/program/results/examples.hpp"

namespace blockggm::test {
namespace {

class ReportInBrowser : public ExampleResults {
 protected:
  void SetUp() override {
    if (run_tool({"sh", "-c", "command -v chromium"}).status != 0) GTEST_SKIP() << "needs chromium";
  }

  /// Opens the report of `result` with no network, and returns what check_page.js found.
  std::string inspect(const std::string& result) const {
    run("report -o report.html --force " + result);
    const auto page =
        folder_.write("checked.html", file_content(folder_.path() / "report.html") + "<script>" +
                                          file_content(script("check_page.js")) + "</script>");
    // Chromium's sandbox refuses to start as root, which is how containers run tests.
    const Outcome outcome = run_tool(
        {"chromium", "--headless", "--no-sandbox", "--disable-gpu",
         "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
         "--user-data-dir=" + (folder_.path() / "profile").string(), "--window-size=1240,900",
         "--virtual-time-budget=5000", "--dump-dom", "file://" + page.string()});
    const auto start = outcome.out.find("<title>");
    if (start == std::string::npos) return outcome.err;
    return outcome.out.substr(start + 7, outcome.out.find("</title>") - start - 7);
  }
};

TEST_F(ReportInBrowser, ShowsFourVariablesWithOddNames) {
  make_oddly_named_fit();
  EXPECT_EQ(inspect("fit.h5"), "11 figures, faults: []");
}

TEST_F(ReportInBrowser, ShowsAnEmptyGraphOfFortyVariables) {
  make_fit("--p 40 --group-size 4 --theta 0", "--burn-in 30 --iterations 20");
  EXPECT_THAT(run("summary fit.h5"), testing::HasSubstr("is empty"));
  EXPECT_EQ(inspect("fit.h5"), "1 figures, faults: []");
}

TEST_F(ReportInBrowser, ShowsTwoHundredVariables) {
  make_fit("--p 200 --group-size 5 --theta 0.05", "--burn-in 5 --iterations 8 --start empty");
  EXPECT_EQ(inspect("fit.h5"), "18 figures, faults: []");
}

TEST_F(ReportInBrowser, ShowsCurves) {
  make_smooth();
  EXPECT_EQ(inspect("smooth.h5"), "24 figures, faults: []");
}

TEST_F(ReportInBrowser, ShowsLearntGroupsAndCovariates) {
  make_adjusted_learnt_fit();
  EXPECT_EQ(inspect("fit.h5"), "30 figures, faults: []");
}

TEST_F(ReportInBrowser, ShowsAStudy) {
  make_study();
  EXPECT_EQ(inspect("study.h5"), "22 figures, faults: []");
}

}  // namespace
}  // namespace blockggm::test
