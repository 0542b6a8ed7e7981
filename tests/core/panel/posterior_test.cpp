// The posterior of the networks within people, between them and over time.

#include "core/base/linear_algebra.hpp"
#include "core/base/special.hpp"
#include "core/chain/chain.hpp"
#include "core/gwishart/draws.hpp"
#include "core/simulation/series.hpp"
#include "tests/core/model/calibration.hpp"
#include "tests/core/panel/diaries.hpp"

namespace blockggm {
namespace {

using test::Diaries;
using test::DiaryTruth;

struct PanelCase {
  const char* name;
  const char* model = "gaussian";
  int lags = 1;
  int subjects = 12;
  double missing = 0;
  bool has_covariates = false;
};

/// As in calibration.hpp, with series of five rows of three variables.
class PanelCalibration : public testing::TestWithParam<PanelCase> {
 protected:
  static constexpr int kLength = 5;
  static constexpr double kShape = 6;
  static constexpr double kScale = 4;

  static Matrix prior_precision(double density, Rng& rng) {
    Graph graph(3);
    for (const auto& [i, j] : {std::pair(0, 1), std::pair(0, 2), std::pair(1, 2)})
      graph.set_edge(i, j, rng.bernoulli(density));
    const GWishart prior{graph, kShape, kScale * Matrix::Identity(3, 3)};
    return draw_gwishart(prior, {}, rng.stream(rng()), 0, 1, 1).front();
  }

  DiaryTruth prior_truth(Rng& rng) const {
    DiaryTruth truth{prior_precision(0.5, rng), prior_precision(has_between() ? 0.5 : 0, rng)};
    if (given_.model == std::string("student")) truth.tails = 1 + 10 * rng.gamma(2);
    if (given_.lags == 0) return truth;
    truth.opening = prior_precision(1, rng);
    truth.lags = PanelSpec().lag_deviation * standard_normals(3, 3, rng);
    for (double& entry : truth.lags.reshaped()) entry *= rng.bernoulli(0.5) ? 1 : 0;
    return truth;
  }

  /// A flat prior is calibrated at every value of the effects.
  void observe(Diaries& data, Rng& rng) const {
    data.rows.array() += 50;
    if (given_.has_covariates) data.covariates = {{"of_row", {}}, {"of_subject", {}}};
    for (int i = 0; given_.has_covariates && i < data.rows.rows(); ++i) {
      const double own = rng.normal() + i % kLength;
      const double shared = std::sqrt(i - i % kLength);
      data.covariates[0].cells.emplace_back(own);
      data.covariates[1].cells.emplace_back(shared);
      data.rows.row(i).array() += 2 * own - shared;
    }
    hide_cells(data.rows, given_.missing, rng);
    for (int i = 0; i < data.rows.rows(); ++i) {
      if (data.rows.row(i).array().isNaN().all()) data.rows(i, 0) = complete_(i, 0);
    }
  }

  DiaryTruth posterior_truth(const Diaries& data, const Rng& rng) const {
    ProblemSpec spec = data.spec(given_.lags, given_.model);
    spec.preparation = {.scale = false, .is_lenient = true};
    spec.theta = GraphPrior::bernoulli(0.5);
    spec.shape = kShape;
    spec.inverse_scale = kScale * Matrix::Identity(3, 3);
    const Problem problem = data.problem(spec);
    const ChainSettings settings{.burn_in = 60, .max_draws = 2, .tallies_centralities = false};
    Chain chain(problem, settings, rng.stream("chain"), 0);
    while (chain.steps() <= settings.burn_in) chain.step();
    const ChainOutput output = chain.output();
    DiaryTruth drawn{output.draws.at(0).precision(problem.partition)};
    if (given_.model == std::string("student")) drawn.tails = output.draws[0].parameters.at(0);
    for (int k = 0; k < count(output.networks); ++k) {
      const Partition& partition = problem.networks[k].partition;
      (partition.is_directed() ? drawn.lags : drawn.between) =
          output.networks[k].draws.at(0).precision(partition);
    }
    return drawn;
  }

  /// All but the last few are free of the variables' units.
  std::vector<double> statistics(const DiaryTruth& state, const Matrix& table) const {
    const Matrix& k = state.within;
    const auto n = table.rows();
    Matrix shifted(n - 1, 6);
    shifted << table.topRows(n - 1), table.bottomRows(n - 1);
    const Matrix steps = table.bottomRows(n - 1) - table.topRows(n - 1);
    const bool has_ranks = given_.model == std::string("copula");
    std::vector<double> values;
    const auto add_graph = [&](const Matrix& precision, const Matrix& rows) {
      values.push_back(static_cast<double>((precision.array() != 0).count()));
      for (const auto& [i, j] : {std::pair(0, 1), std::pair(1, 2)}) {
        const double partial = -precision(i, j) / std::sqrt(precision(i, i) * precision(j, j));
        values.insert(values.end(), {partial * partial, partial * concordance(rows, i, j)});
      }
    };
    add_graph(k, has_ranks ? table : steps);
    if (has_between()) {
      add_graph(state.between, table);
      const double ratio = std::log(state.between(0, 0) / k(0, 0));
      values.insert(values.end(), {ratio, ratio * ratio, ratio * concordance(shifted, 0, 3)});
    }
    if (given_.lags > 0) {
      values.insert(values.end(),
                    {static_cast<double>((state.lags.array() != 0).count()), state.lags.trace()});
      for (const auto& [i, j] : {std::pair(0, 0), std::pair(0, 1), std::pair(2, 1)}) {
        const double size = state.lags(i, j) * std::sqrt(k(j, j) / k(i, i));
        values.insert(values.end(), {size * size, size * concordance(shifted, i, 3 + j)});
      }
    }
    if (state.tails) values.push_back(std::log(*state.tails));
    if (!has_ranks) values.push_back(log_determinant(k));
    return values;
  }

  bool has_between() const { return given_.subjects >= 10; }

  const PanelCase& given_ = GetParam();
  Matrix complete_;
};

TEST_P(PanelCalibration, HoldsForSeriesOfFiveRows) {
  test::expect_zero_means(800, [&](int replicate) {
    Rng rng = Rng(25).stream(replicate);
    const DiaryTruth truth = prior_truth(rng);
    Diaries data(truth, given_.subjects, 1, kLength, rng);
    complete_ = data.rows.array() + 50;
    observe(data, rng);
    return test::differences(statistics(posterior_truth(data, rng), data.rows),
                             statistics(truth, data.rows));
  });
}

INSTANTIATE_TEST_SUITE_P(
    Models, PanelCalibration,
    testing::Values(PanelCase{.name = "SummedRows"},
                    PanelCase{.name = "NoLags", .lags = 0, .has_covariates = true},
                    PanelCase{.name = "FewSubjects", .subjects = 4, .has_covariates = true},
                    PanelCase{.name = "Gaps", .missing = 0.25},
                    PanelCase{.name = "Student", .model = "student", .missing = 0.1},
                    PanelCase{.name = "Copula", .model = "copula", .missing = 0.1}),
    [](const auto& tested) { return tested.param.name; });

/// The log likelihood of a scatter matrix of two variables, with K and its graph integrated out
/// under b = 3, D = I and θ = ½, up to a constant.
double log_evidence_of_pair(const Eigen::Matrix2d& scatter, double n) {
  const Eigen::Matrix2d d = scatter + Eigen::Matrix2d::Identity();
  const double apart =
      2 * (log_gamma((3 + n) / 2) - log_gamma(1.5)) - (3 + n) / 2 * std::log(d(0, 0) * d(1, 1));
  const double joined = log_gamma((4 + n) / 2) + log_gamma((3 + n) / 2) - log_gamma(2) -
                        log_gamma(1.5) -
                        (4 + n) / 2 * std::log(d(0, 0) * d(1, 1) - d(0, 1) * d(0, 1));
  return apart + std::log1p(std::exp(joined - apart));
}

// Each of the 16 graphs has its evidence averaged over draws of B from the prior.
TEST(TemporalGraph, MatchesEnumerationForTwoVariables) {
  constexpr int kRows = 25;
  constexpr int kDraws = 40'000;
  Rng rng(4);
  const Diaries data({test::banded_precision(2, 1, 0.6), {}, Matrix{{0.4, 0.25}, {0, 0.1}}}, 1, 1,
                     kRows, rng);
  Matrix pairs(kRows - 1, 4);
  pairs << data.rows.topRows(kRows - 1), data.rows.bottomRows(kRows - 1);
  const Eigen::Matrix4d sums = scatter_of(pairs);
  Vector evidence = Vector::Zero(16);
  Vector variances = Vector::Zero(16);
  for (int graph = 0; graph < 16; ++graph) {
    for (int draw = 0; draw < kDraws; ++draw) {
      Eigen::Matrix<double, 4, 2> mix{{0, 0}, {0, 0}, {1, 0}, {0, 1}};
      for (int arrow = 0; arrow < 4; ++arrow)
        mix(arrow / 2, arrow % 2) = ((graph >> arrow) & 1) * 0.3 * rng.normal();
      const double value = std::exp(log_evidence_of_pair(mix.transpose() * sums * mix, kRows - 1));
      evidence[graph] += value / kDraws;
      variances[graph] += value * value / kDraws / kDraws;
    }
    variances[graph] -= evidence[graph] * evidence[graph] / kDraws;
  }

  ProblemSpec spec = data.spec(1);
  spec.preparation = {.center = false, .scale = false};
  spec.theta = GraphPrior::bernoulli(0.5);
  const Result result = test::fit_briefly(data.problem(spec), 20'000);
  const InclusionEstimate& found = result.networks.at(0).summary.edges().inclusion;
  const double own_error = std::sqrt(variances.sum()) / evidence.sum();
  for (int arrow = 0; arrow < 4; ++arrow) {
    double expected = 0;
    for (int graph = 0; graph < 16; ++graph)
      expected += ((graph >> arrow) & 1) * evidence[graph] / evidence.sum();
    const double error = std::hypot(found.error[arrow], own_error);
    EXPECT_LT(error, 0.01);
    EXPECT_NEAR(found.probability[arrow], expected, 4 * error) << arrow;
  }
}

// Rows of zeros say nothing of B. A linked block of m arrows, whose density is uniform, has each
// with the probability (m + 1) / 2m.
TEST(TemporalGraph, FollowsItsPriorWithNoData) {
  Rng rng(5);
  const Diaries data({Matrix::Identity(5, 5)}, 1, 1, 8, rng);
  ProblemSpec spec = data.spec(1);
  spec.preparation.center = false;
  spec.groups = Partition::from_sizes({3, 2});
  spec.block_prior = "sparse";
  spec.theta = GraphPrior::bernoulli(0.3);
  spec.density = BlockDensity{1, 1};
  Problem problem = data.problem(spec);
  std::get<AdjustedData>(problem.observations).rows.setZero();
  const Result result = test::fit_briefly(problem, 20'000);
  const PosteriorSummary& arrows = result.networks.at(0).summary;
  ASSERT_EQ(arrows.inclusion.probability.size(), 4U);
  for (int block = 0; block < 4; ++block) {
    EXPECT_LT(arrows.inclusion.error[block], 0.02);
    EXPECT_NEAR(arrows.inclusion.probability[block], 0.3, 4 * arrows.inclusion.error[block]);
    const double size = arrows.partition.edges_in(block);
    arrows.partition.for_each_edge(block, [&](int from, int to) {
      const InclusionEstimate& each = arrows.edges().inclusion;
      EXPECT_NEAR(each.probability[5 * from + to], 0.3 * (size + 1) / (2 * size),
                  4 * each.error[5 * from + to]);
    });
  }
}

/// Expects the mean of the shares that `false_share` gives to be within chance of 0.05 or less.
void expect_few_false_edges(int replicates, const std::function<double(Rng&)>& false_share) {
  double sum = 0;
  for (int replicate = 0; replicate < replicates; ++replicate) {
    Rng rng = Rng(6).stream(replicate);
    sum += false_share(rng);
  }
  EXPECT_LT(sum / replicates, 0.05 + 3 * std::sqrt(0.05 * 0.95 / replicates));
}

TEST(IndependentSeries, GiveFewFalseEdgesIfAutocorrelated) {
  const Matrix identity = Matrix::Identity(8, 8);
  expect_few_false_edges(40, [&](Rng& rng) {
    const Diaries data({identity, identity, 0.7 * identity, 0.51 * identity}, 20, 1, 15, rng);
    const Result result = test::fit_briefly(data.problem(data.spec(1)), 200, rng);
    const Matrix arrows = test::selected_graph(result.networks.at(1));
    EXPECT_EQ(arrows.trace(), 8);
    return std::max({test::selected_graph(result).maxCoeff(), 1 - arrows.trace() / arrows.sum(),
                     test::selected_graph(result.networks.at(0)).maxCoeff()});
  });
}

/// Scans of 200 rows.
Diaries filtered_scans(const Matrix& precision, int scans, Rng& rng) {
  Diaries data({precision}, scans, 1, 200, rng);
  for (int scan = 0; scan < scans; ++scan)
    data.rows.middleRows(200 * scan, 200) =
        (scan + 1) * band_passed(normal_rows(260, precision, rng), 0.02, 0.16);
  return data;
}

TEST(IndependentSeries, GiveFewFalseEdgesIfBandPassed) {
  for (const char* band : {"auto", "0.02,0.16", "0,0.5"}) {
    SCOPED_TRACE(band);
    expect_few_false_edges(30, [&](Rng& rng) {
      const Diaries data = filtered_scans(Matrix::Identity(12, 12), 2, rng);
      ProblemSpec spec = data.spec(0);
      spec.panel.band = band_in(band);
      return test::selected_graph(test::fit_briefly(data.problem(spec), 100, rng)).maxCoeff();
    });
  }
}

TEST(FilteredSeries, GiveTheirGraphAndEffectsFromManyScans) {
  Rng rng(7);
  const Matrix precision = test::banded_precision(6, 1, 0.4);
  Diaries data = filtered_scans(precision, 8, rng);
  data.covariates = {{"motion", {}}};
  const Matrix motion = band_passed(standard_normals(1660, 1, rng), 0.02, 0.16);
  for (int i = 0; i < 1600; ++i) {
    data.covariates[0].cells.emplace_back(motion(i));
    data.rows.row(i).array() += std::floor(1 + i / 200.0) * motion(i);
  }
  for (const char* model : {"gaussian", "student"}) {
    ProblemSpec spec = data.spec(0, model);
    spec.panel.band = band_in("auto");
    const Result result = test::fit_briefly(data.problem(spec), 400);
    EXPECT_TRUE(result.networks.empty());
    EXPECT_EQ(test::selected_graph(result), (precision.array() < 0).cast<double>().matrix());
    EXPECT_GT(result.problem.covariates.value().removed.minCoeff(), 3);
  }
}

TEST(FilteredSeries, GetOneFindingThatNamesTheBand) {
  Rng rng(8);
  const Diaries data = filtered_scans(Matrix::Identity(120, 120), 1, rng);
  ProblemSpec spec = data.spec(0);
  for (const PanelSpec& panel : {PanelSpec(), spec.panel, data.spec(1).panel}) {
    spec.panel = panel;
    Findings doubts = data.problem(spec).findings;
    std::erase_if(doubts, [](const Finding& one) { return one.level == Finding::Level::kNote; });
    ASSERT_EQ(doubts.size(), 1U);
    EXPECT_NE(doubts[0].remedy.find("`band=auto`"), std::string::npos);
  }
}

TEST(FilteredSeries, AreWorthNoMoreRowsThanTheirRank) {
  Rng rng(13);
  Diaries data({Matrix::Identity(150, 150)}, 1, 1, 101, rng);
  Matrix signals = standard_normals(101, 21, rng);
  signals.col(0).setOnes();
  data.rows -=
      multiply(signals, solve(scatter_of(signals), multiply(signals.transpose(), data.rows)));
  ProblemSpec spec = data.spec(0);
  spec.panel = {};
  const Findings findings = data.problem(spec).findings;
  EXPECT_NE(test::finding_of(findings, "filtered-series"), nullptr);
  EXPECT_EQ(test::finding_of(findings, "collinear-column"), nullptr);
  spec.panel.band = band_in("auto");
  const Problem problem = data.problem(spec);
  EXPECT_EQ(make_model(problem)->degrees(), 80);
  EXPECT_EQ(test::finding_of(problem.findings, "collinear-column"), nullptr);
}

class PlantedDiaries : public testing::TestWithParam<const char*> {
 protected:
  PlantedDiaries() {
    truth_.lags = 0.4 * Matrix::Identity(12, 12);
    truth_.lags(0, 3) = truth_.lags(4, 1) = 0.3;
    truth_.opening = 0.7 * truth_.within;
  }

  ProblemSpec spec_of(const Diaries& data) const {
    const bool has_factor = GetParam() == std::string("factor");
    ProblemSpec spec = data.spec(1, has_factor ? "gaussian" : GetParam());
    spec.factors = has_factor ? 1 : 0;
    return spec;
  }

  DiaryTruth truth_{test::banded_precision(12, 1, 0.3), test::banded_precision(12, 6, 0.6)};
  Rng rng_{9};
};

TEST_P(PlantedDiaries, GiveAllThreeNetworks) {
  DiaryTruth drawn = truth_;
  if (GetParam() == std::string("factor")) {
    const Matrix loadings = standard_normals(1, 12, rng_);
    drawn.within = inverse(inverse(truth_.within) + scatter_of(loadings));
  }
  const Diaries data(drawn, 200, 1, 10, rng_);
  const Result result = test::fit_briefly(data.problem(spec_of(data)), 400);
  const auto expect_graph = [](const Result& network, const Matrix& planted) {
    const Matrix found = test::selected_graph(network);
    EXPECT_EQ(found.cwiseProduct(planted), planted) << network.summary.name;
    EXPECT_LE(found.sum(), planted.sum() + 2) << network.summary.name;
  };
  expect_graph(result, (truth_.within.array() < 0).cast<double>());
  expect_graph(result.networks.at(0), (truth_.between.array() < 0).cast<double>());
  expect_graph(result.networks.at(1), (truth_.lags.array() > 0).cast<double>());
  const Vector& scale = result.problem.scale;
  EXPECT_NEAR(result.networks[1].summary.edge_weight(0, 3) * scale[3] / scale[0], 0.3,
              4 / std::sqrt(1800));
}

TEST_P(PlantedDiaries, ResumeWithTheSameBits) {
  Diaries data(truth_, 12, 2, 6, rng_);
  if (GetParam() != std::string("factor")) hide_cells(data.rows, 0.1, rng_);
  ProblemSpec spec = spec_of(data);
  spec.panel.has_trend = true;
  Problem problem;
  load(save(data.problem(spec)), problem);
  const ChainSettings settings{.burn_in = 20, .max_draws = 10};
  for (const int pause : {0, 10, 25}) {
    Chain whole(problem, settings, Rng(1), 1);
    Chain resumed(problem, settings, Rng(1), 1);
    while (whole.steps() < pause) whole.step();
    load(save(whole), resumed);
    while (whole.steps() < 40) whole.step(1);
    while (resumed.steps() < 40) resumed.step(2);
    EXPECT_TRUE(save(whole) == save(resumed)) << pause;
  }
}

INSTANTIATE_TEST_SUITE_P(Models, PlantedDiaries,
                         testing::Values("gaussian", "student", "copula", "factor"),
                         [](const auto& tested) { return tested.param; });

TEST(CompleteDiaries, CostTheSameHoweverLongTheyAre) {
  Rng rng(10);
  const Matrix identity = Matrix::Identity(4, 4);
  std::vector<Eigen::Index> sizes;
  for (const int days : {10, 1000}) {
    const Diaries data({identity, identity, 0.3 * identity}, 5, days, 4, rng);
    const Problem problem = data.problem(data.spec(1));
    sizes.push_back(std::get<AdjustedData>(problem.observations).rows.rows());
    EXPECT_EQ(make_model(problem)->degrees(), 5 * days * 3);
  }
  // Rounding may leave the constant a row of its own among the openings, and two among the pairs.
  EXPECT_LE(std::max(sizes[0], sizes[1]), 3 * 5 + 5 * (4 + 1));
}

// Subjects that differ so widely tell next to nothing of an effect by their means.
TEST(PanelCovariates, HaveTheEffectsOfLeastSquaresWithinSubjects) {
  Rng rng(11);
  Diaries data({Matrix::Identity(2, 2), 1e-4 * Matrix::Identity(2, 2)}, 30, 1, 10, rng);
  data.covariates = {{"dose", {}}};
  Matrix both(300, 2);
  for (int i = 0; i < 300; ++i) {
    both(i, 0) = rng.normal() + std::floor(i / 10.0);
    data.covariates[0].cells.emplace_back(both(i, 0));
    both(i, 1) = data.rows(i, 0) += 0.5 * both(i, 0);
  }
  for (int first = 0; first < 300; first += 10)
    both.middleRows(first, 10).rowwise() -= both.middleRows(first, 10).colwise().mean().eval();
  const Matrix sums = scatter_of(both);
  const double slope = sums(0, 1) / sums(0, 0);
  const double deviation = std::sqrt((sums(1, 1) - slope * sums(0, 1)) / 269 / sums(0, 0));

  constexpr int kIterations = 4000;
  const Result result = test::fit_briefly(data.problem(data.spec(0)), kIterations);
  const auto arrays = summarise_model(result.problem, {&result.chains[0].model_totals, 1});
  const auto first_of = [&](const char* name) {
    return std::ranges::find(arrays, name, &LabelledArray::name)->values.at(0);
  };
  // The subjects' means add a thousandth to the information, which can move it by 0.03 deviations.
  const double tolerance = deviation * (4 / std::sqrt(kIterations) + 0.1);
  EXPECT_NEAR(first_of("covariate_effect"), slope, tolerance);
  EXPECT_NEAR(first_of("covariate_effect_upper"), slope + 1.96 * deviation, 2 * tolerance);
}

}  // namespace
}  // namespace blockggm
