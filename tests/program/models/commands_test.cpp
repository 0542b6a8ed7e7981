#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "io/hdf5/labelled.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using test::run_program;
using testing::HasSubstr;

const std::string kBriefRun = " --chains 2 --burn-in 100 --iterations 300 --force ";

class ModelCommands : public testing::Test {
 protected:
  /// Returns what the program said on standard error.
  std::string succeed(const std::string& arguments, int ranks = 0) {
    const test::Outcome outcome = run_program(folder_, arguments, ranks);
    EXPECT_EQ(outcome.status, 0) << arguments << outcome;
    return outcome.err;
  }
  void expect_refusal(const std::string& arguments, const std::string& cause) {
    const test::Outcome outcome = run_program(folder_, arguments);
    EXPECT_EQ(outcome.status, 2) << arguments << outcome;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
  LabelledArray stored(const std::string& file, const std::string& name,
                       const std::string& group = "summary") {
    return hdf5::read_labelled(hdf5::File::open(folder_.path() / file).group(group), name);
  }
  std::vector<double> csv_cells(const std::string& name) {
    const Matrix cells = test::read_plain_csv(folder_.path() / name).transpose();
    return {cells.data(), cells.data() + cells.size()};
  }
  /// Twelve smooth curves, or their transpose, under a header of `prefix` and a number.
  void write_waves(const std::string& name, const std::string& prefix, bool transposed = false) {
    const int rows = transposed ? 20 : 12;
    const int columns = transposed ? 12 : 20;
    std::string text;
    for (int i = -1; i < rows; ++i) {
      for (int j = 0; j < columns; ++j) {
        const int curve = transposed ? j : i;
        const double value = std::sin(0.2 * (transposed ? i : j) + curve * curve);
        text += i < 0 ? fmt::format("{}{}", prefix, 200.5 - 5 * j) : fmt::format("{:.2f}", value);
        text += j + 1 < columns ? ',' : '\n';
      }
    }
    folder_.write(name, text);
  }

  test::ScratchFolder folder_;
};

TEST_F(ModelCommands, SimulatedFilesGiveTheScoresOfTheSimulatedStudy) {
  for (const std::string kind : {"", "missing = 0.1\n"}) {
    folder_.write("s.ini",
                  "[study]\nreplicates = 2\n[data]\np = 6\nn = 25\ngroup-size = 2\n"
                  "theta = 0.5\n" +
                      kind);
    succeed("simulate --study s.ini --seed 4 --force -o sets");
    succeed("experiment s.ini --seed 4" + kBriefRun + "-o direct.h5");
    succeed("experiment s.ini --seed 4 --data-dir sets" + kBriefRun + "-o files.h5");
    EXPECT_EQ(stored("direct.h5", "std_shd", "scores").values,
              stored("files.h5", "std_shd", "scores").values);
  }
}

TEST_F(ModelCommands, SimulateRefusesBadScenariosAndKeepsOldFiles) {
  expect_refusal("simulate --theta 0.7..0.2 -o sets", "such as 0.2..0.6, not '0.7..0.2'");
  expect_refusal("simulate --margins skewed --curve-points 9 -o sets", "normal margins");
  succeed("simulate --p 4 --n 5 --replicates 2 -o sets");
  const auto notes = folder_.write("sets/notes.csv", "mine");
  expect_refusal("simulate --p 6 -o sets", "--force");
  succeed("simulate --p 6 --n 5 --force -o sets");
  EXPECT_FALSE(std::filesystem::exists(folder_.path() / "sets/02.data.csv"));
  EXPECT_EQ(test::file_content(notes), "mine");
}

TEST_F(ModelCommands, SmoothRecoversTheGraphAndItsBandsCoverTheCurves) {
  succeed("simulate --p 10 --n 400 --theta 0.3 --curve-points 40 --curve-noise 0.1 -o sets");
  const std::string smooth = "smooth sets/01.data.csv --basis 10 --group-size 2" + kBriefRun;
  succeed(smooth + "-o fit.h5");
  EXPECT_EQ(stored("fit.h5", "graph").values, csv_cells("sets/01.graph.csv"));
  // Its relative error is √(2 / (400 · 30)) = 1.3%.
  EXPECT_NEAR(stored("fit.h5", "noise_variance").values.at(0), 0.01, 0.0005);

  const std::vector<double> signal = csv_cells("sets/01.signal.csv");
  const std::vector<double> lower = stored("fit.h5", "curve_lower").values;
  const std::vector<double> upper = stored("fit.h5", "curve_upper").values;
  double covered = 0;
  for (int k = 0; k < count(signal); ++k)
    covered += lower.at(k) < signal[k] && signal[k] < upper.at(k);
  // About 4,000 independent coefficients give a standard error of 0.0035.
  EXPECT_NEAR(covered / count(signal), 0.95, 0.014);

  succeed(smooth + "-o ranks.h5", 2);
  EXPECT_EQ(stored("ranks.h5", "curve_upper").values, upper);
}

TEST_F(ModelCommands, SmoothReadsGridsIntervalsAndFixedGraphs) {
  write_waves("waves.csv", "W_");
  const std::string smooth = "smooth waves.csv --basis 7" + kBriefRun + "-o fit.h5 ";
  succeed(smooth + "--group-intervals low=100-140,200.5:170 --graph empty");
  EXPECT_EQ(stored("fit.h5", "curve_mean").axes.at(1).values.at(1), 195.5);
  const LabelledArray blocks = stored("fit.h5", "block_probability");
  EXPECT_THAT(blocks.axes.at(0).labels, testing::ElementsAre("low", "143.5-162.5", "200.5:170"));
  EXPECT_THAT(blocks.values, testing::Each(0));
  EXPECT_EQ(stored("fit.h5", "grid_group").values.front(), 2);

  folder_.write("graph.csv", "1,0\n0,0\n");
  succeed(smooth + "--group-sizes 3,4 --graph graph.csv --sampler bdrj");
  EXPECT_THAT(stored("fit.h5", "block_probability").values, testing::ElementsAre(1, 0, 0, 0));

  expect_refusal(smooth + "--group-intervals 100-150,140-200", "overlaps");
  expect_refusal(smooth + "--group-intervals 300-400", "no spline");
  expect_refusal(smooth + "--group-intervals sugars", "is not an interval");
  expect_refusal(smooth + "--order 8", "at least 8 splines");
}

TEST_F(ModelCommands, SmoothCopesWithAwkwardTables) {
  write_waves("turned.csv", "sample", true);
  EXPECT_THAT(succeed("smooth turned.csv --basis 5" + kBriefRun + "-o fit.h5"),
              HasSubstr("looks transposed"));

  folder_.write("gaps.csv", "a,b,c,d\n0.1,NA,0.5,0.2\n0.3,0.2,0.9,0.4\n-0.2,0.1,,0.8\n");
  expect_refusal("smooth gaps.csv --force -o fit.h5",
                 "'a', 'b', 'c', 'd' do not give a grid point");
  folder_.write("short.csv", "1\n2\n4\n");
  expect_refusal("smooth gaps.csv --grid short.csv --force -o fit.h5", "looks transposed");
  folder_.write("grid.csv", "1\n2\n2\n7\n");
  const std::string said =
      succeed("smooth gaps.csv --grid grid.csv --basis 6" + kBriefRun + "-o fit.h5");
  EXPECT_THAT(said, testing::AllOf(HasSubstr("2 missing values"),
                                   HasSubstr("1 repeated grid point"), HasSubstr("too few")));
  const std::vector<double> curves = stored("fit.h5", "curve_mean").values;
  EXPECT_EQ(curves.at(1), curves.at(2));
}

TEST_F(ModelCommands, SmoothFindsTheAuthorsNoiseLevelInThePurees) {
  const auto spectra = test::external_data("purees/spectra.csv");
  if (!spectra) GTEST_SKIP() << "the puree spectra are not here";
  succeed(fmt::format("smooth {} --config {}{}-o fit.h5", spectra->string(),
                      test::fixture("../../experiments/purees.ini").string(), kBriefRun));
  EXPECT_NEAR(stored("fit.h5", "noise_precision").values.at(0), 1726, 0.02 * 1726);
}

TEST_F(ModelCommands, TheCopulaIgnoresIncreasingTransforms) {
  for (const std::string margins : {"normal", "skewed"}) {
    succeed(fmt::format("simulate --p 6 --n 300 --missing 0.05 --margins {0} -o {0}", margins));
    succeed(fmt::format("fit {0}/01.data.csv --groups {0}/groups.csv --model copula{1}-o {0}.h5",
                        margins, kBriefRun));
  }
  for (const std::string name : {"block_probability", "correlation", "partial_correlation"}) {
    EXPECT_EQ(stored("normal.h5", name).values, stored("skewed.h5", name).values);
  }
  EXPECT_EQ(stored("skewed.h5", "graph").values, csv_cells("skewed/01.graph.csv"));
}

TEST_F(ModelCommands, TheCopulaSummaryLeadsWithTheStrongestCorrelation) {
  succeed("simulate --p 4 --n 100 --theta 1 --margins skewed -o in");
  succeed("fit in/01.data.csv --model copula" + kBriefRun + "-o fit.h5");
  const std::string text = run_program(folder_, "summary fit.h5").out;
  for (const std::string name : {"correlation", "partial_correlation"}) {
    double strongest = 0;
    const std::vector<double> values = stored("fit.h5", name).values;
    for (int i = 0; i < 16; ++i) {
      if (i % 5 != 0 && std::abs(values[i]) > std::abs(strongest)) strongest = values[i];
    }
    const auto title = text.find(name == "correlation" ? "latent corr" : "latent partial corr");
    ASSERT_NE(title, std::string::npos) << text;
    const auto row = text.find('\n', text.find('\n', title) + 1) + 1;
    EXPECT_THAT(text.substr(row, text.find('\n', row) - row),
                HasSubstr(fmt::format(" {:.3f}", strongest)));
  }
}

TEST_F(ModelCommands, WideTablesAreDescribedInShortLines) {
  succeed("simulate --p 80 --n 100 --theta 0.01 --missing 0.1 -o in");
  const std::string said =
      succeed("fit in/01.data.csv --group-size 2 --chains 1 --burn-in 0 --iterations 1 -o fit.h5");
  EXPECT_THAT(said, HasSubstr("'g10' (2) and 30 more"));
  EXPECT_THAT(said, HasSubstr("in each of 20 other columns"));
  std::istringstream lines(said);
  for (std::string line; std::getline(lines, line);) EXPECT_LT(line.size(), 160U) << line;
}

TEST_F(ModelCommands, ForceSparesTheRunsOwnInput) {
  succeed("simulate --p 4 --n 30 -o in");
  for (const std::string name : {"in/01.data.csv", "in/groups.csv"}) {
    const std::string before = test::file_content(folder_.path() / name);
    expect_refusal("fit in/01.data.csv --groups in/groups.csv --force -o ./" + name, "is an input");
    EXPECT_EQ(test::file_content(folder_.path() / name), before);
  }
}

TEST_F(ModelCommands, RunsWithoutDrawsOrChainsSaySo) {
  succeed("simulate --p 4 --n 30 -o in");
  const std::string fit = "fit in/01.data.csv" + kBriefRun + "-o fit.h5 ";
  EXPECT_THAT(succeed(fit + "--thin 301"), HasSubstr("no draws"));
  EXPECT_THAT(succeed(fit + "--thin 300"), testing::Not(HasSubstr("no draws")));
  EXPECT_EQ(stored("fit.h5", "precision", "posterior").values.size(), 2U * 16);
  succeed(fit + "--shard 3/3");
  EXPECT_THAT(run_program(folder_, "summary fit.h5").out, HasSubstr("holds no chain"));
}

TEST_F(ModelCommands, TheUserIsToldWhenBirthDeathIsBiased) {
  succeed("simulate --p 3 --n 100 --group-size 1 --theta 1 -o in");
  const std::string fit = "fit in/01.data.csv --sampler birth-death" + kBriefRun + "-o fit.h5";
  EXPECT_THAT(succeed(fit), testing::Not(HasSubstr("diagonal D")));
  EXPECT_THAT(run_program(folder_, "summary fit.h5").out, HasSubstr("waiting times vary"));
  folder_.write("d.csv", "1,0.4,0\n0.4,1,0\n0,0,1\n");
  EXPECT_THAT(succeed(fit + " --inverse-scale d.csv"), HasSubstr("diagonal D"));
}

TEST_F(ModelCommands, OptionsOverrideTheStudysPrior) {
  const std::string study =
      "[study]\nreplicates = 1\n[data]\np = 4\nn = 25\ntheta = 0.5\n[method collapsed]\n";
  folder_.write("a.ini", study + "[prior]\ntheta = 0.2\nshape = 5\ninverse-scale = 2\n");
  folder_.write("b.ini", study);
  succeed("experiment a.ini" + kBriefRun + "-o a.h5");
  succeed(
      "experiment b.ini --theta 0.2 --shape 5 --inverse-scale 2 --methods collapsed,bdrj "
      "--gwishart direct" +
      kBriefRun + "-o b.h5");
  EXPECT_EQ(stored("a.h5", "precision_mean", "fits/collapsed/01").values,
            stored("b.h5", "precision_mean", "fits/collapsed/01").values);
  EXPECT_EQ(hdf5::File::open(folder_.path() / "a.h5").real("theta"), 0.2);
  expect_refusal("experiment b.ini --gwishart direct -o c.h5", "direct G-Wishart draws");
  expect_refusal("experiment b.ini --shape 2 -o c.h5", "--shape");
}

}  // namespace
}  // namespace blockggm
