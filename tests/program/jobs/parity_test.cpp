// The program, a study and the library give the same bits.

#include <fmt/format.h>

#include "core/api/conversions.hpp"
#include "io/hdf5/file.hpp"
#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

struct ParityCase {
  std::string name;
  std::string data;  ///< Further lines of the study's [data].
  std::string model = "gaussian";
  std::string block_prior = "whole";
  bool drops = false;
  bool standardises = false;
};

std::vector<ParityCase> parity_cases() {
  std::vector<ParityCase> cases{
      {"complete_rows", "missing = 0.1\nmargins = skewed", "gaussian", "whole", true, true},
      {"curves", "curve-points = 20"}};
  for (const RowModel& model : row_models()) {
    cases.push_back({model.name, "", model.name});
    cases.push_back({model.name + std::string("_with_gaps"), "missing = 0.1\nmargins = skewed",
                     model.name, "sparse", false, true});
  }
  return cases;
}

class Parity : public JobCase, public testing::WithParamInterface<ParityCase> {
 protected:
  /// Expects each of `arrays` that the group holds to be the same, and returns how many it holds.
  int expect_same(const std::map<std::string, NamedArray>& arrays, const std::string& result,
                  const std::string& group) const {
    int held = 0;
    for (const auto& [name, array] : arrays) {
      if (!hdf5::File::open(path(result)).group(group).has(name)) continue;
      EXPECT_THAT(numbers(result, (std::filesystem::path(group) / name).string()),
                  testing::Pointwise(same_bits(), array.values))
          << result << ": " << name;
      ++held;
    }
    return held;
  }

  static testing::Matcher<std::tuple<double, double>> same_bits() {
    return testing::Truly([](const std::tuple<double, double>& pair) {
      const auto [one, other] = pair;
      return one == other || (std::isnan(one) && std::isnan(other));
    });
  }
};

INSTANTIATE_TEST_SUITE_P(Models, Parity, testing::ValuesIn(parity_cases()),
                         [](const auto& test) { return test.param.name; });

TEST_P(Parity, OfTheProgramAStudyAndTheLibrary) {
  const ParityCase& given = GetParam();
  const bool has_curves = given.name == "curves";
  folder.write(
      "s.ini",
      fmt::format("[data]\np = 6\nn = 60\ngroup-size = 2\ntheta = 0.5\n{}\n[method m]\n"
                  "model = {}\nblock-prior = {}\n",
                  given.data, given.drops ? "complete-rows" : given.model, given.block_prior));
  const std::string chains =
      " --seed 7 --chains 3 --burn-in 40 --max-iterations 150 --max-draws 20";
  run("experiment s.ini -o study.h5" + chains);
  run("simulate --study s.ini --seed 7 -o data");
  const std::string input = has_curves
                                ? "smooth data/01.data.csv --basis 6"
                                : fmt::format("fit data/01.data.csv --model {}{}{}", given.model,
                                              given.drops ? " --drop-incomplete" : "",
                                              given.standardises ? "" : " --no-center --no-scale");
  run(input + " --group-size 2 --stream m/01 -o fit.h5 --block-prior " + given.block_prior +
      chains);

  FitOptions options;
  options.groups = {"u", "u", "v", "v", "w", "w"};
  options.model_name = given.model;
  options.block_prior = given.block_prior;
  options.center = options.scale = given.standardises;
  options.drop_incomplete = given.drops;
  options.seed = 7;
  options.stream = "m/01";
  options.chains = 3;
  options.burn_in = 40;
  options.max_iterations = 150;
  options.max_draws = 20;
  options.threads = 5;
  const DenseMatrix table = to_dense(read_plain_csv(path("data/01.data.csv")));
  std::vector<double> grid(table.columns);
  for (int point = 0; point < table.columns; ++point) grid[point] = point / (table.columns - 1.0);
  const FitResult result =
      has_curves ? fit_curves(table, grid, {.basis = 6}, options) : fit(table, options);

  EXPECT_EQ(expect_same(result.summary, "fit.h5", "summary"), count(result.summary));
  EXPECT_EQ(expect_same(result.posterior, "fit.h5", "posterior"), count(result.posterior));
  EXPECT_EQ(expect_same(result.sample_stats, "fit.h5", "sample_stats"), count(result.sample_stats));
  EXPECT_GE(expect_same(result.summary, "study.h5", "fits/m/01"), 12);
}

using DefaultParity = JobCase;

TEST_F(DefaultParity, OfAFitThatRunsUntilItHasConverged) {
  run("fit cycles.csv -o fit.h5");
  const FitResult result = fit(to_dense(read_plain_csv(path("cycles.csv"))));
  EXPECT_TRUE(result.converged);
  EXPECT_EQ(result.precision_mean.values, numbers("fit.h5", "summary/precision_mean"));
}

TEST_F(DefaultParity, OfCovariatesAndLearntGroups) {
  const Matrix rows = read_plain_csv(path("cycles.csv"));
  FitOptions options;
  options.covariates = {{"dose"}, {"site"}};
  std::string text = "x1,x2,x3,x4,x5,x6,x7,x8,dose,site\n";
  for (int i = 0; i < rows.rows(); ++i) {
    for (const double cell : rows.row(i)) text += fmt::format("{},", cell);
    text += fmt::format("{},", options.covariates[0].numbers.emplace_back(i * 5 % 7));
    text += options.covariates[1].levels.emplace_back(i % 2 == 0 ? "north" : "south") + "\n";
  }
  folder.write("data.csv", text);
  run("fit data.csv --covariates dose,site --learn-groups free --max-groups 3 --iterations 50 -o "
      "fit.h5");
  options.named = {{"learn-groups", "free"}, {"max-groups", "3"}, {"iterations", "50"}};
  const FitResult result = fit(to_dense(rows), options);
  for (const std::string name : {"precision_mean", "covariate_effect"})
    EXPECT_EQ(result.summary.at(name).values, numbers("fit.h5", "summary/" + name)) << name;
}

TEST_F(DefaultParity, OfEachMethodsOwnTargetAndThinning) {
  const std::string own = "target-mcse = 0.02\nthin = 3\nmax-draws = 9\niterations = 20\n";
  folder.write("s.ini",
               "[data]\np = 6\nn = 30\ngroup-size = 2\ntheta = 0.5\n[prior]\ntheta-beta = 1,4\n"
               "[method brief]\niterations = 20\n[method m]\n" +
                   own);
  folder.write("fit.ini", own + "theta-beta = 1,4\nno-center = yes\nno-scale = yes\n");
  run("experiment s.ini --burn-in 9 -o study.h5");
  run("simulate --study s.ini -o data");
  run("fit data/01.data.csv --group-size 2 --burn-in 9 --stream m/01 --config fit.ini -o fit.h5");
  EXPECT_EQ(numbers("study.h5", "fits/m/01/block_probability"),
            numbers("fit.h5", "summary/block_probability"));
  EXPECT_EQ(numbers("study.h5", "state/steps").at(2), 29);
  EXPECT_GT(numbers("study.h5", "state/steps").back(), 29);
}

TEST_F(DefaultParity, OfGWishartDrawsAndTheirConstant) {
  const Outcome outcome =
      run("gwishart --graph ring.csv --draws 3 --seed 4 --log-constant -o d.h5");
  const DenseMatrix ring = to_dense(read_plain_csv(path("ring.csv")));
  std::vector<double> cells;
  for (const DenseMatrix& draw : sample_gwishart(ring, {}, 3, 4))
    cells.insert(cells.end(), draw.values.begin(), draw.values.end());
  EXPECT_EQ(cells, numbers("d.h5", "draws/precision"));
  EXPECT_THAT(outcome.out, testing::HasSubstr(fmt::format(
                               "{:.10g}", gwishart_log_constant(ring, {}, 10'000, 4).value)));
}

TEST_F(DefaultParity, AFitOfAnotherStreamIsNeitherResumedNorMerged) {
  run(kShortFit + "--iterations 20 -o a.h5");
  run(kShortFit + "--iterations 20 --stream m/01 --seed 2 -o b.h5");
  expect_refusal("merge a.h5 b.h5 -o c.h5", "--stream (none, then m/01)");
  expect_refusal(kShortFit + "--iterations 40 --stream m/01 --resume -o a.h5", "--stream");
  expect_refusal(kShortFit + "--stream m -o d.h5", "takes METHOD/SET");
}

}  // namespace
}  // namespace blockggm::test
