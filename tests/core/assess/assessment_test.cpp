#include "core/assess/assessment.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "core/base/linear_algebra.hpp"
#include "core/base/special.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

AssessmentPlan plan_of(const Matrix& rows, const AssessSpec& choices, ProblemSpec spec = {},
                       std::uint64_t seed = 1) {
  spec.variables = numbered_variables(static_cast<int>(rows.cols()));
  Findings findings;
  return plan_assessment(choices, spec, prepare(spec, rows_of(rows), findings), rows, seed);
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
  const AssessSpec choices{{{"sparse", "none", "learnt"}, {3}, {1, 2000}}, 3, 30, 60};
  const Assessment found = assessed(plan_of(gaussian_rows(precision, 300, rng), choices, spec));
  EXPECT_EQ(found.good, (Vector{{1, 0, 1, 0, 1, 0}}));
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
  EXPECT_THAT(codes(0.11), testing::ElementsAre("size", "noisy-scores"));
}

TEST(Assessment, PrefersFewerEdgesOnlyWithinOneStandardError) {
  Rng rng(7);
  const AssessmentPlan plan = plan_of(equicorrelated_rows(26, 2, 0.5, rng), {{{}, {3}, {1, 2}}, 2});
  // The second setting has no edge. Its rows are 0.5 ahead or behind, for a standard error of 0.1.
  const auto best = [&](double shortfall) {
    std::vector<std::optional<TrialOutcome>> outcomes(
        3, TrialOutcome{Matrix::Ones(13, 3), {{1}, {1}}, {{1}, {1}}});
    for (const double noise : {0.5, -0.5, 0.0})
      outcomes.emplace_back(
          TrialOutcome{Matrix::Constant(13, 3, 1 - shortfall + noise), {{0}, {0}}, {{0}, {0}}});
    const Assessment found = make_assessment(plan, outcomes);
    EXPECT_NEAR(found.shortfall_se[1], 0.1, 1e-12);
    EXPECT_EQ(found.edges.support(0, 1), 0.5);
    EXPECT_EQ(found.edges.best_probability(0, 1), 1 - found.best);
    return found.best;
  };
  EXPECT_EQ(best(0.09), 1);
  EXPECT_EQ(best(0.11), 0);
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

}  // namespace
}  // namespace blockggm::test
