// Covariates through the whole program.

#include <fmt/format.h>

#include "core/base/random.hpp"
#include "tests/program/jobs/job_case.hpp"

namespace blockggm::test {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string kAdjusting = " --burn-in 20 --iterations 50 --chains 2 --force ";

/// all.csv has the variables a, b and c beside the covariates, and data.csv and turned.csv have
/// them alone. people.csv has the covariates in the reverse order, and one more person.
class Adjusting : public JobCase {
 protected:
  Adjusting() {
    Rng rng(87);
    std::string all = "id,a,age,b,site,c,batch,months,gappy,lone,same,typo\n";
    std::string data = "id,a,b,c\n";
    std::array<std::string, 4> turned{"gene", "a", "b", "c"};
    std::string people = "31,east,nobody\n";
    for (int i = 0; i < 90; ++i) {
      const int age = 20 + rng.below(50);
      const int batch = i / 30;
      const char* site = std::array{"north", "east", "west"}.at(batch);
      const std::array cells{fmt::format("p{}", i), fmt::format("{}", rng.normal() + 5 * batch),
                             fmt::format("{}", rng.normal() + 5 * batch),
                             fmt::format("{}", rng.normal() + age / 10.0)};
      all +=
          fmt::format("{},{},{},{},{},{},{},{},{},{},1,{}\n", cells[0], cells[1], age, cells[2],
                      site, cells[3], batch + 1, 12 * age + 6, i == 4 ? "NA" : std::to_string(age),
                      i == 7 ? "moon" : site, i == 9 ? "4o" : std::to_string(age));
      data += fmt::format("{},{},{},{}\n", cells[0], cells[1], cells[2], cells[3]);
      for (int k = 0; k < 4; ++k) turned.at(k) += "," + cells.at(k);
      people.insert(0, fmt::format("{},{},{}\n", age, site, cells[0]));
    }
    folder.write("all.csv", all);
    folder.write("data.csv", data);
    folder.write("turned.csv", turned[0] + "\n" + turned[1] + "\n" + turned[2] + "\n" + turned[3]);
    folder.write("people.csv", "age,site,person\n" + people);
  }

  static std::string fit(const std::string& covariates) {
    return "fit all.csv --select a,b,c -o a.h5" + kAdjusting + "--covariates " + covariates;
  }
};

TEST_F(Adjusting, ReportsEffectsFromColumnsOrFromASecondTable) {
  const Outcome outcome = run(fit("age,site"));
  EXPECT_THAT(outcome.err, HasSubstr("'site' (3 levels, each against 'east'), which leaves 86"));
  EXPECT_THAT(outcome.out, HasSubstr("site=west"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("IN DOUBT")));  // Though the rows are sorted by site.
  EXPECT_THAT(run("summary a.h5 --effects").out, HasSubstr("effect,lower,upper\nage,a,"));
  const auto effects = numbers("a.h5", "summary/covariate_effect");
  ASSERT_EQ(effects.size(), 9U);
  EXPECT_NEAR(effects[2], 0.1, 0.03);  // Four standard errors, as is the next.
  EXPECT_NEAR(effects[6], 5, 1.04);
  run("report a.h5 -o a.html");

  for (const char* words :
       {"data.csv --covariates people.csv",
        "turned.csv --transpose --covariate-file people.csv --covariates age,site"}) {
    run(fmt::format("fit {}{}-o b.h5", words, kAdjusting));
    EXPECT_EQ(numbers("b.h5", "posterior/precision"), numbers("a.h5", "posterior/precision"));
    EXPECT_EQ(numbers("b.h5", "summary/covariate_effect"), effects);
  }
}

TEST_F(Adjusting, TakesNumbersAsLevelsWhenTold) {
  EXPECT_THAT(run(fit("batch")).err, HasSubstr("name it in --categorical"));
  EXPECT_THAT(run(fit("batch --categorical batch")).out, HasSubstr("batch=3"));
}

TEST_F(Adjusting, NamesWhatIsWrongWithACovariate) {
  expect_refusal(fit("age,site,months"), "'months' follows from 'age'");
  expect_refusal(fit("site,batch"), "'batch' follows from 'site'");
  expect_refusal(fit("lone"), "'lone' has the level 'moon' only in line 9 of all.csv");
  expect_refusal(fit("gappy"), "'gappy' is missing in line 6 of all.csv");
  expect_refusal(fit("same"), "'same' is '1' in every row");
  expect_refusal(fit("typo"), "'typo' has numbers, but '4o' in line 11 of all.csv");
  expect_refusal(fit("height"), "'height' is neither a file nor");
  expect_refusal(fit("age,age"), "'age' is given twice");
  expect_refusal(fit("age --categorical site"), "'site' is not a covariate");
  expect_refusal("fit all.csv --select a,months --covariates age -o a.h5",
                 "explain all of column 'months'");
  EXPECT_THAT(run(fit("gappy --drop-incomplete")).err, HasSubstr("dropped 1 row"));
  EXPECT_THAT(run(fit("site --model copula")).err, HasSubstr("but not the size"));
}

TEST_F(Adjusting, RefusesRowsThatDoNotMatch) {
  const std::string people = file_content(path("people.csv"));
  const std::string words = "fit data.csv -o b.h5 --covariates other.csv";
  folder.write("other.csv", people + "40,east,p3\n");
  expect_refusal(words, "other.csv has more than one row for 'p3'");
  folder.write("other.csv",
               people.substr(0, people.rfind(',', people.find(",p0\n") - 1)) + ",moon,p0\n");
  expect_refusal(words, "only in what other.csv gives for line 2 of data.csv");
  folder.write("other.csv", people.substr(0, people.find(",p0\n")) + ",q0\n");
  expect_refusal(words, "other.csv has no row for 1 of the 90 observations: 'p0'");
  expect_refusal("fit turned.csv --transpose --covariates age -o b.h5", "--covariate-file");
  expect_refusal(kShortFit + "--covariates people.csv -o b.h5", "matched by name");
  expect_refusal("fit data.csv --covariates people.csv --force -o people.csv", "people.csv");
  EXPECT_EQ(file_content(path("people.csv")), people);
}

TEST_F(Adjusting, IsNotJoinedWithAFitOfOtherCovariates) {
  run(fit("age --model copula"));
  run("fit data.csv --model copula --seed 2" + kAdjusting + "-o b.h5");
  expect_refusal("merge a.h5 b.h5 -o c.h5", "the covariates");
}

}  // namespace
}  // namespace blockggm::test
