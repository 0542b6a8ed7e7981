#include "core/assess/assessment.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "core/assess/scores.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/base/special.hpp"
#include "core/rows/normal.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

AssessmentPlan plan_of(const Matrix& rows, const AssessSpec& choices, ProblemSpec spec = {},
                       std::uint64_t seed = 1, const CovariateColumns& covariates = {}) {
  spec.variables = numbered_variables(static_cast<int>(rows.cols()));
  if (!covariates.empty()) spec.covariates = [&] { return covariates; };
  Findings findings;
  return plan_assessment(choices, spec, prepare(spec, rows_of(rows), findings), rows, seed,
                         covariates);
}

Assessment assessed(const AssessmentPlan& plan) {
  return make_assessment(plan, run_trials(plan));
}

/// Of the observed cells of `row`, by the covariance's own submatrix.
double normal_log_density(const Vector& row, const Vector& mean, const Matrix& covariance) {
  std::vector<int> seen;
  for (int j = 0; j < row.size(); ++j) {
    if (!std::isnan(row[j])) seen.push_back(j);
  }
  const Vector deviation = (row - mean)(seen);
  const Matrix own = covariance(seen, seen);
  return -(count(seen) * std::log(2 * std::numbers::pi) + log_determinant(own) +
           deviation.dot(solve(own, deviation).col(0))) /
         2;
}

// On the full graph K is Wishart, and the mean of K⁻¹ is (D + U) / (b + n − 3) for n centred rows.
// The chains are so short that their scores are biased until the jackknife corrects them.
TEST(Assessment, ScoresAreTheClosedFormsOfTheFullGraph) {
  constexpr int kSeeds = 150;
  Rng rng(1);
  const Matrix rows =
      (equicorrelated_rows(40, 4, 0.5, rng) * Vector{{1, 10, 0.1, 3}}.asDiagonal()).rowwise() +
      Vector{{5, -20, 0, 1}}.transpose();
  ProblemSpec spec;
  spec.theta = GraphPrior::bernoulli(1);
  AssessmentPlan plan = plan_of(rows, {{{}, {6}, {4}}, 3, 10, 12}, spec);
  double exact = 0;
  for (int i = 0; i < rows.rows(); ++i) {
    const Matrix fitted = plan.rows_at(plan.fitted_rows(plan.fold_of[i]));
    const Vector mean = fitted.colwise().mean();
    const Matrix centred = fitted.rowwise() - mean.transpose();
    const Matrix scatter = centred.transpose() * centred;
    const auto n = static_cast<double>(fitted.rows());
    const Matrix variances = (scatter.diagonal() / (n - 1)).asDiagonal();
    exact += (normal_log_density(rows.row(i), mean, (4 * variances + scatter) / (6 + n - 3)) -
              normal_log_density(rows.row(i), mean, variances)) /
             40;
  }
  Vector scores(kSeeds), errors(kSeeds);
  for (int k = 0; k < kSeeds; ++k) {
    plan.seed = k;
    const Assessment found = assessed(plan);
    scores[k] = found.score[0];
    errors[k] = found.mcse[0];
  }
  const double spread = std::sqrt((scores.array() - scores.mean()).square().mean());
  EXPECT_NEAR(scores.mean(), exact, 3.5 * spread / std::sqrt(kSeeds));
  // The stated error is the larger of two estimates, so its square is 1 to 2 times the variance.
  const double noise = 3 * std::sqrt(2.0 / kSeeds);
  const double ratio = errors.squaredNorm() / kSeeds / (spread * spread);
  EXPECT_GT(ratio, 1 - noise);
  EXPECT_LT(ratio, 2 + noise);
}

// With many rows the score is that of the true distribution, less about (its parameters) / 2n. The
// tolerance is 4 standard deviations of that loss, with the chains' error.
TEST(Assessment, ScoresMissingCellsAndHeavyTailsAsTheTruthDoes) {
  constexpr int kRows = 1500;
  constexpr double kTails = 4;
  const Matrix covariance{{1, 0.7, 0.5}, {0.7, 1, 0.6}, {0.5, 0.6, 1}};
  for (const bool is_heavy : {false, true}) {
    Rng rng(2);
    Matrix rows = gaussian_rows(inverse(covariance), kRows, rng);
    Vector truth(kRows);
    for (int i = 0; i < kRows; ++i) {
      if (is_heavy) rows.row(i) /= std::sqrt(rng.gamma(kTails / 2) / (kTails / 2));
      if (i % 3 == 0) rows(i, rng.below(3)) = NAN;
      const double cells = i % 3 == 0 ? 2 : 3;
      const double peak = normal_log_density(0 * rows.row(i), Vector::Zero(3), covariance);
      truth[i] = normal_log_density(rows.row(i), Vector::Zero(3), covariance);
      if (!is_heavy) continue;
      truth[i] = peak + log_gamma((kTails + cells) / 2) - log_gamma(kTails / 2) -
                 cells / 2 * std::log(kTails / 2) -
                 (kTails + cells) / 2 * std::log1p(2 * (peak - truth[i]) / kTails);
    }
    rows.array() += 7;
    ProblemSpec spec;
    spec.model = is_heavy ? "student" : "gaussian";
    const AssessmentPlan plan = plan_of(rows, {{{}, {3}, {1}}, 3, 40, 100}, spec);
    for (int fold = 0; fold < plan.folds; ++fold) {
      const Matrix fitted = plan.rows_at(plan.fitted_rows(fold));
      for (int j = 0; j < 3; ++j) {
        std::vector<double> cells(fitted.col(j).begin(), fitted.col(j).end());
        std::erase_if(cells, [](double cell) { return std::isnan(cell); });
        const Eigen::Map<Vector> seen(cells.data(), count(cells));
        const Vector mean{{seen.mean()}};
        const Matrix variance{{(seen.array() - mean[0]).square().sum() / (count(cells) - 1)}};
        for (const int i : plan.held_rows(fold)) {
          if (!std::isnan(rows(i, j)))
            truth[i] -= normal_log_density(Vector{{rows(i, j)}}, mean, variance);
        }
      }
    }
    const Assessment found = assessed(plan);
    EXPECT_NEAR(found.score[0], truth.mean(), 4 * (std::sqrt(10.0) / kRows + found.mcse[0]));
  }
}

TEST(Assessment, RulesOutAPriorThatSwampsTheDataAndKeepsTheTrueEdges) {
  Matrix precision = Matrix::Identity(8, 8);
  for (const auto& [i, j] : {std::pair(0, 1), {1, 4}, {5, 6}})
    precision(i, j) = precision(j, i) = -0.5;
  Rng rng(3);
  ProblemSpec spec;
  spec.groups = Partition::from_sizes({4, 4});
  const AssessSpec choices{{{"sparse", "none", "learnt"}, {3}, {1, 2000}, {"0"}}, 3, 30, 60};
  const Assessment found = assessed(plan_of(gaussian_rows(precision, 300, rng), choices, spec));
  for (const int swamping : {1, 3, 5}) EXPECT_EQ(found.good[swamping], 0);
  EXPECT_EQ(found.candidates.at(found.best).name(), "sparse b=3 D=1");
  EXPECT_EQ(found.edges.survives(), (precision.array() < 0).cast<double>().matrix());
  EXPECT_EQ(found.links.survives(), Matrix::Ones(2, 2));
}

TEST(Assessment, SaysWhenItsChainsAreTooShortToRankTheSettings) {
  Rng rng(4);
  const AssessmentPlan plan =
      plan_of(equicorrelated_rows(20, 2, 0.5, rng), {{{}, {3}, {1, 2}}, 2, {}, {}});
  // The second setting is 0.1 behind on every row, and the halves of its chains are `gap` apart.
  const auto codes = [&](double gap) {
    std::vector<std::optional<TrialOutcome>> outcomes;
    for (int trial = 0; trial < plan.trials(); ++trial) {
      const Vector row =
          trial < 3 ? Vector{{1, 1, 1}} : Vector{{0.9, 0.9 - gap / 2, 0.9 + gap / 2}};
      outcomes.emplace_back(TrialOutcome{row.transpose().replicate(10, 1), {{1}, {1}}, {{1}, {1}}});
    }
    std::vector<std::string> found;
    for (const Finding& finding : make_assessment(plan, outcomes).findings)
      found.push_back(finding.code);
    return found;
  };
  EXPECT_THAT(codes(0.09), testing::ElementsAre("size", "one-good-setting"));
  EXPECT_THAT(codes(0.11), testing::ElementsAre("size", "noisy-scores", "one-good-setting"));
}

/// Of two settings and 26 rows in two folds, where the second is behind by `shortfall`, with a
/// standard error of 0.1. The setting numbered `sparser` has no edge, and the other has one.
/// The second finds so many `factors`.
Assessment with_gap(const CandidateGrid& grid, double shortfall, int sparser, double factors = 0) {
  Rng rng(7);
  ProblemSpec spec;
  spec.groups = Partition::from_sizes({2});
  const AssessmentPlan plan = plan_of(equicorrelated_rows(26, 2, 0.5, rng), {grid, 2}, spec);
  std::vector<std::optional<TrialOutcome>> outcomes;
  for (const double score : {1.0, 1.0, 1.0, 1.5 - shortfall, 0.5 - shortfall, 0.0}) {
    const bool has_edge = count(outcomes) / 3 != sparser;
    const SelectedGraph graph{{has_edge ? 1.0 : 0.0}, {has_edge}};
    outcomes.emplace_back(TrialOutcome{Matrix::Constant(13, 3, score), graph, graph,
                                       count(outcomes) < 3 ? 0 : factors});
  }
  Assessment found = make_assessment(plan, outcomes);
  EXPECT_NEAR(found.shortfall_se[1], 0.1, 1e-12);
  return found;
}

TEST(Assessment, AmongTiesKeepsTheGroupsAndThenPrefersFewerEdges) {
  const CandidateGrid scales{{"none"}, {3}, {1, 2}};
  EXPECT_EQ(with_gap(scales, 0.19, 1).best, 1);
  EXPECT_EQ(with_gap(scales, 0.21, 1).best, 0);
  const CandidateGrid structures{{"none", "sparse"}, {3}, {1}};
  EXPECT_EQ(with_gap(structures, 0.19, 0).best, 1);
  EXPECT_EQ(with_gap(structures, 0.21, 0).best, 0);
  const CandidateGrid factors{{"none"}, {3}, {1}, {"0", "auto"}};
  EXPECT_EQ(with_gap(factors, 0.19, 1, 0.9).best, 1);
  EXPECT_EQ(with_gap(factors, 0.19, 1, 0.2).best, 0);
}

TEST(Assessment, WhatSurvivesIsOverTheGoodSettingsOfTheBestOnesKind) {
  const CandidateGrid scales{{"none"}, {3}, {1, 2}};
  EXPECT_EQ(with_gap(scales, 0.29, 1).edges.support(0, 1), 0.5);
  EXPECT_EQ(with_gap(scales, 0.31, 1).good, (Vector{{1, 0}}));
  const Assessment mixed = with_gap({{"none"}, {3}, {1}, {"0", "1"}}, 0.29, 1, 1);
  EXPECT_EQ(mixed.good, Vector::Ones(2));
  EXPECT_EQ(mixed.edges.support(0, 1), 1);
}

TEST(Assessment, ChoosesFactorsForAHiddenCauseAndKeepsTheTrueEdges) {
  Matrix precision = Matrix::Identity(16, 16);
  for (const auto& [i, j] : {std::pair(0, 1), {1, 4}, {5, 6}})
    precision(i, j) = precision(j, i) = -0.5;
  Rng rng(8);
  const Matrix rows =
      gaussian_rows(precision, 300, rng).colwise() + Vector(standard_normals(300, 1, rng));
  const Assessment found = assessed(plan_of(rows, {{}, 3, 40, 60}));
  EXPECT_TRUE(found.candidates.at(found.best).has_factors());
  EXPECT_EQ(std::lround(found.mean_factors[found.best]), 1);
  EXPECT_EQ(found.edges.survives(), (precision.array() < 0).cast<double>().matrix());
}

double normal_level(double z) {
  return std::erfc(-z / std::numbers::sqrt2) / 2;
}

/// The probability of a box under the equal correlation `shared`, by quadrature over the common
/// part.
double exact_box_probability(const Vector& lower, const Vector& upper, double shared) {
  constexpr double kStep = 0.1;
  double total = 0;
  for (int k = -70; k <= 70; ++k) {
    double term = kStep * std::exp(-std::pow(k * kStep, 2) / 2) / std::sqrt(2 * std::numbers::pi);
    const auto level = [&](double end) {
      return normal_level((end - std::sqrt(shared) * k * kStep) / std::sqrt(1 - shared));
    };
    for (int j = 0; j < count(lower); ++j)
      term *= std::isnan(lower[j]) ? 1 : level(upper[j]) - level(lower[j]);
    total += term;
  }
  return total;
}

Matrix equal_correlation(int p, double shared) {
  return Matrix::Constant(p, p, shared) + (1 - shared) * Matrix::Identity(p, p);
}

// The loss is the Kullback-Leibler divergence from the exact law of four ratings, in nats a row.
TEST(BoxProbabilities, SumToOneAndLoseLittleBesideQuadrature) {
  const std::array cuts{-HUGE_VAL, -1.0, 0.2, 0.7, HUGE_VAL};
  double total = 0, loss = 0;
  for (int box = 0; box < 256; ++box) {
    const auto ends = [&](int side) {
      return Vector::NullaryExpr(4, [&](auto j) { return cuts.at((box >> 2 * j & 3) + side); })
          .eval();
    };
    const double ours = log_box_probability(ends(0), ends(1), equal_correlation(4, 0.6));
    const double exact = exact_box_probability(ends(0), ends(1), 0.6);
    total += std::exp(ours);
    loss += exact * (std::log(exact) - ours);
  }
  EXPECT_NEAR(total, 1, 1e-12);
  EXPECT_LT(loss, 0.001);
}

TEST(BoxProbabilities, OfNarrowCellsAreTheDensityHoweverFarOut) {
  Rng rng(9);
  for (const double reach : {1.0, 30.0}) {
    Vector row = reach * standard_normals(5, 1, rng);
    row[2] = NAN;
    const Matrix covariance = equal_correlation(5, 0.7);
    EXPECT_NEAR(log_box_probability(row.array() - 5e-5, row.array() + 5e-5, covariance),
                normal_log_density(row, Vector::Zero(5), covariance) + 4 * std::log(1e-4),
                1e-4 * reach);
  }
}

// As for missing cells above. Each margin has two cuts, and the covariate moves all the latent
// means.
TEST(Assessment, ScoresRatingsAsTheTrueCopulaDoes) {
  constexpr int kRows = 1500;
  const std::array cuts{-HUGE_VAL, -0.3, 0.8, HUGE_VAL};
  for (const double effect : {0.0, 0.5}) {
    Rng rng(10);
    Matrix rows = equicorrelated_rows(kRows, 3, 0.6, rng);
    CovariateColumn age{"age", {}};
    Vector gaps(kRows);
    for (int i = 0; i < kRows; ++i) {
      const double mean = effect * std::get<double>(age.cells.emplace_back(rng.normal()));
      Vector lower(3), upper(3);
      for (int j = 0; j < 3; ++j) {
        const int level = (rows(i, j) + mean > cuts[1]) + (rows(i, j) + mean > cuts[2]);
        const bool is_missing = i % 9 == j;
        rows(i, j) = is_missing ? std::nan("") : level;
        lower[j] = is_missing ? NAN : cuts.at(level) - mean;
        upper[j] = cuts.at(level + 1) - mean;
      }
      gaps[i] = std::log(exact_box_probability(lower, upper, 0.6) /
                         exact_box_probability(lower, upper, 0));
    }
    ProblemSpec spec;
    spec.model = "copula";
    const Assessment found =
        assessed(plan_of(rows, {{{}, {3}, {1}}, 3, 40, 100}, spec, 1,
                         effect == 0 ? CovariateColumns() : CovariateColumns{age}));
    EXPECT_NEAR(found.score[0], gaps.mean(), 4 * (std::sqrt(12.0) / kRows + found.mcse[0]))
        << effect;
  }
}

// The rows come in threes that share a level. Residuals are the noise less its mean in each three,
// so one that was fitted would give away those that were held out.
TEST(Assessment, AdjustsForCovariatesAndHoldsOutWholeLevels) {
  constexpr int kRows = 1500;
  const Matrix covariance = equal_correlation(3, 0.6);
  Rng rng(11);
  const Matrix noise = gaussian_rows(inverse(covariance), kRows, rng);
  Matrix rows = noise;
  CovariateColumn age{"age", {}}, family{"family", {}, true};
  Vector truth(kRows);
  for (int i = 0; i < kRows; ++i) {
    const int first = i / 3 * 3;
    family.cells.emplace_back(static_cast<double>(first));
    rows.row(i).array() += 5 * std::get<double>(age.cells.emplace_back(rng.normal())) + first % 7;
    const Vector residual =
        std::sqrt(1.5) * (noise.row(i) - noise.middleRows(first, 3).colwise().mean());
    truth[i] = normal_log_density(residual, Vector::Zero(3), covariance) -
               normal_log_density(residual, Vector::Zero(3), Matrix::Identity(3, 3));
  }
  const AssessmentPlan plan = plan_of(rows, {{{}, {3}, {1}}, 3, 40, 100}, {}, 1, {age, family});
  for (int i = 0; i < kRows; ++i) EXPECT_EQ(plan.fold_of[i], plan.fold_of[i / 3 * 3]);
  EXPECT_EQ(make_model(plan.problem_of(3))->degrees(), kRows - kRows / 3 - 1);
  const Assessment found = assessed(plan);
  EXPECT_NEAR(found.score[0], truth.mean(), 4 * (std::sqrt(10.0) / 1000 + found.mcse[0]));
}

TEST(AssessmentPlan, TakesALevelThatSomeFoldSeesOnceOrNever) {
  Rng rng(12);
  const Matrix rows = equicorrelated_rows(24, 3, 0.3, rng);
  CovariateColumn site{"site", {}};
  for (int i = 0; i < 24; ++i) site.cells.emplace_back(i < 2 ? "rare" : "usual");
  for (int seed = 0; seed < 8; ++seed)
    EXPECT_TRUE(
        assessed(plan_of(rows, {{{}, {3}, {1}}, 2, 4, 4}, {}, seed, {site})).score.allFinite());
}

TEST(AssessmentPlan, HoldsEachRowOutOnceAndNeverFitsIt) {
  Rng rng(5);
  for (int round = 0; round < 30; ++round) {
    const int n = 8 + rng.below(30);
    const int folds = 2 + rng.below(n - 1);
    Matrix rows = equicorrelated_rows(n, 3, 0.3, rng);
    AssessmentPlan plan = plan_of(rows, {{}, folds, {}, {}}, {}, rng());
    std::vector<int> times(n);
    for (int fold = 0; fold < folds; ++fold) {
      const std::vector<int> held = plan.held_rows(fold);
      EXPECT_LE(std::abs(count(held) * folds - n), folds - 1);
      const Record before = save(plan.problem_of(fold));
      for (const int i : held) {
        ++times[i];
        plan.rows.row(i) *= 2;
      }
      EXPECT_EQ(save(plan.problem_of(fold)), before);
    }
    EXPECT_THAT(times, testing::Each(1));
    EXPECT_THAT(plan.held_rows(folds), testing::IsEmpty());
  }
}

TEST(AssessmentPlan, RefusesWhatCannotBeScored) {
  Rng rng(6);
  Matrix rows = equicorrelated_rows(20, 3, 0.3, rng);
  const auto refusal = [&](const AssessSpec& choices) {
    return refusal_of([&] { plan_of(rows, choices); });
  };
  EXPECT_THAT(refusal({{{"whole"}}}), HasSubstr("whole blocks need groups"));
  EXPECT_THAT(refusal({{{"dense"}}}), HasSubstr("no structure 'dense'"));
  EXPECT_THAT(refusal({{}, 21}), HasSubstr("--folds must be from 2 to 20"));
  rows.col(1) = Vector::Unit(20, 7);
  EXPECT_THAT(refusal({}), HasSubstr("column 'x2' is constant once the rows of fold"));
}

// A chain of partial correlations of 0.4 has these neighbours, and K's diagonal is 2.
TEST(TypicalColumn, IsThatOfTheTrueGraph) {
  constexpr int kRows = 100'000;
  const Matrix precision = Matrix::NullaryExpr(10, 10, [](auto i, auto j) {
    return i == j ? 2 : std::abs(i - j) == 1 ? -0.8 : 0;
  });
  const TypicalColumn column = typical_column(kRows * inverse(precision), kRows);
  EXPECT_NEAR(column.neighbours, 1.8, 1e-12);
  EXPECT_NEAR(column.diagonal, 2 * (1 - 1.8 / kRows), 1e-9);
  EXPECT_EQ(column.matching_inverse_scale(30), 16);
}

// Given one common cause, the noise is all that is left of each variable.
TEST(TypicalColumn, BesideFactorsHasNoNeighboursThatTheyExplain) {
  const Matrix scatter = 500 * equal_correlation(30, 0.5);
  EXPECT_GT(typical_column(scatter, 500).neighbours, 3);
  const TypicalColumn column = typical_column(scatter, 500, Factors::of({}, 30));
  EXPECT_EQ(column.neighbours, 0);
  EXPECT_NEAR(column.diagonal, inverse(scatter)(0, 0) * 499, 1e-6);
}

}  // namespace
}  // namespace blockggm::test
