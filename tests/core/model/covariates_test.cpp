// Covariates against enumeration, by calibration under each model, and with a planted confounder.

#include <gmock/gmock.h>

#include "core/analysis/arrays.hpp"
#include "core/base/linear_algebra.hpp"
#include "tests/core/model/calibration.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

/// An age and a site of three levels, with their design matrix: 1, age, site B and site C.
struct AgeAndSite {
  CovariateColumns columns{{"age", {}}, {"site", {}}};
  Matrix design;

  AgeAndSite(int n, Rng& rng) : design(n, 4) {
    for (int i = 0; i < n; ++i) {
      design.row(i) << 1, 50 + 10 * rng.normal(), i % 3 == 1, i % 3 == 2;
      columns[0].cells.emplace_back(design(i, 1));
      columns[1].cells.emplace_back(std::string(1, "ABC"[i % 3]));
    }
  }

  Matrix coefficients(const Matrix& rows) const {
    return solve(scatter_of(design), multiply(design.transpose(), rows));
  }
  Spec spec(int p, const std::string& model = "gaussian") const {
    Spec result;
    result.problem.variables = numbered_variables(p);
    result.problem.model = model;
    result.problem.theta = GraphPrior::bernoulli(0.5);
    result.problem.covariates = [given = columns] { return given; };
    return result;
  }
};

/// The array `name` of the result's details, as (first axis, second axis).
Matrix detail_of(const Result& result, const std::string& name) {
  Matrix found;
  visit_details(result, [&](const LabelledArray& array, ValueKind /*kind*/) {
    if (array.name != name) return;
    found =
        Eigen::Map<const Matrix>(array.values.data(), array.axes[1].size(), array.axes[0].size())
            .transpose();
  });
  return found;
}

TEST(Covariates, MatchAnEnumerationOnTheResidualsWithTheirDegreesOfFreedom) {
  Rng rng(81);
  const AgeAndSite covariates(14, rng);
  const Matrix table = test::equicorrelated_rows(14, 4, 0.5, rng) +
                       multiply(covariates.design, standard_normals(4, 4, rng));
  Spec spec = covariates.spec(4);
  spec.problem.preparation.scale = false;
  spec.sampling.chains = 1;
  spec.sampling.iterations = 100'000;
  const Result result = analyse(spec, rows_of(table));

  const Matrix coefficients = covariates.coefficients(table);
  const auto enumerate = [&](double degrees) {
    Problem problem = make_problem(
        GaussianData{scatter_of(table - multiply(covariates.design, coefficients)), degrees},
        result.problem.partition);
    problem.graph_prior = spec.problem.theta;
    return test::block_marginals(test::enumerate_graphs(problem, 100'000));
  };
  constexpr double kTolerance = 0.006;
  const InclusionEstimate& inclusion = result.summary.inclusion;
  EXPECT_LT(std::ranges::max(inclusion.error), kTolerance / 2.5);
  EXPECT_LT(test::largest_gap(inclusion.probability, enumerate(14 - 4)), kTolerance);
  EXPECT_GT(test::largest_gap(inclusion.probability, enumerate(14 - 1)), 5 * kTolerance);
  EXPECT_LT((detail_of(result, "covariate_effect") - coefficients.bottomRows(3)).norm(), 1e-9);
}

/// Under a flat prior the posterior moves with the coefficients, so any fixed ones will do. That
/// does not hold for ranks, which have a test of their own.
std::vector<double> adjusted_errors(int replicate, const std::string& model) {
  constexpr int kRows = 18;
  Rng rng = Rng(82).stream(replicate);
  const AgeAndSite covariates(kRows, rng);
  const Unknowns truth = draw_from_prior(calibration_prior(), rng);
  Matrix noise = rows_given(truth, kRows, rng);
  const double tails = 1 + 10 * rng.gamma(2);
  for (auto row : noise.rowwise()) {
    if (model == "student") row /= std::sqrt(2 * rng.gamma(tails / 2) / tails);
  }
  Matrix hidden = noise.bottomRows(kRows - 8);
  hide_cells(hidden, 0.3, rng);
  noise.bottomRows(kRows - 8) = hidden;
  const Matrix table = noise + multiply(covariates.design, Matrix::Constant(4, 4, 3));
  ProblemSpec spec = covariates.spec(4, model).problem;
  spec.groups = calibration_prior().partition;
  spec.preparation = {true, false, false, true};
  Findings findings;
  const Problem problem = prepare(spec, rows_of(table), findings);

  // A statistic may depend only on what the data say, and so on residuals and not on the noise.
  const Matrix top = covariates.design.topRows(9);
  const Matrix residuals =
      table.topRows(9) -
      multiply(top, solve(scatter_of(top), multiply(top.transpose(), table.topRows(9))));
  return test::differences(gaussian_statistics(draw_from_posterior(problem, rng), residuals),
                           gaussian_statistics(truth, residuals));
}

TEST(CovariateCalibration, WithMissingCells) {
  test::expect_zero_means(2000, [](int k) { return adjusted_errors(k, "gaussian"); });
}

TEST(CovariateCalibration, WithStudentRows) {
  test::expect_zero_means(2000, [](int k) { return adjusted_errors(k, "student"); });
}

// With two variables and an edge, the rank likelihood is an integral over latent values that plain
// simulation can do: draw all from the prior, with each effect uniform over a wide range in units
// of the residuals' deviation, and keep the draws whose ranks are the data's.
TEST(CovariateCopula, MatchesRejectionSampling) {
  constexpr int kRows = 6;
  const Matrix table{{0, 0}, {1, 1}, {1, 1}, {0, 0}, {0, 0}, {1, 1}};
  const Vector side{{-1, -1, -1, 1, 1, 1}};
  Rng rng(83);
  const GWishart full{Graph::from_adjacency(Matrix::Ones(2, 2)), 3, Matrix::Identity(2, 2)};
  std::array<std::vector<double>, 2> kept;  // The partial correlation, and the first effect.
  for (const Matrix& precision :
       draw_gwishart(full, {.sweeps = 5}, rng.stream("prior"), 0, 100'000, 1)) {
    const Matrix root = inverse_cholesky(precision);
    for (int trial = 0; trial < 120; ++trial) {
      Matrix latent = multiply(standard_normals(kRows, 2, rng), root);
      latent.rowwise() -= latent.colwise().mean();
      latent -= side * (side.transpose() * latent / kRows);
      Eigen::Vector2d effects;
      bool fits = true;
      for (int j = 0; j < 2 && fits; ++j) {
        effects[j] = 8 * rng.uniform() - 4;
        const Eigen::ArrayXd values =
            latent.col(j) * (2 / latent.col(j).norm()) + effects[j] / 2 * side;
        const auto is_high = table.col(j).array() > 0;
        fits = is_high.select(values, HUGE_VAL).minCoeff() >
               is_high.select(-HUGE_VAL, values).maxCoeff();
      }
      if (!fits) continue;
      kept[0].push_back(-precision(0, 1) / std::sqrt(precision(0, 0) * precision(1, 1)));
      kept[1].push_back(effects[0]);
    }
  }
  Spec spec;
  spec.problem.variables = numbered_variables(2);
  spec.problem.model = "copula";
  spec.problem.theta = GraphPrior::bernoulli(1);
  spec.problem.covariates = [] {
    return CovariateColumns{{"side", {0.0, 0.0, 0.0, 1.0, 1.0, 1.0}}};
  };
  spec.sampling.chains = 1;
  spec.sampling.iterations = 5000;
  const auto mean_and_variance = [](const std::vector<double>& values) {
    const Eigen::Map<const Eigen::ArrayXd> array(values.data(), count(values));
    return std::pair(array.mean(), (array - array.mean()).square().mean() / (count(values) - 1));
  };
  std::array<std::vector<double>, 2> sampled;
  for (spec.seed = 0; spec.seed < 40; ++spec.seed) {
    const Result result = analyse(spec, rows_of(table));
    sampled[0].push_back(result.summary.edge_weight(0, 1));
    sampled[1].push_back(detail_of(result, "covariate_effect")(0, 0));
  }
  for (const int k : {0, 1}) {
    const auto [exact, exact_variance] = mean_and_variance(kept.at(k));
    const auto [ours, our_variance] = mean_and_variance(sampled.at(k));
    // Draws that share a K are correlated, which at most doubles their variance.
    EXPECT_NEAR(ours, exact, 4 * std::sqrt(2 * exact_variance + our_variance)) << k;
    EXPECT_LT(2 * exact_variance + our_variance, 1e-4) << k;
  }
}

class Confounded : public testing::TestWithParam<std::tuple<std::string, bool>> {};
INSTANTIATE_TEST_SUITE_P(Covariates, Confounded,
                         testing::Combine(testing::Values("gaussian", "student", "copula"),
                                          testing::Bool()));

TEST_P(Confounded, TheFalseEdgesGoAndTheEffectsAreFound) {
  const auto& [model, has_gaps] = GetParam();
  Rng rng(84);
  const AgeAndSite covariates(600, rng);
  Matrix precision = Matrix::Identity(6, 6);
  precision(4, 5) = precision(5, 4) = -0.4;
  Matrix effects = Matrix::Zero(4, 6);
  effects.row(1).head(2).setConstant(0.1);
  effects.row(3).segment(2, 2).setConstant(2);
  Matrix table = test::gaussian_rows(precision, 600, rng) + multiply(covariates.design, effects);
  hide_cells(table, has_gaps ? 0.1 : 0, rng);
  Spec spec = covariates.spec(6, model);
  spec.sampling.chains = 2;
  spec.sampling.burn_in = 200;
  spec.sampling.iterations = 400;
  const Result result = analyse(spec, rows_of(table));
  spec.problem.covariates = {};
  const Matrix unadjusted = analyse(spec, rows_of(table)).summary.edge_probability();
  const Matrix adjusted = result.summary.edge_probability();
  for (const int j : {0, 2}) {
    EXPECT_GT(unadjusted(j, j + 1), 0.99);
    EXPECT_LT(adjusted(j, j + 1), 0.5);
  }
  EXPECT_GT(adjusted(4, 5), 0.99);

  // Errors in units of the posterior deviation, whose mean square is a χ² of about 18 over 18.
  const Matrix mean = detail_of(result, "covariate_effect");
  const Eigen::ArrayXXd errors = 1.96 * (mean - effects.bottomRows(3)).array() /
                                 (detail_of(result, "covariate_effect_upper") - mean).array();
  EXPECT_LT(errors.abs().maxCoeff(), 4);
  EXPECT_GT(errors.square().mean(), 0.25);
}

TEST(Covariates, ChainsResumeWithTheSameBits) {
  Rng rng(85);
  const AgeAndSite covariates(30, rng);
  Matrix table = test::equicorrelated_rows(30, 4, 0.5, rng);
  hide_cells(table, 0.1, rng);
  for (const RowModel& model : row_models()) {
    Findings findings;
    Problem problem;
    load(save(prepare(covariates.spec(4, model.name).problem, rows_of(table), findings)), problem);
    Chain whole(problem, {.burn_in = 10}, Rng(1), 0);
    Chain resumed(problem, {.burn_in = 10}, Rng(1), 0);
    while (whole.steps() < 20) whole.step();
    load(save(whole), resumed);
    for (Chain* chain : {&whole, &resumed}) {
      while (chain->steps() < 40) chain->step(chain == &whole ? 1 : 2);
    }
    EXPECT_TRUE(save(whole) == save(resumed)) << model.name;
  }
}

/// An age, a batch of 25 levels and a dose, with rows that depend on them.
struct ManyLevels {
  CovariateColumns columns{{"age", {}}, {"batch", {}, true}, {"dose", {}}};
  Matrix table;

  ManyLevels(bool has_gaps, Rng& rng) : table(test::equicorrelated_rows(200, 3, 0.5, rng)) {
    for (int i = 0; i < table.rows(); ++i) {
      const double batch = i < 150 ? i % 25 : i % 4;
      const double age = batch + rng.normal();
      columns[0].cells.emplace_back(age);
      columns[1].cells.emplace_back(batch);
      columns[2].cells.emplace_back(rng.normal());
      table.row(i).array() += 0.1 * age + 0.5 * std::sin(batch);
      if (has_gaps && i % 7 == 0) table(i, i % 3) = test::kMissing;
    }
  }

  Spec spec(const std::string& model, bool center, bool absorbs) const {
    Spec result;
    result.problem.variables = numbered_variables(3);
    result.problem.model = model;
    result.problem.preparation.center = center;
    result.problem.preparation.absorbs_levels = absorbs;
    result.problem.covariates = [given = columns] { return given; };
    result.sampling.chains = 1;
    result.sampling.burn_in = 100;
    result.sampling.iterations = 2000;
    return result;
  }
};

TEST(AbsorbedLevels, GiveThePosteriorOfIndicatorColumns) {
  using Case = std::tuple<std::string, bool, bool>;
  for (const auto& [model, center, has_gaps] :
       {Case{"gaussian", true, false}, Case{"gaussian", false, false}, Case{"gaussian", true, true},
        Case{"student", false, true}, Case{"copula", true, true}}) {
    SCOPED_TRACE(model + (center ? "" : ", not centred") + (has_gaps ? ", with gaps" : ""));
    Rng rng(87);
    const ManyLevels data(has_gaps, rng);
    const Result absorbed = analyse(data.spec(model, center, true), rows_of(data.table));
    const Result written = analyse(data.spec(model, center, false), rows_of(data.table));
    ASSERT_EQ(absorbed.problem.covariates.value().to_effects.cols(), 2);
    ASSERT_EQ(absorbed.problem.covariates.value().effects,
              written.problem.covariates.value().effects);
    EXPECT_LT((absorbed.problem.scale - written.problem.scale).norm(), 1e-9);
    // In posterior deviations. With 500 effective draws in each run, a difference's error is below
    // 0.064, and far below that where the law's mean varies less than a draw does.
    const Matrix mean = detail_of(written, "covariate_effect");
    const Matrix deviation = (detail_of(written, "covariate_effect_upper") - mean) / 1.96;
    for (const char* name : {"covariate_effect", "covariate_effect_upper"}) {
      const Matrix gap =
          (detail_of(absorbed, name) - detail_of(written, name)).cwiseQuotient(deviation);
      EXPECT_LT(gap.cwiseAbs().maxCoeff(), model == "copula" ? 0.25 : 0.1) << name;
    }
  }
}

TEST(AbsorbedLevels, AreNamedWhenAnotherCovariateFollowsFromThem) {
  Rng rng(88);
  ManyLevels data(false, rng);
  for (int i = 0; i < data.table.rows(); ++i)
    data.columns[2].cells[i] = std::get<double>(data.columns[1].cells[i]) < 10 ? "A" : "B";
  Findings findings;
  EXPECT_THAT(
      [&] { prepare(data.spec("gaussian", true, true).problem, rows_of(data.table), findings); },
      testing::ThrowsMessage<Refusal>(testing::HasSubstr("'dose=B' follows from 'batch',")));
}

TEST(Covariates, AnOutlierDoesNotSpoilTheScaleOfStudentRows) {
  Rng rng(86);
  const AgeAndSite covariates(300, rng);
  Matrix table = standard_normals(300, 3, rng) + multiply(covariates.design, Matrix::Ones(4, 3));
  table(7, 1) = 1e12;
  Findings findings;
  const Problem problem = prepare(covariates.spec(3, "student").problem, rows_of(table), findings);
  EXPECT_NEAR(problem.scale[1], 1, 0.3);  // Its standard error is 0.07.
}

}  // namespace
}  // namespace blockggm
