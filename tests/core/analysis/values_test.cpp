#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/analysis/most_variable.hpp"
#include "core/analysis/nearest_correlation.hpp"
#include "core/analysis/prepare.hpp"
#include "core/api/conversions.hpp"
#include "core/base/linear_algebra.hpp"
#include "core/rows/scatter.hpp"
#include "tests/support/errors.hpp"

namespace blockggm {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class ValueChecks : public testing::Test {
 protected:
  Matrix normal(int n, int p, double mean = 0, double deviation = 1) {
    Matrix rows(n, p);
    rng.fill_normal(rows.data(), rows.size());
    return mean + deviation * rows.array();
  }
  Matrix compositions(int n, int p) {
    const Matrix amounts = normal(n, p).array().exp();
    return amounts.array().colwise() / amounts.rowwise().sum().array();
  }
  Matrix series(int n, int p, double autocorrelation) {
    Matrix rows = normal(n, p);
    for (int i = 1; i < n; ++i) rows.row(i) += autocorrelation * rows.row(i - 1);
    return rows;
  }
  Problem problem_of(const Matrix& rows) {
    spec.variables = numbered_variables(static_cast<int>(rows.cols()));
    findings.clear();
    return prepare(spec, rows_of(rows), findings);
  }
  /// Each as "code: message".
  std::vector<std::string> doubts(const Matrix& rows) {
    std::vector<std::string> found;
    for (const Finding& finding : problem_of(rows).findings) {
      if (finding.level != Finding::Level::kDoubt) continue;
      if (finding.level == Finding::Level::kDoubt)
        found.push_back(finding.code + ": " + worded(finding, as_flag));
    }
    return found;
  }
  /// Those that do not call for another model.
  std::vector<std::string> faults(const Matrix& rows) {
    std::vector<std::string> found = doubts(rows);
    std::erase_if(found, [](const std::string& text) {
      return text.starts_with("heavy-tails") || text.starts_with("discrete-column");
    });
    return found;
  }
  bool has_finding(const std::string& code) const {
    return std::ranges::count(findings, code, &Finding::code) > 0;
  }

  Rng rng{11};
  ProblemSpec spec;
  Findings findings;
};

TEST_F(ValueChecks, CleanTablesOfManyKindsRaiseFewDoubts) {
  int doubted = 0;
  int advised = 0;
  for (int trial = 0; trial < 300; ++trial) {
    Matrix rows = normal(20 + rng.below(200), 2 + rng.below(15));
    rows.colwise() += rng.uniform() * normal(static_cast<int>(rows.rows()), 1).col(0);
    if (trial % 4 == 1) rows = (rows.array() + 3).round().max(1).min(5);
    if (trial % 4 == 2) rows = (3 * rows.array().exp()).round();
    if (trial % 4 == 3) {
      for (auto row : rows.rowwise()) row /= normal(4, 1).norm() / 2;
    }
    const auto found = trial % 4 == 0 ? doubts(rows) : faults(rows);
    doubted += found.empty() ? 0 : 1;
    advised +=
        trial % 4 == 0 && (has_finding("heavy-tails") || has_finding("serial-dependence")) ? 1 : 0;
  }
  fmt::print("{} of 300 clean tables are in doubt\n", doubted);
  EXPECT_LE(doubted, 4);
  EXPECT_LE(advised, 1);
}

TEST_F(ValueChecks, ChanceMakesNoRepeatsOrRoundedTotals) {
  int raised = 0;
  for (int trial = 0; trial < 300; ++trial) {
    Matrix rows = normal(trial % 30 == 0 ? 5000 : 20 + rng.below(500), 2 + rng.below(12));
    const double common = 2 * rng.uniform();
    rows.colwise() += common * normal(static_cast<int>(rows.rows()), 1).col(0);
    rows /= std::hypot(1, common);
    if (trial % 4 == 0) rows = (rows.array() + 3).round().max(1).min(5);
    if (trial % 4 == 1) rows = (rows.array() > rng.uniform()).cast<double>();
    if (trial % 4 == 2) rows = rows.array().exp().floor();
    if (trial % 4 == 3) rows = (10 * rows.array()).round() / 10;
    test::refusal_of([&] { problem_of(rows); });
    raised += std::ranges::any_of(findings,
                                  [](const Finding& found) {
                                    return found.code == "repeated-rows" ||
                                           found.text.find("up to rounding") != std::string::npos;
                                  })
                  ? 1
                  : 0;
  }
  fmt::print("{} of 300 coarse tables are taken to have repeats or totals\n", raised);
  EXPECT_LE(raised, 3);
}

TEST_F(ValueChecks, CopiedRowsAreFoundOnAnyScaleAndAtAnyDistance) {
  const auto is_told = ElementsAre(HasSubstr("repeated-rows"));
  Matrix rows = normal(100, 4);
  rows.row(70) = rows.row(9);
  EXPECT_THAT(doubts(rows), IsEmpty());
  EXPECT_TRUE(has_finding("repeated-rows"));
  rows.middleRows(80, 5) = rows.topRows(5);
  EXPECT_THAT(doubts(rows),
              ElementsAre(AllOf(HasSubstr("6 of the 100"), HasSubstr("rows 10, 71"))));
  EXPECT_THAT(doubts(normal(5000, 3).replicate(2, 1)), ElementsAre(HasSubstr("about 5000 of")));
  const Matrix answers = normal(150, 8, 3, 1.2).array().round().max(1).min(5);
  EXPECT_THAT(faults(answers.replicate(2, 1)), is_told);

  Matrix wide = normal(30, 50);
  wide.bottomRows(2) = wide.topRows(2);
  EXPECT_THAT(doubts(wide), is_told);

  const Matrix once = normal(30, 3);
  const Matrix scatter = std::get<GaussianData>(problem_of(once).observations).scatter;
  spec.drops_repeated_rows = true;
  EXPECT_EQ(std::get<GaussianData>(problem_of(once.replicate(3, 1)).observations).scatter, scatter);
}

TEST_F(ValueChecks, ARoundedTotalIsToldFromACloseRelative) {
  const auto rounded = [](const Matrix& cells) -> Matrix {
    return (10 * cells.array()).round() / 10;
  };
  Matrix rows = normal(120, 8, 20, 2);
  rows.col(2) = rows.rightCols(4).rowwise().mean();
  const auto is_named =
      ElementsAre(HasSubstr("'x3' is collinear, up to rounding, with 'x5', 'x6', 'x7', 'x8', so"));
  EXPECT_THAT(doubts(rounded(rows)), is_named);
  const auto to_three_digits = [](double x) { return std::stod(fmt::format("{:.3g}", x / 2)); };
  EXPECT_THAT(doubts(rows.unaryExpr(to_three_digits)), is_named);
  EXPECT_THAT(doubts(rounded(rows).cast<float>().cast<double>()), is_named);
  spec.model = "copula";
  EXPECT_THAT(doubts(rounded(rows)), is_named);
  rows.col(2) += normal(120, 1, 0, 0.1);
  EXPECT_THAT(doubts(rounded(rows)), IsEmpty());
}

TEST_F(ValueChecks, TheScaleForFarValuesIsThatOfTheWholeColumn) {
  Matrix rows = normal(9000, 3);
  rows.col(0).head(2000) /= 1000;
  rows.col(1).head(2000) *= 2;
  doubts(rows);
  EXPECT_FALSE(has_finding("far-cell"));
  rows = normal(30000, 3);
  rows.col(1).head(2000) = normal(2000, 1).array().sign() * 4;
  rows(20000, 1) = 45.5;
  EXPECT_THAT(faults(rows), testing::Contains(HasSubstr("45.5 in 'x2' (row 20001)")));
}

TEST_F(ValueChecks, AnEmptyRowIsNoObservationUnderAnyModel) {
  const Matrix rows = normal(40, 3).array().exp();
  Matrix spaced = Matrix::Constant(80, 3, NAN);
  spaced(Eigen::seqN(1, 40, 2), Eigen::all) = rows;
  for (const RowModel& model : row_models()) {
    spec.model = model.name;
    const Problem whole = problem_of(rows);
    EXPECT_EQ(make_model(problem_of(spaced))->scatter(), make_model(whole)->scatter())
        << model.name;
    EXPECT_TRUE(has_finding("empty-rows"));
    EXPECT_FALSE(has_finding("missing-cells"));
  }
  spec.model = "gaussian";
  spec.log_ratios = true;
  EXPECT_EQ(std::get<GaussianData>(problem_of(spaced).observations).degrees, 39);
  spec.log_ratios = false;
  spec.differences = true;
  spaced.topRows(40) = rows;
  EXPECT_EQ(std::get<GaussianData>(problem_of(spaced).observations).degrees, 38);
}

TEST_F(ValueChecks, ColumnsThatAreNeverObservedTogetherAreNoted) {
  Matrix rows = normal(40, 3);
  rows.col(0).head(20).setConstant(NAN);
  rows.col(2).tail(20).setConstant(NAN);
  EXPECT_THAT(test::notes_in(problem_of(rows).findings),
              testing::Contains(AllOf(HasSubstr("1 pair"), testing::EndsWith("'x1' and 'x3'"))));
  rows(0, 0) = 1;
  rows(0, 1) = NAN;
  problem_of(rows);
  EXPECT_FALSE(has_finding("never-together"));
}

TEST_F(ValueChecks, AMissingCodeIsNamedWhereverItStands) {
  for (const double code : {9999.0, -99.0, 999.9, -9999.0, 32767.0, 1e20}) {
    for (const char* model : {"gaussian", "copula"}) {
      spec.model = model;
      Matrix rows = normal(3000, 3, 50, 10);
      rows(2500, 1) = code;
      EXPECT_THAT(doubts(rows),
                  ElementsAre(AllOf(HasSubstr("missing-code"), HasSubstr("'x2' (row 2501)"),
                                    HasSubstr(fmt::format("--na {}", code)))));
    }
  }
}

TEST_F(ValueChecks, CodesAreFoundOnScalesAndInMostOfAColumn) {
  Matrix items = normal(80, 5, 3).array().round().max(1).min(5);
  items(3, 0) = items(9, 2) = items(40, 2) = 9;
  items(5, 1) = items(6, 4) = -9;
  EXPECT_THAT(faults(items), ElementsAre(HasSubstr("--na -9,9")));
  Matrix rows = normal(80, 3, 120, 10);
  rows.col(2).head(50).setConstant(999);
  rows(7, 0) = rows(20, 0) = rows(60, 0) = 0;
  EXPECT_THAT(doubts(rows), ElementsAre(AllOf(HasSubstr("50 cells"), HasSubstr("--na 0,999"))));
}

TEST_F(ValueChecks, FarRowsAndCellsAreDoubtsUnlessTheModelAllowsForThem) {
  Matrix rows = normal(60, 4, 8);
  rows(30, 2) = 81.5;
  EXPECT_THAT(doubts(rows),
              ElementsAre(AllOf(HasSubstr("far-cell"), HasSubstr("81.5 in 'x3' (row 31)"))));
  spec.model = "student";
  EXPECT_THAT(doubts(rows), IsEmpty());
  rows.row(0) << 400.5, 410.1, 423.7, 455.2;
  EXPECT_THAT(doubts(rows), ElementsAre(AllOf(HasSubstr("far-row"), HasSubstr("row 1 lies"))));
}

TEST_F(ValueChecks, UnlabelledSummariesAreFoundByTheirArithmetic) {
  Matrix rows = normal(43, 4, 50, 10);
  const Matrix data = rows.topRows(40);
  rows.row(40) = data.colwise().mean();
  rows.row(41) = (data.rowwise() - rows.row(40)).colwise().norm() / std::sqrt(39.0);
  rows.row(42).setConstant(40);
  EXPECT_THAT(doubts((100 * rows).array().round() / 100),
              ElementsAre(HasSubstr(
                  "row 41 has the mean, row 42 has the standard deviation, row 43 has the count")));
}

TEST_F(ValueChecks, HeavyTailsAreADoubtThatAnotherModelSettles) {
  Matrix rows = normal(300, 8);
  for (auto row : rows.rowwise()) row /= normal(3, 1).norm();
  EXPECT_THAT(doubts(rows), ElementsAre(HasSubstr("heavy-tails")));
  spec.model = "student";
  EXPECT_THAT(doubts(rows), IsEmpty());
}

TEST_F(ValueChecks, TheCopulaSaysThatItAlwaysScales) {
  spec.model = "copula";
  const Matrix items = normal(80, 5, 3).array().round();
  EXPECT_THAT(doubts(items), IsEmpty());
  EXPECT_FALSE(has_finding("unused-setting"));
  spec.preparation.scale = false;
  EXPECT_THAT(doubts(items), IsEmpty());
  EXPECT_TRUE(has_finding("unused-setting"));
}

TEST_F(ValueChecks, ConstantSumsShowThroughRounding) {
  const Matrix parts = compositions(60, 12);
  EXPECT_THAT(faults((100 * parts).array().round() / 100),
              ElementsAre(AllOf(HasSubstr("sum to a constant"), HasSubstr("--clr"))));
  Matrix mistaken = parts;
  mistaken.row(7) *= 0.6;
  EXPECT_THAT(faults(mistaken), ElementsAre(HasSubstr("sum to a constant")));
  Matrix mixed = normal(60, 15, 40, 10);
  mixed.middleCols(2, 12) = (1000 * parts).array().round() / 10;
  EXPECT_THAT(faults(mixed), ElementsAre(HasSubstr("about 100, over 'x3', 'x4'")));
}

TEST_F(ValueChecks, LogRatiosOfIndependentAmountsAreIndependent) {
  Matrix amounts = normal(20'000, 5);
  amounts.col(0) *= 2;
  amounts = amounts.array().exp();
  spec.log_ratios = true;
  const Problem problem = problem_of(amounts.array().colwise() / amounts.rowwise().sum().array());
  EXPECT_EQ(std::ranges::count(findings, Finding::Level::kDoubt, &Finding::level), 0);
  const Matrix correlation = to_correlation(std::get<GaussianData>(problem.observations).scatter);
  EXPECT_LT((correlation - Matrix::Identity(5, 5)).cwiseAbs().maxCoeff(), 0.03);
  EXPECT_NEAR(problem.scale[0], 2, 0.05);
}

TEST_F(ValueChecks, AZeroIsHalfOfTheLeastPartOfItsRow) {
  spec.log_ratios = true;
  Matrix counts{{4, 0, 10}, {1, 2, 3}, {7, 1, 1}, {2, 9, 4}};
  const Vector scale = problem_of(counts).scale;
  counts(0, 1) = 2;
  EXPECT_TRUE(problem_of(counts).scale.isApprox(scale, 1e-12));
  counts(2, 1) = -1;
  EXPECT_THAT(test::refusal_of([&] { problem_of(counts); }), HasSubstr("row 3: 'x2' is -1"));
  counts(2, 1) = std::nan("");
  EXPECT_THAT(test::refusal_of([&] { problem_of(counts); }), HasSubstr("--drop-incomplete"));
  counts.row(2).setZero();
  EXPECT_THAT(test::refusal_of([&] { problem_of(counts); }), HasSubstr("every part is zero"));
}

TEST_F(ValueChecks, SerialDependenceIsToldFromSorting) {
  EXPECT_THAT(doubts(series(150, 6, 0.7)), ElementsAre(HasSubstr("serially dependent")));
  Matrix some = normal(300, 20);
  some.leftCols(3) = series(300, 3, 0.95);
  EXPECT_THAT(doubts(some), ElementsAre(HasSubstr("in 'x1', 'x2', 'x3'.")));
  EXPECT_THAT(doubts(series(2000, 6, 0.3)), ElementsAre(HasSubstr("serially dependent")));

  Matrix sorted = normal(300, 6);
  std::sort(sorted.col(0).begin(), sorted.col(0).end());
  for (int j = 1; j < 6; ++j) sorted.col(j) += 2 * sorted.col(0);
  problem_of(sorted);
  EXPECT_FALSE(has_finding("serial-dependence"));
}

TEST_F(ValueChecks, ADoubtIsSavedWithTheProblemAndStandsInTheLibrarysVerdict) {
  Matrix rows = normal(60, 3);
  rows(4, 0) = 9999;
  Problem copy;
  load(save(problem_of(rows)), copy);
  std::erase_if(copy.findings,
                [](const Finding& one) { return one.level != Finding::Level::kDoubt; });
  ASSERT_EQ(copy.findings.size(), 1);
  EXPECT_THAT(copy.findings[0].variables, ElementsAre("x1"));

  const FitResult result = fit(to_dense(rows));
  EXPECT_TRUE(result.converged && result.in_doubt);
  EXPECT_THAT(result.verdict,
              AllOf(HasSubstr("NaN in place of 9999"), testing::Not(HasSubstr("ready to use"))));
}

TEST_F(ValueChecks, TheLibraryKeepsTheMostVariableWithTheirGroups) {
  Matrix rows = normal(30, 4);
  rows.col(1) *= 5;
  rows.col(3) *= 9;
  FitOptions options;
  options.groups = {"a", "b", "c", "d"};
  options.most_variable = 2;
  options.iterations = 20;
  EXPECT_THAT(fit(to_dense(rows), options).groups, ElementsAre("b", "d"));
}

TEST_F(ValueChecks, TheLibraryTakesTransformsByTheirNames) {
  FitOptions options;
  options.chains = 1;
  options.burn_in = options.iterations = 10;
  const Matrix logs = normal(30, 7);
  Matrix ratios = logs;
  for (const int first : {0, 3})
    ratios.middleCols(first, 3).colwise() -= logs.middleCols(first, 3).rowwise().mean();
  options.named = {{"composition", "x1,x2,x3\nx4,x5,x6"}};
  const DenseMatrix by_hand = fit(to_dense(ratios), options).precision_mean;
  options.named["log"] = "true";
  EXPECT_THAT(fit(to_dense(logs.array().exp()), options).precision_mean.values,
              testing::Pointwise(testing::DoubleNear(1e-6), by_hand.values));
}

TEST(NearestCorrelation, IsThatOfHighamsExample) {
  const Matrix nearest = nearest_correlation(Matrix{{1, 1, 0}, {1, 1, 1}, {0, 1, 1}});
  EXPECT_NEAR(nearest(0, 1), 0.7607, 1e-4);
  EXPECT_NEAR(nearest(0, 2), 0.1573, 1e-4);
  EXPECT_TRUE(is_positive_definite(nearest));
  const Matrix valid{{1, 0.3}, {0.3, 1}};
  EXPECT_TRUE(nearest_correlation(valid).isApprox(valid, 1e-14));
}

}  // namespace
}  // namespace blockggm
