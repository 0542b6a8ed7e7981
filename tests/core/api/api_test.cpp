#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "core/api/conversions.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/files.hpp"

namespace blockggm {
namespace {

using testing::HasSubstr;

DenseMatrix pairs_rows() {
  return to_dense(test::read_plain_csv(test::fixture("enumerated/pairs.csv")));
}

FitOptions pairs_options(std::int64_t iterations) {
  FitOptions options;
  options.groups = {"u", "u", "v", "v", "w", "w"};
  options.center = options.scale = false;
  options.theta = 0.5;
  options.burn_in = 200;
  options.iterations = iterations;
  return options;
}

TEST(Api, FitMatchesTheEnumeratedPosterior) {
  const FitResult result = fit(pairs_rows(), pairs_options(5000));
  const Matrix exact = test::read_plain_csv(test::fixture("enumerated/pairs.blocks.csv"));
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      // The enumeration is good to 0.002.
      EXPECT_NEAR(result.block_probability(i, j), exact(i, j),
                  4 * result.block_error(i, j) + 0.002);
      EXPECT_LT(result.block_error(i, j), 0.01);
    }
  }
  EXPECT_THAT(result.groups, testing::ElementsAre("u", "v", "w"));
  EXPECT_EQ(result.edge_probability(0, 5), result.block_probability(0, 2));
  EXPECT_EQ(result.graph(2, 4), 1);
  EXPECT_EQ(result.graph(0, 2), 0);
  EXPECT_TRUE(result.converged) << result.verdict;
}

TEST(Api, ThreadsChangeNothingAndAShortRunIsCalledOut) {
  FitOptions options = pairs_options(20);
  const FitResult one = fit(pairs_rows(), options);
  options.threads = 3;
  EXPECT_EQ(fit(pairs_rows(), options).precision_mean.values, one.precision_mean.values);
  EXPECT_FALSE(one.converged);
}

TEST(Api, ThePrecisionIsInTheUnitsOfTheData) {
  FitOptions options = pairs_options(50);
  options.groups.clear();
  options.scale = true;
  const FitResult small = fit_scatter({2, 2, {8, 2, 2, 2}}, 8, options);
  const FitResult large = fit_scatter({2, 2, {128, 8, 8, 2}}, 8, options);
  EXPECT_EQ(small.edge_probability.values, large.edge_probability.values);
  EXPECT_DOUBLE_EQ(small.precision_mean(0, 0), 16 * large.precision_mean(0, 0));
}

TEST(Api, TheCopulaSeesOnlyRanksAndBothModelsTakeMissingCells) {
  DenseMatrix rows = pairs_rows();
  rows.values[7] = std::nan("");
  FitOptions options = pairs_options(50);
  EXPECT_GT(fit(rows, options).precision_mean(1, 1), 0);
  options.model = FitOptions::Model::kCopula;
  const FitResult plain = fit(rows, options);
  for (double& value : rows.values) value = std::exp(value);
  EXPECT_EQ(fit(rows, options).block_probability.values, plain.block_probability.values);
}

TEST(Api, ReturnsDrawsIntervalsAndTheModelsOwnArrays) {
  FitOptions options = pairs_options(400);
  options.model = FitOptions::Model::kCopula;
  options.block_prior = "sparse";
  options.max_draws = 50;
  options.variables = {"a", "b", "c", "d", "e", "f"};
  const FitResult result = fit(pairs_rows(), options);
  const NamedArray& draws = result.posterior.at("precision");
  EXPECT_EQ(draws.axes.at(3).labels, options.variables);
  ASSERT_EQ(draws.values.size(), 4U * 50 * 6 * 6);
  double sum = 0;
  for (std::size_t at = 0; at < draws.values.size(); at += 36) sum += draws.values[at];
  EXPECT_NEAR(sum / 200 / result.precision_mean(0, 0), 1, 0.1);
  const double lower = result.summary.at("partial_correlation_lower").values[2 * 6 + 4];
  const double upper = result.summary.at("partial_correlation_upper").values[2 * 6 + 4];
  EXPECT_LT(lower, result.partial_correlation(2, 4));
  EXPECT_GT(upper, result.partial_correlation(2, 4));
  EXPECT_DOUBLE_EQ(result.summary.at("correlation").values[7], 1);
  EXPECT_EQ(result.sample_stats.at("edges").values.size(), 4U * 400);
}

TEST(Api, HasTheProgramsChecksInItsOwnWords) {
  EXPECT_THAT(test::refusal_of([] {
                fit({2, 2, {1, 0.3, 3, 0.1 + 0.2}});
              }),
              testing::EndsWith("'x2' is constant, which says nothing of dependence"));
  DenseMatrix rows = pairs_rows();
  for (double& value : rows.values) value = value > 0 ? 1 : 0;
  FitOptions options = pairs_options(20);
  const FitResult result = fit(rows, options);
  const auto found = std::ranges::find(result.findings, "discrete-column", &FitFinding::code);
  ASSERT_NE(found, result.findings.end());
  EXPECT_THAT(found->message, HasSubstr("model_name = \"copula\" suits"));
  EXPECT_EQ(found->variables.size(), 6U);
  EXPECT_THAT(result.verdict, HasSubstr("fit again with iterations = 1000."));
  options.density_beta = {1, 1};
  EXPECT_EQ(test::refusal_of([&] { fit(rows, options); }),
            "density_beta goes with block_prior = \"sparse\"");
  options.model_name = "cauchy";
  options.density_beta.clear();
  EXPECT_THAT(test::refusal_of([&] { fit(rows, options); }), HasSubstr("one of gaussian"));
}

TEST(Api, HasTheDefaultsOfTheOtherFrontEnds) {
  const Request members = to_request(FitOptions(), use::kFit);
  EXPECT_EQ(members.settings(), Request(use::kFit, members.front_end()).settings());
  const CurveOptions curves;
  const Request smooth(use::kSmooth);
  EXPECT_EQ(curves.basis, smooth.get<int>("basis"));
  EXPECT_EQ(curves.order, smooth.get<int>("order"));
  EXPECT_EQ(curves.mean_variance, smooth.get<double>("mean-variance"));
  EXPECT_EQ(curves.noise_shape, smooth.get<double>("noise-shape"));
  EXPECT_EQ(curves.noise_rate, smooth.get<double>("noise-rate"));
  const DenseMatrix ring{4, 4, {0, 1, 0, 1, 1, 0, 1, 0, 0, 1, 0, 1, 1, 0, 1, 0}};
  EXPECT_EQ(
      gwishart_log_constant(ring, {}).value,
      gwishart_log_constant(ring, {}, Request(use::kGwishart).get<int>("constant-samples")).value);
}

TEST(Api, TakesAnyOtherOptionByName) {
  FitOptions options = pairs_options(50);
  options.theta.reset();
  options.groups.clear();
  options.named = {{"learn-groups", "contiguous"}, {"max-groups", "2"}};
  const FitResult result = fit(pairs_rows(), options);
  EXPECT_LE(result.groups.size(), 2U);
  EXPECT_EQ(result.variable_groups.back(), result.groups.back());
  options.named = {{"max-groups", "1"}};
  EXPECT_THAT(test::refusal_of([&] { fit(pairs_rows(), options); }),
              HasSubstr("named[\"max-groups\"] must be a whole number from 2"));
}

TEST(Api, IsInterruptedByItsProgressFunction) {
  FitOptions options = pairs_options(1'000'000'000'000);
  options.progress = [](const FitProgress& now) { return now.done == 0; };
  EXPECT_THROW(fit(pairs_rows(), options), FitInterrupted);
}

TEST(Api, GWishartOnTheEmptyGraphIsIndependentGammas) {
  const DenseMatrix empty{2, 2, {0, 0, 0, 0}};
  const GWishartParameters parameters{4, {2, 2, {2, 0, 0, 1}}};
  double mean = 0;
  for (const DenseMatrix& draw : sample_gwishart(empty, parameters, 2000)) {
    ASSERT_EQ(draw(0, 1), 0);
    mean += draw(0, 0) / 2000;
  }
  EXPECT_NEAR(mean, 2, 4 * std::sqrt(2.0 / 2000));  // Gamma(2, 1).
  // Γ(b/2) (2/d)^(b/2) for each node.
  EXPECT_NEAR(gwishart_log_constant(empty, parameters).value, 2 * std::numbers::ln2, 1e-12);
}

TEST(Api, RefusesBadInputWithTheCause) {
  EXPECT_THAT(test::refusal_of([] { fit({2, 2, {1, 2, 3}}); }), HasSubstr("has 3 values"));
  EXPECT_THAT(test::refusal_of([] { fit({2, 2, {1, 2, 3, 2}}); }), HasSubstr("'x2' is constant"));
  EXPECT_THAT(test::refusal_of([] { fit({2, 2, {1, NAN, 3, NAN}}); }), HasSubstr("'x2' is empty"));
  EXPECT_THAT(test::refusal_of([] {
                fit_scatter({2, 2, {1, 2, 2, 1}}, 5);
              }),
              HasSubstr("definite"));
  EXPECT_THAT(test::refusal_of([] {
                fit({2, 2, {1, 2, 3, 4}}, pairs_options(1));
              }),
              HasSubstr("2 variables, but 6 labels"));
  EXPECT_THAT(test::refusal_of([] { fit(pairs_rows(), pairs_options(0)); }),
              HasSubstr("iterations"));
  EXPECT_THAT(test::refusal_of([] {
                sample_gwishart({2, 2, {0, 1, 0, 0}}, {}, 1);
              }),
              HasSubstr("symmetric"));
}

}  // namespace
}  // namespace blockggm
