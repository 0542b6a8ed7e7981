#include <fmt/format.h>

#include <set>

#include "tests/program/jobs/job_case.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;

class Comparing : public JobCase {
 protected:
  /// Fits 400 rows of u, v, <w> and z, whose only edge joins u and z, with the columns in `order`.
  void fit(const std::string& name, double partial, const std::vector<int>& order,
           const std::string& options = "") {
    Matrix precision = Matrix::Identity(4, 4);
    precision(0, 3) = precision(3, 0) = -partial;
    Rng rng = Rng(1).stream(static_cast<std::uint64_t>(100 * partial));
    const Matrix rows = gaussian_rows(precision, 400, rng);
    const std::array names{"u", "v", "<w>", "z"};
    std::string table;
    for (int i = -1; i < rows.rows(); ++i) {
      for (const int j : order)
        table += (i < 0 ? names.at(j) : fmt::format("{}", rows(i, j))) + ",";
      table.back() = '\n';
    }
    folder.write(name + ".csv", table);
    run(fmt::format("fit {0}.csv -o {0}.h5 --force --threads 1 {1}", name, options));
  }
};

TEST_F(Comparing, FindsTheSameDifferenceInAnyColumnOrder) {
  folder.write("groups.csv", "variable,group\nu,one\nv,one\n<w>,two\nz,two\n");
  const std::string options = "--groups groups.csv --block-prior sparse";
  fit("a", 0, {0, 1, 2, 3}, options);
  for (const std::vector<int>& order : {std::vector{0, 1, 2, 3}, {3, 0, 2, 1}}) {
    fit("b", 0.5, order, options);
    const std::string printed = run("compare a.h5 b.h5 -o c.h5 --force").out;
    EXPECT_THAT(printed, HasSubstr("differ in 1 of 6 partial correlations, 1 of 3"));
    EXPECT_THAT(printed, HasSubstr("both fits have converged"));
    EXPECT_EQ(run("summary c.h5").out, printed);
    const auto at = [&](const std::string& name) { return numbers("c.h5", "summary/" + name)[3]; };
    EXPECT_NEAR(at("partial_correlation_difference"), 0.5, 3.5 * 0.75 / std::sqrt(400));
    EXPECT_LT(at("partial_correlation_difference_lower"), at("partial_correlation_difference"));
    EXPECT_GT(at("partial_correlation_difference_upper"), at("partial_correlation_difference"));
    EXPECT_GT(at("edge_only_b"), 0.9);
    EXPECT_EQ(numbers("c.h5", "summary/strength_differs"), (std::vector{1.0, 0.0, 0.0, 1.0}));
    EXPECT_GT(numbers("c.h5", "summary/block_probability_b")[1], 0.99);
  }
  EXPECT_THAT(run("summary c.h5 --edges").out, HasSubstr("only_b\nu,z,one,two,1,"));
  EXPECT_THAT(run("summary c.h5 --blocks").out, HasSubstr("information_upper\none,two,1,"));
  run("report c.h5 -o c.html");
  EXPECT_THAT(file_content(path("c.html")), HasSubstr("The pairs that differ"));
  EXPECT_THAT(file_content(path("c.html")), testing::Not(HasSubstr("<w>")));
  expect_refusal("summary c.h5 --median", "not a fit");
  expect_refusal("summary c.h5 --graphml", "not one fit");
  expect_refusal("compare a.h5 c.h5 -o d.h5", "c.h5 is not the result of one fit");
}

TEST_F(Comparing, RefusesWhatItCannotCompareAndSparesItsInputs) {
  const std::string brief = "--iterations 12 --burn-in 2 ";
  fit("a", 0, {0, 1, 2, 3}, brief);
  fit("b", 0.5, {0, 1, 3}, brief);
  expect_refusal("compare a.h5 b.h5 -o c.h5", "only a.h5 has '<w>'");
  fit("b", 0.5, {0, 1, 2, 3}, brief + "--model student");
  expect_refusal("compare a.h5 b.h5 -o c.h5", "model (gaussian, then student)");
  fit("b", 0.5, {0, 1, 2, 3}, brief + "--max-draws 0");
  expect_refusal("compare a.h5 b.h5 -o c.h5", "b.h5 has no stored draws");
  expect_refusal("compare a.h5 a.csv -o c.h5", "a.csv is not a blockggm result");
  EXPECT_FALSE(exists(path("c.h5")));

  fit("b", 0.5, {0, 1, 2, 3}, brief + "--shape 5");
  const std::string printed = run("compare a.h5 b.h5 -o c.h5").out;
  EXPECT_THAT(printed, HasSubstr("Doubt: a.h5 has not converged"));
  EXPECT_THAT(printed, HasSubstr("shape (3, then 5)"));
  expect_refusal("compare a.h5 b.h5 -o c.h5", "--force");
  std::filesystem::copy(path("b.h5"), path("d.h5.tmp"));
  expect_refusal("compare a.h5 b.h5 -o ./b.h5 --force", "b.h5 is an input");
  expect_refusal("compare a.h5 d.h5.tmp -o d.h5", "d.h5.tmp is an input");
}

TEST_F(Comparing, OpensTheFitsOfEveryFormat) {
  const std::set<std::string> others{"study.h5", "draws.h5", "assessment.h5", "comparison.h5"};
  int compared = 0;
  for (const char* format : {"format-1", "format-2", "format-3"}) {
    for (const auto& file : std::filesystem::directory_iterator(fixture(format))) {
      const std::string name = file.path().filename();
      if (!name.ends_with(".h5") || others.contains(name)) continue;
      SCOPED_TRACE(file.path());
      copy(file, path("old.h5"), std::filesystem::copy_options::overwrite_existing);
      const std::string printed = run("compare old.h5 old.h5 -o c.h5 --force").out;
      EXPECT_THAT(printed, HasSubstr("fits of the same data"));
      EXPECT_EQ(printed.find("is in doubt") != std::string::npos, name == "doubt.h5");
      EXPECT_THAT(numbers("c.h5", "summary/partial_correlation_difference"), testing::Each(0));
      ++compared;
    }
  }
  EXPECT_GE(compared, 16);
}

}  // namespace
}  // namespace blockggm::test
