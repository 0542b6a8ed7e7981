#include <gmock/gmock.h>

#include <numeric>

#include "io/hdf5/labelled.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::HasSubstr;

class FactorCommands : public testing::Test {
 protected:
  FactorCommands() {
    run("simulate --p 12 --group-size 2 --n 300 --theta 0.1 --shape 30 --factors 2 --factor-share "
        "0.7 -o made");
  }

  test::Outcome run(const std::string& arguments, int status = 0) {
    test::Outcome outcome = test::run_program(folder_, arguments);
    EXPECT_EQ(outcome.status, status) << arguments << outcome;
    return outcome;
  }
  test::Outcome fit(const std::string& arguments, int status = 0) {
    return run("fit " + arguments + " --chains 2 --burn-in 200 --iterations 300 --force -o fit.h5",
               status);
  }
  LabelledArray stored(const std::string& name) {
    return hdf5::read_labelled(hdf5::File::open(folder_.path() / "fit.h5").group("summary"), name);
  }

  test::ScratchFolder folder_;
};

TEST_F(FactorCommands, TheAdviceOfAPlainFitFindsThePlantedOnes) {
  EXPECT_THAT(fit("made/01.data.csv").err, HasSubstr("--factors auto"));
  const std::string summary = fit("made/01.data.csv --factors auto").out;
  EXPECT_THAT(summary, HasSubstr("The graph is conditional on"));
  EXPECT_THAT(summary, HasSubstr("[hidden-factors]"));
  EXPECT_THAT(summary, testing::Not(HasSubstr("[common-causes]")));
  EXPECT_GT(stored("factor_count_probability").values.at(2), 0.5);
  const std::vector<double> loadings = stored("factor_loading").values;
  const std::vector<double> shares = stored("common_share").values;
  ASSERT_EQ(loadings.size(), 24U);
  // What the two axes leave is the posterior's spread, and any weak third factor.
  EXPECT_NEAR(std::inner_product(loadings.begin(), loadings.end(), loadings.begin(), 0.0) /
                  std::reduce(shares.begin(), shares.end()),
              1, 0.05);
  run("report fit.h5 -o fit.html");
  EXPECT_THAT(test::file_content(folder_.path() / "fit.html"), HasSubstr("Hidden factors"));
}

TEST_F(FactorCommands, TakeAMatrixAndEveryGraphPrior) {
  for (const std::string prior :
       {"--group-size 2", "--group-size 2 --block-prior sparse", "--learn-groups free"}) {
    EXPECT_THAT(fit("made/01.scatter.csv --scatter --n 300 --factors 2 " + prior).out,
                HasSubstr("conditional on 2 hidden factors"));
    EXPECT_EQ(stored("covariance_mean").values.size(), 144U);
  }
}

TEST_F(FactorCommands, AreRefusedWhereTheyMakeNoSense) {
  EXPECT_THAT(fit("made/01.data.csv --factors 12", 2).err,
              HasSubstr("12 variables cannot have 12"));
  EXPECT_THAT(fit("made/01.data.csv --factors some", 2).err, HasSubstr("a whole number, or auto"));
  fit("made/01.data.csv --factors 2");
  EXPECT_THAT(run("fit made/01.data.csv --factors 3 --chains 2 --burn-in 200 --iterations 400 "
                  "--resume -o fit.h5",
                  2)
                  .err,
              HasSubstr("--factors"));
}

}  // namespace
}  // namespace blockggm
