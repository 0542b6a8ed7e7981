#include "experiments/study/study.hpp"

#include <gmock/gmock.h>

#include "core/graph/block_graph.hpp"
#include "core/kernel/products.hpp"
#include "tests/core/model/sample_means.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

const std::string kSmallStudy = "[data]\np = 6\nn = 40\ngroup-size = 2\ntheta = 0.5\n";

Study shipped_study(const std::string& name) {
  return parse_study(test::file_content(test::fixture("../../experiments/" + name)), name);
}

Scenario small_scenario(const std::string& more = "") {
  return parse_study(kSmallStudy + more, "s.ini").scenarios.at(0);
}

TEST(StudyFile, ThePapersStudiesCarryItsSettings) {
  const Study first = shipped_study("complete-blocks.ini");
  EXPECT_EQ(first.replicates(), 50);
  EXPECT_EQ(first.scenarios.at(0).group_sizes, std::vector<int>(20, 2));
  EXPECT_EQ(first.scenarios[0].theta_high, 0.6);
  EXPECT_EQ(first.request.get<double>("theta"), 0.5);
  ASSERT_EQ(first.methods.size(), 5);
  const StudyMethod drj = select_methods(first, {"drj"}).at(0);
  EXPECT_EQ(drj.sampler(), SamplerKind::kBdrj);
  EXPECT_FALSE(drj.is_grouped());
  EXPECT_EQ(drj.request.get<double>("sigma-g"), 0.5);
  EXPECT_EQ(drj.request.get<int>("iterations"), 400000);
  EXPECT_FALSE(first.methods[0].request.has("iterations"));

  const Study second = shipped_study("incomplete-blocks.ini");
  EXPECT_EQ(second.scenarios.at(0).p(), 30);
  EXPECT_EQ(second.scenarios[0].edge_removal, 0.25);
  EXPECT_TRUE(shipped_study("missing-cells.ini").methods.at(1).request.has("drop-incomplete"));
  EXPECT_EQ(shipped_study("skewed-margins.ini").scenarios.at(0).margins, Margins::kSkewed);
}

TEST(StudyFile, TheCalibrationStudyFitsThePriorThatItDrawsFrom) {
  const Study study = shipped_study("calibration.ini");
  const Scenario& scenario = study.scenarios.at(0);
  EXPECT_EQ(study.request.get<double>("theta"), scenario.theta_low);
  EXPECT_EQ(scenario.theta_high, scenario.theta_low);
  EXPECT_EQ(study.request.get<double>("shape"), scenario.shape);
  EXPECT_EQ(study.request.get<double>("inverse-scale"), 1);
}

TEST(StudyFile, SweepsEveryCombinationOfItsLists) {
  const Study study = parse_study(
      "\xEF\xBB\xBF[data]\r\np = 5, 8 # two\r\nn = 20\r\ngroup-size = 2,4\r\ntheta = 0.1, 0.2..0.4",
      "s.ini");
  ASSERT_EQ(study.scenarios.size(), 8);
  EXPECT_EQ(study.scenarios[3].name, "p=5 group-size=4 theta=0.2..0.4");
  EXPECT_EQ(study.scenarios[3].group_sizes, (std::vector{4, 1}));
  EXPECT_EQ(study.methods.at(0).name, "collapsed");
}

TEST(StudyFile, TakesWhatAConfigurationFileTakes) {
  const Study study = parse_study(
      "data.p = 4\n[data]\nn = 1e3;rows\ntheta = 0.5 ; half\n[method a] ; mine\ngroups = false\n"
      "[data]\ngroup-size = 2\n[method a]\niterations = 1e6",
      "s.ini");
  EXPECT_EQ(study.scenarios.at(0).n, 1000);
  EXPECT_EQ(study.scenarios[0].group_sizes, (std::vector{2, 2}));
  ASSERT_EQ(study.methods.size(), 1);
  EXPECT_FALSE(study.methods[0].is_grouped());
  EXPECT_EQ(study.methods[0].request.get<int>("iterations"), 1'000'000);
}

TEST(StudyFile, TheCommandLineComesBeforeAMethodAndAMethodBeforeTheStudy) {
  const std::string text =
      kSmallStudy +
      "[prior]\ntheta-beta = 1, 4\n[study]\nthin = 2\ntarget-mcse = 0.1\n"
      "[method a]\n[method b]\ntheta = 0.2\nthin = 3\nrefresh = 5000\nchains = 2";
  const Study study = parse_study(text, "s.ini", {{"chains", "7"}});
  EXPECT_EQ(
      study.methods.at(0).request.given(),
      (Settings{{"chains", "7"}, {"target-mcse", "0.1"}, {"theta-beta", "1,4"}, {"thin", "2"}}));
  EXPECT_EQ(study.methods.at(1).request.given(), (Settings{{"chains", "7"},
                                                           {"refresh", "5000"},
                                                           {"target-mcse", "0.1"},
                                                           {"theta", "0.2"},
                                                           {"thin", "3"}}));
}

TEST(StudyFile, WarnsOfARepeatedValue) {
  EXPECT_THAT(
      test::warnings_in(parse_study("[data]\np = 6, 7, 6\nn = 20\ntheta = 0.1", "s.ini").findings),
      testing::ElementsAre(testing::HasSubstr("s.ini:1: [data]: a list repeats a value, so p=6")));
}

TEST(StudyFile, WarnsOfAMethodThatMayNotBeTheOneMeant) {
  const auto warnings = [](const std::string& method) {
    return test::warnings_in(parse_study(kSmallStudy + method, "s.ini").findings);
  };
  for (const char* method : {"[method BDRJ]\nchains = 1", "[method birth_death]", "[method lasso]",
                             "[method collapsed_edges]\nchains = 1"}) {
    EXPECT_THAT(
        warnings(method),
        testing::ElementsAre(testing::ContainsRegex("s.ini:6: .* runs the collapsed sampler")));
  }
  EXPECT_THAT(warnings("[method collapsed]\nsigma-g = 1"),
              testing::ElementsAre(testing::HasSubstr("no effect")));
  EXPECT_THAT(warnings("[method BDRJ]\nsampler = bdrj\n[method short]\nchains = 1"),
              testing::IsEmpty());
  for (const char* name : {"complete-blocks.ini", "missing-cells.ini", "skewed-margins.ini"}) {
    EXPECT_THAT(shipped_study(name).findings, testing::IsEmpty());
  }
}

TEST(StudyFile, ErrorsNameTheFileLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"n = 7", "s.ini:6: n is given more than once, first at s.ini:3"},
      {"mising = 0.1", "s.ini:6: unknown option 'mising'"},
      {"missing = 0.1, 2", "s.ini:6: missing must be a number from 0 to 1, not 2"},
      {"missing = 1", "s.ini:1: [data]: missing must be"},
      {"margins = odd", "must be one of normal, skewed"},
      {"group-sizes = 3,3", "s.ini:2: p and group-sizes cannot be given together"},
      {"words", "s.ini:6: expected '[section]'"},
      {"[priors]", "s.ini:6: [priors]: unknown section"},
      {"[prior]\n[data]\nn = 7", "s.ini:8: n is given more than once, first at s.ini:3"},
      {"[prior]\nshape = 2", "s.ini:7: shape must be a number above 2"},
      {"[study]\nreplicates = 1.5", "s.ini:7: replicates must be a whole number"},
      {"[method a/b]", "only letters"},
      {"[method mine]\nsampler = birth-death", "s.ini:6: [method mine]: birth-death moves single"}};
  for (const auto& entry : cases) {
    EXPECT_THAT([&] { parse_study(kSmallStudy + entry.first, "s.ini"); },
                testing::ThrowsMessage<Refusal>(testing::HasSubstr(entry.second)));
  }
  EXPECT_THAT([] { parse_study("[data]\np = 6\nN = 50", "s.ini"); },
              testing::ThrowsMessage<Refusal>(testing::HasSubstr("s.ini:3: unknown option 'N'")));
  EXPECT_THROW(parse_study("", "s.ini"), Refusal);
  EXPECT_THROW(select_methods({}, {"bdrj", "bdrj"}), Refusal);
  EXPECT_THROW(select_methods({}, {"lasso"}), Refusal);
}

TEST(Simulate, DrawsEdgesKAndRowsAtTheStatedRates) {
  const Scenario scenario = small_scenario("edge-removal = 0.25");
  test::expect_zero_means(1000, [&](int replicate) {
    const Simulation data = simulate(scenario, Rng(replicate));
    EXPECT_EQ(Graph::from_adjacency(data.precision), data.graph);
    return std::vector{data.graph.edges() - 15 * 0.5 * 0.75,
                       data.precision.trace() - 6 * 3 - 2 * data.graph.edges(),
                       data.precision.cwiseProduct(scatter_of(data.table)).sum() - 40 * 6};
  });
}

TEST(Simulate, OtherKindsOfDataShareTheTruthAndTheRows) {
  const Simulation plain = simulate(small_scenario(), Rng(1));
  EXPECT_NO_THROW(BlockGraph::from_graph(Partition::from_sizes({2, 2, 2}), plain.graph));
  const Simulation skewed = simulate(small_scenario("margins = skewed"), Rng(1));
  EXPECT_EQ(save(make_copula_data(skewed.table)), save(make_copula_data(plain.table)));
  const Simulation mixed = simulate(small_scenario("margins = mixed\nmissing = 0.25"), Rng(1));
  EXPECT_EQ(mixed.precision, plain.precision);
  EXPECT_EQ(make_copula_data(mixed.table).columns[3].levels(), 2);
  EXPECT_NEAR(mixed.table.array().isNaN().cast<double>().mean(), 0.25, 0.11);
}

TEST(StudyProblem, FollowsTheMethodsTreatmentOfTheData) {
  const Study study =
      parse_study(kSmallStudy +
                      "missing = 0.1\n[method a]\n[method b]\nmodel = complete-rows\n"
                      "[method c]\nmodel = copula\ngroups = no",
                  "s.ini");
  const Scenario& scenario = study.scenarios[0];
  const Matrix table = simulate(scenario, Rng(1)).table;
  const auto problem = [&](int m) {
    Findings findings;
    return study_problem(study.methods[m], scenario, table, true, "the set", findings);
  };
  EXPECT_EQ(make_model(problem(0))->degrees(), 40);
  EXPECT_EQ(std::get<GaussianData>(problem(1).observations).degrees,
            40 - table.array().isNaN().rowwise().any().count());
  EXPECT_TRUE(std::holds_alternative<CopulaData>(problem(2).observations));
  EXPECT_EQ(problem(2).partition.groups(), 6);
}

}  // namespace
}  // namespace blockggm
