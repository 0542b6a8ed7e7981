// Each transform against the same table, transformed by hand.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "core/base/random.hpp"
#include "core/request/pose.hpp"
#include "core/table/names.hpp"
#include "drivers/cli/command_line.hpp"
#include "drivers/input/file_table.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Transforms : public testing::Test {
 protected:
  Problem read(const std::string& content, const std::string& flags = "") {
    CommandLine line("fit", use::kFit, test::words("data.csv -o out.h5 --no-scale " + flags));
    findings = {};
    FileTable table(folder.write("data.csv", content), line, findings);
    auto [spec, data] = pose(line, table, findings);
    return prepare(spec.problem, std::move(data), findings);
  }
  std::string refusal(const std::string& content, const std::string& flags) {
    return test::refusal_of([&] { read(content, flags); });
  }
  Matrix scatter(const std::string& content, const std::string& flags = "") {
    return std::get<GaussianData>(read(content, flags).observations).scatter;
  }
  void expect_same(const std::string& content, const std::string& flags, const std::string& by_hand,
                   const std::string& its_flags = "") {
    const Matrix found = scatter(content, flags);
    const Matrix expected = scatter(by_hand, its_flags);
    EXPECT_TRUE(found.size() == expected.size() && found.isApprox(expected, 1e-10)) << flags << '\n'
                                                                                    << found;
  }
  bool has_found(const std::string& code) const {
    return std::ranges::count(findings, code, &Finding::code) > 0;
  }

  static std::string csv(const Matrix& cells, const std::string& header = "a1,a2,a3,b1,b2,b3,z") {
    std::string text = header + '\n';
    for (const auto& row : cells.rowwise())
      text += fmt::format("{}\n", fmt::join(row.begin(), row.end(), ","));
    return text;
  }
  static Matrix normal(int rows, int columns) {
    Matrix cells(rows, columns);
    Rng(11).fill_normal(cells.data(), cells.size());
    return cells;
  }

  test::ScratchFolder folder;
  Findings findings;
  const Matrix logs = normal(40, 7);
  const Matrix amounts = logs.array().exp();
};

TEST_F(Transforms, LogsComeBeforeDifferences) {
  const Matrix steps = logs.bottomRows(39) - logs.topRows(39);
  expect_same(csv(amounts), "--log", csv(logs));
  expect_same(csv(logs), "--difference", csv(steps));
  expect_same(csv(amounts), "--difference --log", csv(steps));
  expect_same(csv(amounts), "--clr --difference", csv(steps.array().exp()), "--clr");
  EXPECT_THAT(refusal("a,b\n1,2\n3,0\n2,5\n", "--log"),
              AllOf(HasSubstr("line 3: 'b' is 0"), HasSubstr("--na 0")));
  EXPECT_THAT(refusal(csv(amounts), "--log --clr"), HasSubstr("takes logs itself"));
  EXPECT_THAT(refusal("2,1\n1,2\n", "--covariance --n 9 --log"), HasSubstr("--log needs rows"));
}

TEST_F(Transforms, ADifferenceHasItsLaterRowsCovariatesAndSpansNoGap) {
  Matrix gappy = logs;
  gappy(10, 6) = gappy(20, 0) = NAN;
  Matrix steps = gappy.bottomRows(39) - gappy.topRows(39);
  steps.col(6) = gappy.col(6).tail(39);
  steps(10, 0) = NAN;
  const std::string flags = "--covariates z --drop-incomplete";
  expect_same(csv(gappy), flags + " --difference", csv(steps), flags);
}

TEST_F(Transforms, EachCompositionHasItsOwnTotal) {
  const std::string flags = "--composition a* --composition b1,b2,b3";
  Matrix rescaled = amounts;
  rescaled.leftCols(3).array().colwise() *= amounts.col(6).array();
  rescaled.middleCols(3, 3).array().colwise() /= amounts.col(0).array();
  expect_same(csv(rescaled), flags, csv(amounts), flags);

  const Matrix both = scatter(csv(amounts), flags + " --log");
  EXPECT_TRUE(both.topLeftCorner(3, 3).isApprox(scatter(csv(amounts), "--select a* --clr")));
  EXPECT_TRUE(both.block(3, 3, 3, 3).isApprox(scatter(csv(amounts), "--select b* --clr")));
  const Matrix plain = scatter(csv(logs));
  EXPECT_NEAR(both(6, 6), plain(6, 6), 1e-9);
  // What a ratio of two parts shares with anything else does not depend on the level.
  EXPECT_NEAR(both(0, 6) - both(1, 6), plain(0, 6) - plain(1, 6), 1e-9);

  EXPECT_THAT(refusal(csv(amounts), "--composition a* --composition *1,z"),
              HasSubstr("'a1' is in two"));
  EXPECT_THAT(refusal(csv(amounts), "--composition *1"), HasSubstr("three or more"));
  EXPECT_THAT(refusal(csv(amounts), "--composition c*"), HasSubstr("'c*' fits none"));
}

TEST_F(Transforms, IndependentAmountsStayIndependentBesideAMeasurement) {
  constexpr int kRows = 4000;
  Matrix cells = normal(kRows, 7);
  cells.col(0) *= 1.5;
  cells.leftCols(6) = cells.leftCols(6).array().exp();
  const Matrix found = scatter(csv(cells), "--composition a* --composition b*");
  const Vector inverse_size = found.diagonal().cwiseSqrt().cwiseInverse();
  const Matrix correlation = inverse_size.asDiagonal() * found * inverse_size.asDiagonal();
  EXPECT_LT((correlation - Matrix::Identity(7, 7)).cwiseAbs().maxCoeff(), 4 / std::sqrt(kRows));
}

TEST_F(Transforms, LogRatiosThatAreGivenCountAsTheirAmountsDo) {
  Matrix ratios = logs.colwise() - logs.rowwise().mean();
  expect_same(csv(ratios), "--clr", csv(amounts), "--clr");
  ratios(5, 0) += 1;
  EXPECT_THAT(refusal(csv(ratios), "--clr"), HasSubstr("line 7: the parts sum to 1"));
}

TEST_F(Transforms, ProportionsSideBySideAreNotTakenForOneComposition) {
  Matrix shares = amounts.leftCols(6);
  for (const int first : {0, 3})
    shares.middleCols(first, 3).array().colwise() /=
        amounts.middleCols(first, 3).rowwise().sum().array();
  read(csv(shares, "a1,a2,a3,b1,b2,b3"));
  const auto sum = std::ranges::find(findings, "constant-sum", &Finding::code);
  ASSERT_NE(sum, findings.end());
  EXPECT_THAT(sum->remedy, HasSubstr("composition"));
  read(csv(amounts.leftCols(6), "a1,a2,a3,b1,b2,b3"), "--clr");
  EXPECT_FALSE(has_found("separate-totals"));
  read(csv((100 * amounts).array().round()));
  EXPECT_FALSE(has_found("varying-totals"));
}

TEST(Patterns, AStarStandsForAnyLetters) {
  for (const char* pattern : {"*", "ab*", "*ab", "a*b", "*b*b", "ab*ab", "**c*", "abcab*"})
    EXPECT_TRUE(fits_pattern("abcab", pattern)) << pattern;
  for (const char* pattern : {"abcab", "A*", "*a", "abc*cab", "*c*c*", "b*"})
    EXPECT_FALSE(fits_pattern("abcab", pattern)) << pattern;
}

TEST_F(Transforms, PatternsChooseVariablesOnEitherAxis) {
  EXPECT_THAT(read(csv(logs), "--select z,*1,a* --drop *3").variables,
              ElementsAre("z", "a1", "b1", "a2"));
  EXPECT_THAT(read("sample_id,s1,s*\n4,1,2\n9,2,1\n7,5,5\n", "--select s**").variables,
              ElementsAre("s1", "s*"));
  EXPECT_THAT(read("s1,s2,s*\n4,1,2\n9,2,1\n7,5,5\n", "--drop s*").variables,
              ElementsAre("s1", "s2"));
  const std::string turned = "gene,s1,s2,s3,qc1\ng1,1,2,4,0\nh1,3,1,2,0\ng2,2,2,7,0\n";
  expect_same(turned, "--transpose --select g* --drop qc*", "g1,g2\n1,2\n2,2\n4,7\n");
  EXPECT_THAT(refusal(turned, "--transpose --drop k*"), HasSubstr("no row or column 'k*'"));
}

TEST_F(Transforms, LevelsCountInTheirOrder) {
  const std::string coded = "a,b,n\n1,2,0\n3,2,1\n2,1,4\n3,3,0\n";
  expect_same("a,b,n\nnone,Some,0\nLots,Some,1\nSome,None,4\nLots,Lots,0\n",
              "--levels None,Some,Lots", coded);
  expect_same("a,b,n\n0,1-2,0\n3+,1-2,1\n1-2,0,4\n3+,3+,0\n", "--levels 0,1-2,3+", coded);
  const std::string numbered =
      "1 - Are you calm?,2 - And rested?,n\n1 - No,2 - Quite,0\n3 - Very,2,1\n2 - Quite,1 - "
      "No,4\n3 - Very,3 = Much,0\n";
  expect_same(numbered, "", coded);
  expect_same(numbered + "9 - Refused,1 - No,2\n", "--skip-lines 6", coded);
  EXPECT_THAT(refusal(numbered + "9 - Refused,1 - No,2\n", ""), HasSubstr("--na"));
  EXPECT_THAT(refusal("a,b\nlow,1\nhigh,2\nhihg,4\nlow,3\n", "--levels low,high"),
              HasSubstr("line 4, column 'a': 'hihg' is none of the levels"));
  EXPECT_THAT(refusal(coded, "--levels low,Low"), HasSubstr("listed twice"));
}

TEST_F(Transforms, ALongTablesDatesAreOrderedWhicheverWayTheyAreWritten) {
  for (const char* form : {"2020-{0:02}-{1:02}", "{0:02}/{1:02}/2020", "{1}.{0}.2020"}) {
    std::string table = "date,item,value\n";
    for (int k = 0; k < 120; ++k) {
      const int i = 7 * k % 40;
      table += fmt::format(fmt::runtime(form), 1 + i / 20, 1 + i % 20) +
               fmt::format(",{},{}\n", std::array{"a", "b", "c"}.at(k / 40), logs(i, k / 40));
    }
    expect_same(table, "--long date,item,value --difference", csv(logs.leftCols(3), "a,b,c"),
                "--difference");
  }
}

TEST_F(Transforms, AdjustingForSmallLevelsInOrderIsNoSerialDependence) {
  for (const int size : {2, 3}) {
    Matrix rows = normal(600, 5);
    for (int i = 0; i < rows.rows(); ++i) rows(i, 4) = i - i % size;
    read(csv(rows, "a,b,c,d,family"), "--covariates family --categorical family");
    EXPECT_FALSE(has_found("serial-dependence")) << size;
  }
}

TEST_F(Transforms, AHeaderInAnotherOrderIsNotTakenForMissingValues) {
  const std::string table = csv(logs.leftCols(3), "a,b,c") + csv(logs.rightCols(3), "c,b,a");
  EXPECT_THAT(refusal(table, ""), AllOf(HasSubstr("line 42"), HasSubstr("another table")));
}

TEST_F(Transforms, ALongTableIsItsWideOne) {
  std::string rows;
  for (const int j : {0, 1, 2}) {
    for (int i = 39; i >= 0; --i) {
      if (i != 7 || j != 1)
        rows += fmt::format("{},{},{},{}\n", std::array{"Total", "007", "c"}.at(j), i + 1,
                            logs(i, 6), logs(i, j));
    }
  }
  const std::string table = "item,day,z,value\n" + rows;
  Matrix wide = logs(Eigen::all, std::vector{0, 1, 2, 6});
  wide(7, 1) = NAN;
  const std::string by_hand = csv(wide, "Total,007,c,z");
  const std::string flags = "--long day,item,value --drop-incomplete ";
  EXPECT_THAT(read(table, flags).variables, ElementsAre("Total", "007", "c"));
  expect_same(table, flags + "--covariates z --difference", by_hand,
              "--drop-incomplete --covariates z --difference");
  expect_same(table, flags + "--drop 0*", by_hand, "--select Total,c");
  EXPECT_THAT(refusal(table + "c,3,0,1\n", flags),
              HasSubstr("line 121: '3' has a second value of 'c'"));
  EXPECT_THAT(refusal(table + "007,8,0,1\n", flags + "--covariates z"),
              HasSubstr("several values for '8'"));
  EXPECT_THAT(refusal(table + ",8,0,1\n", flags), HasSubstr("line 121"));
  EXPECT_THAT(refusal(table, "--long day,item,worth"),
              AllOf(HasSubstr("'worth'"), HasSubstr("--long")));
}

TEST_F(Transforms, RareVariablesAreLeftOutBeforeTheMostVariableAreChosen) {
  const std::string table = "a,b,c,d,e,z\n1,0,0,5,2,0\n2,0,0,1,9,0\n4,0,90,0,1,1\n3,0,0,2,4,0\n";
  const std::string turned =
      "taxon,s1,s2,s3,s4\na,1,2,4,3\nb,0,0,0,0\nc,0,0,90,0\nd,5,1,0,2\ne,2,9,1,4\n";
  EXPECT_THAT(refusal(table, "--clr"), HasSubstr("--min-prevalence"));
  EXPECT_THAT(read(table, "--min-prevalence 0").variables, ElementsAre("a", "c", "d", "e", "z"));
  EXPECT_THAT(read(table, "--min-prevalence 0.75 --composition a,b,c,d,e").variables,
              ElementsAre("a", "d", "e", "z"));
  EXPECT_THAT(read(table, "--min-prevalence 0.5 --most-variable 2").variables,
              ElementsAre("d", "e"));
  EXPECT_THAT(read(turned, "--transpose --min-prevalence 0.5 --most-variable 2").variables,
              ElementsAre("d", "e"));
}

TEST_F(Transforms, TheMostVariableAreSoAsTheyAreFitted) {
  const std::string table = "a,b,c,d\n1000,1,0.1,10\n1100,9,0.2,30\n1200,2,0.8,10\n1300,8,3.2,31\n";
  const std::string turned =
      "gene,s1,s2,s3,s4\na,1000,1100,1200,1300\nb,1,9,2,8\nc,0.1,0.2,0.8,3.2\nd,10,30,10,31\n";
  for (const auto& [content, flags] : {std::pair(table, std::string("--most-variable 2")),
                                       {turned, "--most-variable 2 --transpose"}}) {
    EXPECT_THAT(read(content, flags).variables, ElementsAre("a", "d"));
    EXPECT_THAT(read(content, flags + " --log").variables, ElementsAre("b", "c"));
    EXPECT_THAT(read(content, flags + " --difference").variables, ElementsAre("b", "d"));
  }
}

TEST_F(Transforms, ARankKeepsItsTaxaAndWhatIsNoTaxon) {
  for (const char* sign : {"|", ";", "."}) {
    const std::string header =
        fmt::format("p__A,p__A{0}g__B,p__A{0}g__C,p__A{0}g__C{0}s__d,p__E,p__E{0}g__F,pH", sign);
    const std::string table = csv(amounts, header);
    EXPECT_THAT(read(table, "--delimiter comma --rank p").variables,
                ElementsAre("p__A", "p__E", "pH"));
    EXPECT_EQ(read(table, "--delimiter comma --rank genus").variables.size(), 4);
    EXPECT_FALSE(has_found("nested-taxa"));
    read(table, "--delimiter comma");
    EXPECT_TRUE(has_found("nested-taxa"));
    EXPECT_THAT(refusal(table, "--delimiter comma --rank family"),
                HasSubstr("it has genus, phylum, species"));
  }
  EXPECT_THAT(refusal("g__A,g__B|s__c,g__D\n1,2,3\n3,1,1\n", "--rank genus"),
              HasSubstr("no total for its genus, 'g__B'"));
}

}  // namespace
}  // namespace blockggm
