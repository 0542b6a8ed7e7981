#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "core/request/pose.hpp"
#include "drivers/cli/command_line.hpp"
#include "drivers/input/file_table.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/files.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class InputTest : public testing::Test {
 protected:
  Problem read(const std::string& content, const std::string& flags = "") {
    CommandLine line("fit", use::kFit, test::words("data.csv -o out.h5 " + flags));
    findings = {};
    FileTable table(folder.write("data.csv", content), line, findings);
    auto [spec, data] = pose(line, table, findings);
    return prepare(spec.problem, std::move(data), findings);
  }
  Problem read(const Matrix& values, const std::string& flags = "") {
    std::string text;
    for (int i = 0; i < values.rows(); ++i) {
      for (int j = 0; j < values.cols(); ++j) {
        text += fmt::format("{}{}", values(i, j), j + 1 < values.cols() ? ',' : '\n');
      }
    }
    return read(text, flags);
  }
  template <class Content>
  std::string refusal(const Content& content, const std::string& flags = "") {
    return test::refusal_of([&] { read(content, flags); });
  }
  std::string file(const std::string& content) { return folder.write("other.csv", content); }

  static Matrix normal_rows(int n, int p) {
    Matrix rows(n, p);
    Rng(7).fill_normal(rows.data(), rows.size());
    return rows;
  }
  static GaussianData gaussian(const Problem& problem) {
    return std::get<GaussianData>(problem.observations);
  }

  test::ScratchFolder folder;
  Findings findings;
  const Matrix rows = normal_rows(700, 4);
  const Matrix centred = rows.rowwise() - rows.colwise().mean();
  const Matrix scatter = centred.transpose().lazyProduct(centred);
};

TEST_F(InputTest, CentresAndScalesByDefault) {
  const Problem problem = read(rows, "--group-size 2");
  const Vector deviations = (scatter.diagonal() / 699).cwiseSqrt();
  EXPECT_EQ(gaussian(problem).degrees, 699);
  EXPECT_TRUE(problem.scale.isApprox(deviations, 1e-13));
  EXPECT_TRUE((deviations.asDiagonal() * gaussian(problem).scatter * deviations.asDiagonal())
                  .isApprox(scatter, 1e-13));
  EXPECT_THAT(test::notes_in(findings), AllOf(Contains(HasSubstr("n = 700, p = 4")),
                                              Contains(HasSubstr("2 groups, 3 possible blocks"))));
  EXPECT_THAT(test::warnings_in(findings), IsEmpty());

  const GaussianData raw = gaussian(read(rows, "--no-center --no-scale"));
  EXPECT_EQ(raw.degrees, 700);
  EXPECT_TRUE(raw.scatter.isApprox(rows.transpose().lazyProduct(rows), 1e-13));
}

TEST_F(InputTest, UnitsAndOriginsChangeNothing) {
  Matrix changed = rows;
  changed.col(0) *= 1e8;
  changed.col(1) *= 1e-8;
  const Matrix expected = gaussian(read(rows)).scatter;
  EXPECT_TRUE(gaussian(read(changed)).scatter.isApprox(expected, 1e-13));
  changed.col(2).array() += 1e9;  // Keeps seven digits, where Σy² − nȳ² would keep none.
  EXPECT_TRUE(gaussian(read(changed)).scatter.isApprox(expected, 1e-7));
}

TEST_F(InputTest, EachFormOfMatrixGivesTheProblemOfTheRows) {
  const Problem from_rows = read(rows);
  const Matrix correlation = gaussian(from_rows).scatter / 699;
  const std::vector<std::pair<Matrix, std::string>> forms{{scatter, "--scatter --n 699"},
                                                          {scatter / 699, "--covariance --n 700"},
                                                          {correlation, "--correlation --n 700"}};
  for (const auto& [matrix, flags] : forms) {
    const GaussianData data = gaussian(read(matrix, flags));
    EXPECT_EQ(data.degrees, 699) << flags;
    EXPECT_TRUE(data.scatter.isApprox(gaussian(from_rows).scatter, 1e-13)) << flags;
    EXPECT_THAT(test::warnings_in(findings), IsEmpty()) << flags;
  }
  EXPECT_EQ(gaussian(read(scatter, "--scatter --n 699 --no-scale --select x4,x2")).scatter(0, 1),
            scatter(3, 1));
}

TEST_F(InputTest, AZeroMatrixWithNoObservationsIsThePrior) {
  const Problem problem = read(Matrix::Zero(3, 3), "--scatter --n 0");
  EXPECT_EQ(gaussian(problem).degrees, 0);
  EXPECT_TRUE(gaussian(problem).scatter.isZero(0));
  EXPECT_TRUE(problem.scale.isOnes(0));
  EXPECT_THAT(test::warnings_in(findings), IsEmpty());
}

TEST_F(InputTest, FewerRowsThanColumnsAreNoFault) {
  const Matrix wide = normal_rows(5, 11);
  EXPECT_EQ(gaussian(read(wide)).degrees, 4);
  EXPECT_THAT(test::warnings_in(findings), IsEmpty());
  read(Matrix(wide.transpose().lazyProduct(wide)), "--scatter --n 5");
  EXPECT_THAT(test::warnings_in(findings), IsEmpty());
}

TEST_F(InputTest, WarnsOfWhatMayBeAMistake) {
  const auto warnings = [&](const Matrix& values, const std::string& flags) {
    read(values, flags);
    return test::warnings_in(findings);
  };
  Matrix dependent = normal_rows(50, 6);
  dependent.col(2) = dependent.col(0);
  dependent.col(5) = dependent.col(1) - 3 * dependent.col(4);
  EXPECT_THAT(warnings(dependent, ""),
              ElementsAre(AllOf(HasSubstr("'x3' is a duplicate"), HasSubstr("'x1'")),
                          HasSubstr("'x6' is exactly collinear with 'x2', 'x5',")));
  EXPECT_THAT(warnings(scatter, ""), Contains(HasSubstr("square and symmetric")));
  EXPECT_THAT(warnings(scatter / 699, "--scatter --n 699"), ElementsAre(HasSubstr("--covariance")));
  EXPECT_THAT(warnings(Matrix::Identity(3, 3), "--scatter --n 9"),
              ElementsAre(HasSubstr("--correlation")));
  EXPECT_THAT(warnings(scatter, "--scatter --n 2"), ElementsAre(HasSubstr("higher rank")));
  EXPECT_THAT(warnings(rows * 1e-3, "--no-scale"), ElementsAre(HasSubstr("D swamps")));
  EXPECT_THAT(warnings(rows * 1e-3, "--no-scale --inverse-scale 1e-6"), IsEmpty());
  EXPECT_THAT(warnings(rows * 1e3, "--no-scale"), ElementsAre(HasSubstr("sparser")));
  EXPECT_THAT(warnings(rows.array().round(), ""), ElementsAre(HasSubstr("--model copula")));
  EXPECT_THAT(warnings(rows.array().round(), "--model copula"), IsEmpty());
}

TEST_F(InputTest, CountsMissingCellsAndKeepsOnlyTheirRows) {
  const std::string content = "a,b,c\n1,2,4\n,3,1\n4,-9,NA\n2,5,3\nNaN,1,2\n7,1,1\n";
  const auto data = std::get<IncompleteData>(read(content, "--na -9").observations);
  EXPECT_EQ(data.complete_count, 3);
  EXPECT_EQ(data.rows.rows(), 3);
  EXPECT_THAT(test::notes_in(findings), Contains("4 missing cells: 2 in 'a', 1 in 'b', 1 in 'c'"));
  EXPECT_EQ(gaussian(read(content, "--drop-incomplete")).degrees, 2);
  EXPECT_THAT(test::notes_in(findings), Contains("dropped 3 incomplete rows of 6"));
  EXPECT_EQ(std::get<CopulaData>(read(content, "--model copula").observations).rows(), 6);
}

TEST_F(InputTest, ReadsGroupsAndPriorsByName) {
  const std::string content = "a,b,c\n1,2,4\n2,5,3\n7,1,1\n";
  const Partition partition = read(content, "--groups " + file("c,u\nb,v\na,u\n")).partition;
  EXPECT_THAT(partition.members(0), ElementsAre(0, 2));
  const Problem problem = read(
      content, "--group-sizes 2,1 --shape 4 --theta-file " + file(",g2,g1\ng2,0,0.2\ng1,0.2,1\n"));
  EXPECT_EQ(problem.graph_prior.inclusion(problem.partition.block_between(0, 0)), 1);
  EXPECT_EQ(problem.graph_prior.inclusion(problem.partition.block_between(0, 1)), 0.2);
  EXPECT_EQ(problem.shape, 4);
  EXPECT_EQ(read(content, "--theta-beta 1,3").graph_prior.inclusion(0), 0.25);
  EXPECT_EQ(read(content, "--inverse-scale " + file("c,b,a\n3,1,0\n1,2,0\n0,0,1\n")).inverse_scale,
            (Matrix{{1, 0, 0}, {0, 2, 1}, {0, 1, 3}}));
}

TEST_F(InputTest, RefusesWithTheCause) {
  const std::string good = "a,b\n1,2\n3,5\n2,2\n";
  const std::vector<std::array<std::string, 3>> cases{
      {"a,b\n1,2\n3,2\n", "", "column 'b' is constant"},
      {"a,b\n1,0.3\n3,0.30000000000000004\n", "", "column 'b' is constant"},
      {"a,b,c\n1,,2\n3,,1\n", "", "column 'b' is empty"},
      {"a,b\n1,2\n", "", "at least 2"},
      {"a,b\n1,\n,3\n2,2\n", "--drop-incomplete", "1 complete row"},
      {"a\n1\n3\n", "", "two or more"},
      {"a,b\n1e200,2\n3,5\n", "", "column 'a' is too large"},
      {"a,b\n1e200,2\n3,5\n1,\n", "", "column 'a' is too large"},
      {"a,b\n1e-200,2\n3e-200,5\n", "", "column 'a' is too large or too small"},
      {"2,1\n0,2\n", "--scatter --n 5", "not symmetric"},
      {"1,2\n2,1\n", "--scatter --n 5", "'x1' and 'x2' a correlation of 2"},
      {"1,.9,-.9\n.9,1,.9\n-.9,.9,1\n", "--correlation --n 9", "not positive semi-definite"},
      {"-1,0\n0,1\n", "--scatter --n 5", "negative variance"},
      {"2,1\n1,2\n", "--scatter --n 0", "must be zero"},
      {"2,1\n1,2\n", "--correlation --n 5", "no correlation matrix"},
      {"2,1\n1,2\n", "--scatter", "--scatter goes with --n"},
      {"2,1\n1,2\n", "--scatter --n 5 --model copula", "copula model needs rows"},
      {good, "--scatter --n 5", "square"},
      {good, "--n 5", "--n goes with"},
      {good, "--group-size 3", "does not divide"},
      {good, "--group-sizes 1,2", "cover 3 variables, but there are 2"},
      {good, "--group-sizes 2,0", "--group-sizes must be a whole number from 1"},
      {good, "--theta 1.5", "from 0 to 1"},
      {good, "--theta 0.5 --theta-beta 1,1", "cannot be given together"},
      {good, "--shape 2", "--shape must be a number above 2"},
      {good, "--inverse-scale 0", "--inverse-scale must be a number above 0"},
      {good, "--inverse-scale " + file("1,2\n2,1\n"), "D is not positive definite"},
      {good, "--delimiter colon", "--delimiter must be comma"},
      {good, "--encoding klingon", "not known"},
  };
  for (const auto& [content, flags, cause] : cases) {
    EXPECT_THAT(refusal(content, flags), HasSubstr(cause)) << content << flags;
  }
  EXPECT_THAT(refusal(normal_rows(2, kMaxVariables + 1)), HasSubstr("the limit is 5000"));
}

}  // namespace
}  // namespace blockggm
