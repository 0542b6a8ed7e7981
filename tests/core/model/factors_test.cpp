// Hidden factors against their prior, against integration, by calibration under each noise, and
// with planted confounders.

#include <gmock/gmock.h>

#include "core/analysis/result.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/model/factors/births.hpp"
#include "core/simulation/scenario.hpp"
#include "tests/core/model/calibration.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

/// Up to two factors, whose number has the probabilities 1, 1.5 and 1.125 over their sum.
constexpr Factors kFewFactors{2, true, 1.5};
constexpr std::array kFewFactorsPrior{1 / 3.625, 1.5 / 3.625, 1.125 / 3.625};

int draw_factor_count(Rng& rng) {
  const double u = rng.uniform();
  return (u > kFewFactorsPrior[0]) + (u > kFewFactorsPrior[0] + kFewFactorsPrior[1]);
}

/// Λᵀ from its prior. `root` is inverse_cholesky(K).
Matrix draw_loadings(int factors, const Matrix& root, double degrees, Rng& rng) {
  Matrix loadings = multiply(standard_normals(factors, root.rows(), rng), root);
  const double mean_ridge = static_cast<double>(root.rows()) * std::sqrt(degrees + 1);
  for (auto row : loadings.rowwise()) row /= std::sqrt(-mean_ridge * std::log(rng.uniform()));
  return loadings;
}

std::vector<double> model_array(const Problem& problem, const std::vector<ChainOutput>& chains,
                                const std::string& name) {
  std::vector<Record> totals;
  totals.reserve(chains.size());
  for (const ChainOutput& chain : chains) totals.push_back(chain.model_totals);
  for (const LabelledArray& array : summarise_model(problem, totals)) {
    if (array.name == name) return array.values;
  }
  ADD_FAILURE() << "there is no array " << name;
  return {};
}

/// The edges' probabilities and those of 1 and 2 factors, from a chain of its own.
std::vector<double> sampled_probabilities(const Problem& problem, int seed,
                                          std::vector<ChainOutput>& chains) {
  Chain chain(problem, {.burn_in = 100, .max_draws = 0}, Rng(seed), 0);
  while (chain.steps() < 2100) chain.step();
  chains = {chain.output()};
  std::vector<double> values =
      InclusionTally::estimate(std::array{&std::as_const(chains[0].inclusion)}).probability;
  const std::vector<double> counts = model_array(problem, chains, "factor_count_probability");
  values.insert(values.end(), {counts.at(1), counts.at(2)});
  return values;
}

TEST(Factors, WithNoDataTheGraphAndTheirNumberHaveThePrior) {
  Problem problem = test::prior_problem({1, 1, 1, 1}, 0.3);
  problem.factors = kFewFactors;
  std::vector<double> prior(6, 0.3);
  prior.insert(prior.end(), {kFewFactorsPrior[1], kFewFactorsPrior[2]});
  std::vector<ChainOutput> chains;
  test::expect_zero_means(40, [&](int seed) {
    return test::differences(sampled_probabilities(problem, seed, chains), prior);
  });
}

/// The same probabilities and the mean covariance, as integrals of the likelihood of ΛΛᵀ + K⁻¹ over
/// draws from the prior.
std::vector<double> integrated_posterior(const Scatter& data, const Partition& edges, Rng rng) {
  constexpr int kPrecisions = 400;
  constexpr int kLoadings = 12;
  Vector sums = Vector::Zero(3 + 2 + 9);
  double total = 0;
  for (int bits = 0; bits < 8; ++bits) {
    BlockGraph graph(edges);
    for (int edge = 0; edge < 3; ++edge) graph.set(edge, (bits >> edge & 1) != 0);
    const GWishart prior{graph.expanded(), 3, Matrix::Identity(3, 3)};
    for (const Matrix& precision :
         draw_gwishart(prior, {.sweeps = 5}, rng.stream(bits), 0, kPrecisions, 1)) {
      const Matrix root = inverse_cholesky(precision);
      for (int draw = 0; draw < kLoadings; ++draw) {
        const int factors = draw_factor_count(rng);
        const Matrix covariance =
            scatter_of(root) + scatter_of(draw_loadings(factors, root, data.degrees, rng));
        const double weight = std::exp(-(data.degrees * log_determinant(covariance) +
                                         solve(covariance, data.scatter).trace()) /
                                       2);
        total += weight;
        for (int edge = 0; edge < 3; ++edge) sums[edge] += graph.has(edge) ? weight : 0;
        if (factors > 0) sums[2 + factors] += weight;
        sums.tail(9) += weight * covariance.reshaped();
      }
    }
  }
  sums /= total;
  return {sums.begin(), sums.end()};
}

TEST(Factors, MatchNumericalIntegration) {
  const Scatter data{8 * Matrix{{1, 0.7, 0.6}, {0.7, 1, 0.5}, {0.6, 0.5, 1}}, 8};
  Problem problem = make_problem(GaussianData{data}, Partition::from_sizes({1, 1, 1}));
  problem.graph_prior = GraphPrior::bernoulli(0.5);
  problem.factors = kFewFactors;
  test::expect_zero_means(40, [&](int seed) {
    std::vector<ChainOutput> chains;
    std::vector<double> sampled = sampled_probabilities(problem, seed, chains);
    for (const double entry : model_array(problem, chains, "covariance_mean"))
      sampled.push_back(entry);
    return test::differences(sampled,
                             integrated_posterior(data, problem.partition, Rng(71).stream(seed)));
  });
}

// With K fixed and rows enough for long paths, births and deaths alone must find the posterior of
// the number. Its weights are means of the likelihood over draws from the prior.
TEST(Factors, BirthsAndDeathsMatchIntegrationGivenK) {
  constexpr double kRows = 200;
  constexpr int kDraws = 3000;
  Rng rng(77);
  const Matrix precision = inverse(Matrix::Constant(5, 5, 0.4) + 0.6 * Matrix::Identity(5, 5));
  const Matrix root = inverse_cholesky(precision);
  const Matrix faint = multiply(Matrix{{0.3, 0.3, -0.3, 0.2, 0}}, root);
  const Matrix scatter = kRows * (scatter_of(root) + scatter_of(faint));
  const Matrix rows = cholesky(scatter).transpose();
  const LoadingPrior prior{5, 1 / (5 * std::sqrt(kRows + 1))};
  const auto log_likelihood = [&](const Matrix& loadings) {
    const Matrix covariance = scatter_of(root) + scatter_of(loadings);
    return -(kRows * log_determinant(covariance) + solve(covariance, scatter).trace()) / 2;
  };
  const double without = log_likelihood(Matrix(0, 5));
  Matrix loadings(0, 5);
  test::expect_zero_means(40, [&](int /*replicate*/) {
    Eigen::Vector3d weights = Eigen::Vector3d::Zero(), visits = weights;
    for (int draw = 0; draw < kDraws; ++draw) {
      const int factors = draw_factor_count(rng);
      weights[factors] +=
          std::exp(log_likelihood(draw_loadings(factors, root, kRows, rng)) - without);
      if (draw % 4 != 0) continue;
      change_number({rows, kRows, 0}, precision, prior, {1.5, 2}, loadings, rng);
      ++visits[loadings.rows()];
    }
    // Products, whose means are free of a ratio's bias.
    return std::vector{(visits[0] * weights[1] - visits[1] * weights[0]) / kDraws,
                       (visits[1] * weights[2] - visits[2] * weights[1]) / kDraws};
  });
}

struct FactorCase {
  std::string model;
  bool is_learnt;
  bool has_gaps;
  bool has_covariate = false;
};

/// The first 10 of 16 rows are complete, and have one level of the covariate.
std::vector<double> factor_errors(int replicate, const FactorCase& test_case) {
  constexpr int kRows = 16;
  const auto& [model, is_learnt, has_gaps, has_covariate] = test_case;
  Rng rng = Rng(72).stream(replicate);
  Unknowns truth = draw_from_prior(calibration_prior(), rng);
  const int factors = is_learnt ? draw_factor_count(rng) : 2;
  const Matrix loadings = draw_loadings(factors, inverse_cholesky(truth.precision),
                                        kRows - (has_covariate ? 2 : 1), rng);
  Matrix table =
      rows_given(truth, kRows, rng) + multiply(standard_normals(kRows, factors, rng), loadings);
  const double tails = 1 + 10 * rng.gamma(2);
  for (auto row : table.rowwise()) {
    if (model == "student") row /= std::sqrt(2 * rng.gamma(tails / 2) / tails);
  }
  Matrix last = table.bottomRows(6).array() + (has_covariate ? 3 : 0);
  hide_cells(last, has_gaps ? 0.4 : 0, rng);
  table.bottomRows(6) = last;

  ProblemSpec spec;
  spec.variables = numbered_variables(4);
  spec.groups = calibration_prior().partition;
  spec.theta = GraphPrior::bernoulli(0.5);
  spec.model = model;
  spec.preparation = {true, false, false, true};
  CovariateColumn side{"side", {}};
  for (int i = 0; i < kRows; ++i) side.cells.emplace_back(i < 10 ? 0.0 : 1.0);
  if (has_covariate) spec.covariates = [&] { return CovariateColumns{side}; };
  Findings findings;
  Problem problem = prepare(spec, rows_of(table), findings);
  problem.factors = is_learnt ? kFewFactors : Factors{2};

  const Matrix seen = table.topRows(10);
  double dependence = 0;
  for (int j = 1; j < 4; ++j) dependence += std::pow(concordance(seen, j - 1, j), 2);
  const auto statistics = [&, is_copula = model == "copula", has_number = is_learnt](
                              const Unknowns& state, double number) {
    std::vector<double> values =
        is_copula ? scale_free_statistics(state, seen) : gaussian_statistics(state, seen);
    if (has_number) values.insert(values.end(), {number, number * dependence});
    return values;
  };
  const Unknowns drawn = draw_from_posterior(problem, rng);
  // The factors' parameters come last: their number, and two shares.
  return test::differences(statistics(drawn, is_learnt ? drawn.parameters.end()[-3] : 0),
                           statistics(truth, factors));
}

void expect_calibration(const FactorCase& test_case) {
  test::expect_zero_means(1500, [&](int k) { return factor_errors(k, test_case); });
}

TEST(FactorCalibration, OfAFixedNumberFromSums) {
  expect_calibration({"gaussian", false, false});
}

TEST(FactorCalibration, WithMissingCells) {
  expect_calibration({"gaussian", true, true});
}

TEST(FactorCalibration, WithStudentRowsAndACovariate) {
  expect_calibration({"student", true, true, true});
}

TEST(FactorCalibration, UnderTheCopula) {
  expect_calibration({"copula", true, true});
}

Scenario confounded_scenario(int factors) {
  Scenario scenario;
  scenario.n = 400;
  scenario.group_sizes.assign(24, 1);
  scenario.theta_low = scenario.theta_high = 0.05;
  scenario.shape = 30;
  scenario.factors = factors;
  return scenario;
}

Spec factor_spec(int p, const std::string& model, std::optional<int> factors) {
  Spec spec;
  spec.problem.variables = numbered_variables(p);
  spec.problem.model = model;
  spec.problem.factors = factors;
  spec.sampling.chains = 1;
  spec.sampling.burn_in = 300;
  spec.sampling.iterations = 300;
  return spec;
}

TEST(Factors, PlantedOnesAreSuggestedAndCountedAndTheirFalseEdgesGo) {
  for (const int planted : {0, 2}) {
    const Simulation data = simulate(confounded_scenario(planted), Rng(73));
    const auto false_edges = [&](const Result& result) {
      return (result.summary.edge_probability().array() > 0.5 &&
              data.graph.adjacency().array() == 0)
                 .count() /
             2;
    };
    const Result plain = analyse(factor_spec(24, "gaussian", 0), rows_of(data.table));
    EXPECT_EQ(std::ranges::count(plain.problem.findings, "common-causes", &Finding::code),
              planted > 0 ? 1 : 0);
    EXPECT_EQ(false_edges(plain) > 20, planted > 0);
    for (const RowModel& model : row_models()) {
      SCOPED_TRACE(model.name);
      const Result result = analyse(factor_spec(24, model.name, std::nullopt), rows_of(data.table));
      EXPECT_GT(model_array(result.problem, result.chains, "factor_count_probability").at(planted),
                0.5);
      EXPECT_LE(false_edges(result), 2);
    }
  }
}

// One missing cell keeps the rows, whose factors then enter the regression on the covariate.
TEST(Factors, WidenTheEffectsAlikeInRowsAndInSums) {
  Rng rng(74);
  Matrix table = test::equicorrelated_rows(300, 6, 0.7, rng);
  CovariateColumn age{"age", {}};
  for (int i = 0; i < table.rows(); ++i) age.cells.emplace_back(rng.normal());
  Spec spec = factor_spec(6, "gaussian", 1);
  spec.sampling.iterations = 2000;
  spec.problem.covariates = [&] { return CovariateColumns{age}; };
  const auto upper_ends = [&] {
    const Result result = analyse(spec, rows_of(table));
    return model_array(result.problem, result.chains, "covariate_effect_upper");
  };
  const std::vector<double> from_sums = upper_ends();
  table(0, 0) = test::kMissing;
  // An effect's deviation is 0.1, of which the noise alone would give 0.06.
  EXPECT_LT(test::largest_gap(from_sums, upper_ends()), 0.02);
}

TEST(Factors, ChainsResumeWithTheSameBits) {
  Rng rng(75);
  Matrix table = test::equicorrelated_rows(30, 6, 0.5, rng);
  for (const double gaps : {0.0, 0.05}) {
    hide_cells(table, gaps, rng);
    for (const RowModel& model : row_models()) {
      Findings findings;
      Problem problem;
      load(
          save(prepare(factor_spec(6, model.name, std::nullopt).problem, rows_of(table), findings)),
          problem);
      Chain whole(problem, {.burn_in = 10}, Rng(1), 0);
      Chain resumed(problem, {.burn_in = 10}, Rng(1), 0);
      while (whole.steps() < 20) whole.step();
      load(save(whole), resumed);
      for (Chain* chain : {&whole, &resumed}) {
        while (chain->steps() < 40) chain->step(chain == &whole ? 1 : 2);
      }
      EXPECT_TRUE(save(whole) == save(resumed)) << model.name << " " << gaps;
    }
  }
}

TEST(CovarianceMean, IsThatOfEveryDrawInTheDatasUnits) {
  Rng rng(76);
  const Matrix table =
      test::equicorrelated_rows(20, 4, 0.5, rng) * Eigen::Vector4d(1, 10, 100, 0.1).asDiagonal();
  for (const SamplerKind kind :
       {SamplerKind::kCollapsed, SamplerKind::kBdrj, SamplerKind::kBirthDeath}) {
    Findings findings;
    const Problem problem =
        prepare(factor_spec(4, "gaussian", 0).problem, rows_of(table), findings);
    ChainSettings settings{.burn_in = 10, .max_draws = 100};
    settings.sampler.kind = kind;
    Chain chain(problem, settings, rng, 0);
    while (chain.steps() < 60) chain.step();
    const ChainOutput output = chain.output();
    Matrix mean = Matrix::Zero(4, 4);
    for (const Draw& draw : output.draws)
      mean += draw.weight / output.weight *
              inverse(in_data_units(draw.precision(problem.partition), problem.scale));
    const std::vector<double> stored = model_array(problem, {output}, "covariance_mean");
    for (int k = 0; k < 16; ++k) EXPECT_NEAR(stored.at(k), mean(k), 1e-8 * (1 + std::abs(mean(k))));
  }
}

}  // namespace
}  // namespace blockggm
