#include <gmock/gmock.h>

#include "tests/program/results/examples.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

constexpr const char* kSystemPython = "/usr/bin/python3";

class OtherReaders : public ExampleResults {
 protected:
  bool python_has(const std::string& modules) const {
    const std::string probe =
        "import importlib.util, sys; "
        "sys.exit(not all(map(importlib.util.find_spec, sys.argv[1].split())))";
    return run_tool({kSystemPython, "-c", probe, modules}).status == 0;
  }

  /// The code in `language` on the documentation's page about results.
  static std::string documented_code(const std::string& language) {
    const std::string page = file_content(fixture("../../docs/reference/results.md"));
    const std::string fence = "```" + language + "\n";
    std::string code;
    for (auto at = page.find(fence); at != std::string::npos; at = page.find(fence, at)) {
      at += fence.size();
      code += page.substr(at, page.find("```", at) - at);
    }
    return code;
  }
};

TEST_F(OtherReaders, OpenEveryKindOfResultInPython) {
  if (!python_has("h5py xarray h5netcdf netCDF4"))
    GTEST_SKIP() << "needs h5py, xarray, h5netcdf and netCDF4";
  make_oddly_named_fit();
  make_smooth();
  make_study();
  make_draws();
  run("simulate --seed 1 --p 4 --n 40 --missing 0.1 -o gaps");
  run("fit gaps/01.data.csv --chains 1 --iterations 50 --sampler birth-death --burn-in 9 -o "
      "gaps.h5");
  run("fit gaps/01.data.csv --chains 1 --iterations 50 --model copula --burn-in 9 -o copula.h5");
  const Outcome all = run_tool({kSystemPython, script("open_everywhere.py"), "fit.h5", "smooth.h5",
                                "study.h5", "gaps.h5", "copula.h5", "draws.h5"});
  EXPECT_THAT(all.out, HasSubstr("opened draws.h5")) << all;
  const Outcome documented = run_tool({kSystemPython, "-c", documented_code("python")});
  EXPECT_EQ(documented.status, 0) << documented;
  EXPECT_THAT(documented.out, HasSubstr("Besançon"));
}

TEST_F(OtherReaders, OpenAResultInRAsDocumented) {
  if (run_tool({"Rscript", "-e", "find.package(c('hdf5r', 'posterior'))"}).status != 0) {
    GTEST_SKIP() << "needs R with hdf5r and posterior";
  }
  make_fit("--p 4 --n 40", "--iterations 300");
  folder_.write("read.R", documented_code("r") + R"(
    ours <- result[["summary/trace_diagnostics"]]$read()[2, result[["summary/trace"]]$read() == "log_likelihood"]
    cat("agree:", all.equal(ours, posterior::rhat(result[["sample_stats/log_likelihood"]]$read())))
  )");
  const Outcome outcome = run_tool({"Rscript", "read.R"});
  EXPECT_THAT(outcome.out, HasSubstr("g2")) << outcome;
  EXPECT_THAT(outcome.out, HasSubstr("agree: TRUE")) << outcome;
}

TEST_F(OtherReaders, TabulateCalibrationForUnevenGroups) {
  if (run_tool({"Rscript", "-e", "find.package('hdf5r')"}).status != 0) {
    GTEST_SKIP() << "needs R with hdf5r";
  }
  // Six pairs of groups and two self-loops, truly all absent or all present. The prior fixes them
  // in.
  folder_.write("s.ini",
                "[study]\nreplicates = 2\n[data]\ngroup-sizes = 4,1,1,2\nn = 20\ntheta = 0, 1\n");
  run("experiment s.ini --theta 1 --iterations 10 --burn-in 10 -o study.h5");
  const std::string calibration = test::fixture("../../experiments/calibration.R");
  const Outcome outcome = run_tool({"Rscript", calibration, "study.h5"});
  EXPECT_THAT(outcome.out, testing::ContainsRegex("theta=0: 2 replicates[^=]* 16 +1 0.000 [^=]*"
                                                  "=1: 2 replicates[^=]* 16 +1 1.000 "))
      << outcome;
  make_draws();
  EXPECT_THAT(run_tool({"Rscript", calibration, "draws.h5"}).err,
              HasSubstr("not the result of a study"));
}

TEST_F(OtherReaders, ParseTheExports) {
  if (!python_has("h5py")) GTEST_SKIP() << "needs h5py";
  make_oddly_named_fit();
  folder_.write("edges.csv", run("summary fit.h5 --edges"));
  folder_.write("blocks.csv", run("summary fit.h5 --blocks"));
  folder_.write("graph.graphml", run("summary fit.h5 --graphml"));
  const Outcome outcome = run_tool({kSystemPython, script("check_exports.py")});
  EXPECT_THAT(outcome.out, HasSubstr("exports agree")) << outcome;
}

}  // namespace
}  // namespace blockggm::test
