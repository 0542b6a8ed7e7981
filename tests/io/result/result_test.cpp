#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "core/chain/chain.hpp"
#include "io/export/formats.hpp"
#include "io/export/summary.hpp"
#include "io/hdf5/labelled.hpp"
#include "io/report/report.hpp"
#include "tests/support/files.hpp"
#include "tests/support/program.hpp"

namespace blockggm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

class StoredResult : public testing::Test {
 protected:
  StoredResult() {
    const Matrix rows = test::read_plain_csv(test::fixture("enumerated/iris.csv"));
    problem_ = make_problem(GaussianData{rows.transpose().lazyProduct(rows), 50},
                            Partition::from_labels({"b", "a", "b", "c"}));
    problem_.scale = Vector{{1, 10, 1, 1}};
    settings_.burn_in = 20;
    settings_.max_draws = 400;
  }

  ChainOutput sample(int index, int iterations) const {
    Chain chain(problem_, settings_, Rng(5), index);
    while (chain.steps() < settings_.burn_in + iterations) chain.step();
    return chain.output();
  }

  hdf5::File begin_file(bool complete) const {
    hdf5::File file = hdf5::File::create(path_);
    file.set_integer("format_version", kFormatVersion);
    file.set_integer("complete", complete ? 1 : 0);
    return file;
  }

  ResultFile store(const std::vector<ChainOutput>& chains, bool complete = true) const {
    const hdf5::File file = begin_file(complete);
    if (const auto result = make_result(problem_, chains, {})) write_fit(file, *result);
    file.close();
    return ResultFile(path_);
  }

  Problem problem_;
  ChainSettings settings_;
  test::ScratchFolder folder_;
  std::filesystem::path path_ = folder_.path() / "result.h5";
};

TEST_F(StoredResult, ReadsBackWhatWasSummarised) {
  const std::vector chains = {sample(0, 300), sample(1, 300)};
  const PosteriorSummary written = summarise_posterior(problem_, chains);
  const PosteriorSummary read = store(chains).fit().posterior;
  EXPECT_THAT(read.partition.group_names(), ElementsAre("b", "a", "c"));
  EXPECT_EQ(read.inclusion.probability, written.inclusion.probability);
  EXPECT_EQ(read.inclusion.error, written.inclusion.error);
  EXPECT_EQ(read.precision_mean, written.precision_mean);
  EXPECT_EQ(read.edge_weight_interval.upper, written.edge_weight_interval.upper);
  EXPECT_EQ(read.graphs.at(0).blocks, written.graphs.at(0).blocks);
  EXPECT_EQ(read.traces.back().bulk_ess, written.traces.back().bulk_ess);
}

TEST_F(StoredResult, UnthinnedDrawsAverageToTheMeanInTheDatasUnits) {
  problem_.partition = Partition::from_sizes({1, 1, 1, 1});
  for (const SamplerKind kind : {SamplerKind::kCollapsed, SamplerKind::kBirthDeath}) {
    settings_.sampler.kind = kind;
    const ChainOutput chain = sample(0, 300);
    const ResultFile file = store({chain});
    const std::vector<double> draws = file.root().dataset("posterior/precision").read<double>();
    ASSERT_EQ(file.root().has("posterior/weight"), kind == SamplerKind::kBirthDeath);
    const std::vector<double> weights = kind == SamplerKind::kBirthDeath
                                            ? file.root().dataset("posterior/weight").read<double>()
                                            : std::vector(300, 1.0);
    const Vector mean = Eigen::Map<const Matrix>(draws.data(), 16, 300)
                            .lazyProduct(Eigen::Map<const Vector>(weights.data(), 300)) /
                        chain.weight;
    const Matrix stored = file.fit().posterior.precision_mean;
    EXPECT_TRUE(mean.isApprox(stored.reshaped(), 1e-10));
    EXPECT_NEAR(stored(1, 1), chain.precision_sum(1, 1) / chain.weight / 100, 1e-12);
  }
}

TEST_F(StoredResult, HoldsChainsOfAnyLengthAndSaysItIsUnfinished) {
  const ResultFile file =
      store({sample(0, -5), sample(1, 1000), sample(2, 150), sample(3, 1)}, false);
  EXPECT_EQ(file.fit().posterior.iterations, 1151);
  const LabelledArray iterations = hdf5::read_labelled(file.root(), "posterior/iteration");
  EXPECT_THAT(iterations.axes.at(0).values, ElementsAre(1, 2));
  EXPECT_EQ(iterations.values.at(149), 1000);
  EXPECT_EQ(iterations.values.back(), 150);
  EXPECT_THAT(summary_text(path_), HasSubstr("unfinished"));
  EXPECT_THAT(report_html(file, {}, "run"), HasSubstr("unfinished"));
}

TEST_F(StoredResult, ShowsRunsWithLittleOrNothingInThem) {
  EXPECT_THAT(report_html(store({sample(0, -5)}, false), {}, "run"), HasSubstr("burn-in"));
  EXPECT_THAT(summary_text(path_), HasSubstr("No chain has left burn-in"));
  settings_.max_draws = 0;
  EXPECT_THAT(report_html(store({sample(0, 1)}), {}, "run"), Not(HasSubstr("nan")));
  EXPECT_THAT(summary_text(path_), HasSubstr("too short"));
  problem_ = make_problem(GaussianData{Matrix::Ones(1, 1), 3}, Partition::from_sizes({1}));
  EXPECT_THAT(report_html(store({sample(0, 200)}), {}, "run"),
              HasSubstr("1 variable, without groups"));
  EXPECT_THAT(summary_text(path_), HasSubstr("is empty"));
}

TEST_F(StoredResult, ScoresAStudyAndLeavesMissingFitsNan) {
  const std::vector chains = {sample(0, 300)};
  const StoredFit alone = store(chains).fit();
  const hdf5::File written = begin_file(false);
  StudyWriter writer(written, {{"one", "two"}, {"01", "02", "03"}, {"x", "y", "x"}}, {});
  writer.add(1, 2,
             study_fit(make_result(problem_, chains, {}).value(),
                       {alone.graph(), alone.posterior.precision_mean}, 1.5));
  writer.finish();
  written.close();

  const ResultFile file(path_);
  const StoredStudy study = file.study();
  EXPECT_THAT(study.values("f1", 1, {0, 1, 2}), ElementsAre(1));
  EXPECT_NEAR(study.scores.at("kl_loss")(1, 2), 0, 1e-10);
  EXPECT_FALSE(study.has_fit(0, 0));
  EXPECT_THAT(study.scenarios().at(0).second, ElementsAre(0, 2));
  EXPECT_LT(file.study(Selection{Selection::Rule::kBfdr, 0.9}).scores.at("f1")(1, 2), 1);
  EXPECT_EQ(file.fit({"two/03", {}}).truth, alone.graph());
  EXPECT_THAT(
      [&] {
        file.fit({"two/01", {}});
      },
      ThrowsMessage<Refusal>(HasSubstr("no fit two/01")));
  EXPECT_THAT(summary_text(path_), HasSubstr("Fits missing: 5 of 6"));
  EXPECT_THAT(report_html(file, {}, "study"), HasSubstr("Replicate 03"));
  std::ostringstream csv;
  write_csv(csv, make_listing(file, {}, "scores"));
  EXPECT_THAT(csv.str(), HasSubstr("converged,adjusted_rand\ntwo,03,x,1,0,1,"));
}

TEST_F(StoredResult, FindsFromItsDrawsHowProbablyALinkExceedsAnySize) {
  const ResultFile file = store({sample(0, 400), sample(1, 400)});
  const Estimates stored = *file.fit().find("block_correlation");
  const Matrix above = file.fit({.least_link = stored.upper(0, 2)}).find("block_exceedance")->mean;
  // The chains measured 2 · 146 states, whose weights make them worth some 2 · 75.
  EXPECT_NEAR(above(0, 2), 0.025, 4 * std::sqrt(0.025 * 0.975 / 150));
  const Matrix any = file.fit({.least_link = 1e-9}).find("block_exceedance")->mean;
  const PosteriorSummary posterior = file.fit().posterior;
  EXPECT_LT((any - posterior.by_group(posterior.inclusion.probability)).cwiseAbs().maxCoeff(),
            4 * std::sqrt(0.25 / 400));
  EXPECT_THAT(summary_text(file, {.least_link = 0.35}), HasSubstr("P(> 0.35)"));
  EXPECT_THAT(report_html(file, {}, "links"), HasSubstr("Correlation of each link"));
  std::ostringstream csv;
  write_csv(csv, make_listing(file, {}, "blocks"));
  EXPECT_THAT(csv.str(), HasSubstr("information,information_lower,information_upper,correlation,"));
  settings_.max_draws = 0;
  problem_.partition = Partition::from_sizes({2, 2});
  path_ += "2";
  const ResultFile bare = store({sample(0, 1)});
  EXPECT_TRUE(bare.fit().find("block_information")->mean.allFinite());
  EXPECT_THAT([&] { bare.fit({.least_link = 0.1}); },
              ThrowsMessage<Refusal>(HasSubstr("no stored draws")));
}

TEST_F(StoredResult, MarksWhatIsSelectedThoughMoreLikelyAbsent) {
  Matrix scatter = 50 * Matrix::Identity(3, 3);
  scatter(0, 1) = scatter(1, 0) = 45;
  problem_ = make_problem(GaussianData{scatter, 50}, Partition::from_sizes({1, 1, 1}));
  const ResultFile file = store({sample(0, 400)});
  const ResultView lax{.selection = Selection{Selection::Rule::kBfdr, 0.9}};
  const Matrix probability = file.fit().posterior.edge_probability();
  const auto under = (probability.array() > 0 && probability.array() < 0.5).count();
  ASSERT_GT(under, 0);
  EXPECT_EQ(make_listing(file, lax, "edges").numbers.back().second.sum(), under);
  EXPECT_THAT(summary_text(file, lax), HasSubstr("yes (<½)"));
  EXPECT_THAT(report_html(file, lax, ""), HasSubstr("Dotted ones are selected"));
  EXPECT_THAT(summary_text(file, {.selection = Selection{Selection::Rule::kMedian}}),
              Not(HasSubstr("½")));
}

// Each is found in the file by its bytes: a name, a small array, and the index of a large one.
TEST_F(StoredResult, RefusesAnyArrayWithAFlippedBit) {
  problem_.variables[0] = "a name to find";
  settings_.max_draws = 1000;
  const double mean = store({sample(0, 1000)}).fit().posterior.precision_mean(0, 0);
  const std::string whole = test::file_content(path_);
  const auto read_all = [](const std::string& image) {
    const ResultFile file(hdf5::File::open_image(image, "image"));
    for (const char* name : {"summary", "posterior", "sample_stats", "data"}) {
      const hdf5::Group group = file.root().group(name);
      for (const std::string& member : group.names()) {
        const hdf5::Dataset array = group.dataset(member);
        array.type() == hdf5::Type::kText ? void(array.read<std::string>())
                                          : void(array.read<double>());
      }
    }
  };
  read_all(whole);
  constexpr int kFirstCorner = 32;  // Where a node of the index says that its first chunk begins.
  for (const auto& [bytes, offset] : {std::pair(problem_.variables[0], 3),
                                      {std::string(reinterpret_cast<const char*>(&mean), 8), 0},
                                      {"TREE", kFirstCorner}}) {
    std::string damaged = whole;
    ASSERT_NE(whole.find(bytes), std::string::npos) << bytes;
    damaged[whole.find(bytes) + offset] ^= 1;
    EXPECT_THROW(read_all(damaged), Refusal) << bytes;
  }
}

TEST_F(StoredResult, RefusesForeignAndNewerFiles) {
  const auto open = [&] { const ResultFile file(path_); };
  hdf5::File::create(path_).close();
  EXPECT_THAT(open, ThrowsMessage<Refusal>(HasSubstr("not a blockggm result")));
  hdf5::File::create(path_).set_integer("format_version", kFormatVersion + 1);
  EXPECT_THAT(open, ThrowsMessage<Refusal>(HasSubstr("newer")));
  folder_.write("result.h5", "a,b\n");
  EXPECT_THAT(open, ThrowsMessage<Refusal>(HasSubstr("not HDF5")));
}

}  // namespace
}  // namespace blockggm
