// Chains of several networks, from sampling to the report.

#include <gmock/gmock.h>

#include <sstream>

#include "core/chain/chain.hpp"
#include "io/export/formats.hpp"
#include "io/export/summary.hpp"
#include "io/report/report.hpp"
#include "tests/support/files.hpp"
#include "tests/support/sampling.hpp"

namespace blockggm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// Independent draws of arrows, where that from i to j has the probability `chances`(i, j) and the
/// coefficient Normal(j − i + 0.5, 0.1²).
class DrawnArrows final : public SampledNetwork {
 public:
  DrawnArrows(const Problem& problem, Matrix chances, const Rng& rng)
      : problem_(&problem),
        chances_(std::move(chances)),
        values_(chances_),
        rng_(rng),
        present_(chances_.size()) {}

  const StepReport& step(std::int64_t iteration, int /*threads*/) override {
    Rng rng = rng_.stream(iteration);
    for (int block = 0; block < count(present_); ++block) {
      const auto [i, j] = problem_->partition.blocks()[block];
      present_[block] = rng.bernoulli(chances_(i, j)) ? 1 : 0;
      values_(i, j) = present_[block] * (j - i + 0.5 + 0.1 * rng.normal());
    }
    return report_;
  }
  const std::vector<std::uint8_t>& present() const override { return present_; }
  NetworkState state() const override { return {values_, problem_->groups()}; }
  double log_likelihood() const override { return values_.sum(); }
  double start_density() const override { return 0.5; }
  void transfer(Archive& /*archive*/) override {}

 private:
  const Problem* problem_;
  Matrix chances_;
  Matrix values_;
  Rng rng_;
  std::vector<std::uint8_t> present_;
  StepReport report_{1, 9, 9};
};

/// One θ ~ Beta(1, 1) for the blocks of all the graphs that it watches.
class CommonTheta final : public SharedPrior {
 public:
  explicit CommonTheta(const Rng& rng) : rng_(rng) {}

  PriorMaker watcher() {
    return [this](const BlockGraph& graph) {
      graphs_.push_back(&graph);
      return std::make_unique<Odds>(theta_, graph.partition().variables());
    };
  }
  void update(std::int64_t iteration) override {
    int present = 0;
    int blocks = 0;
    for (const BlockGraph* graph : graphs_) {
      present += graph->size();
      blocks += count(graph->indicators());
    }
    Rng rng = rng_.stream(iteration);
    theta_ = GraphPrior().draw_theta(present, blocks, rng);
  }
  void transfer(Archive& archive) override { archive("theta", theta_); }

 private:
  struct Odds final : PriorState {
    Odds(const double& shared, int nodes) : theta(&shared), size(nodes) {}
    double log_odds(int /*block*/) const override { return std::log(*theta / (1 - *theta)); }
    void log_odds_of_additions(int /*node*/, double* odds) const override {
      std::fill_n(odds, size, log_odds(0));
    }
    const double* theta;
    int size;
  };

  Rng rng_;
  double theta_ = 0.5;
  std::vector<const BlockGraph*> graphs_;
};

Problem equicorrelated_problem(const std::string& name, int p, double correlation, double n) {
  Matrix scatter = Matrix::Constant(p, p, n * correlation);
  scatter.diagonal().setConstant(n);
  Problem problem =
      make_problem(GaussianData{scatter, n}, Partition::from_sizes(std::vector(p, 1)));
  problem.name = name;
  return problem;
}

// The first network's data make its edge certain, so the second, which has no data, has its own
// with the probability E[θ | one success] = 2/3.
TEST(SharedPriors, LetOneNetworkLearnFromAnotherAndAreSaved) {
  Problem problem = equicorrelated_problem("", 2, 0.9, 100);
  problem.networks = {equicorrelated_problem("unseen", 2, 0, 0)};
  const ChainSettings settings{.burn_in = 100};
  const auto networks = [&] {
    auto prior = std::make_unique<CommonTheta>(Rng(1));
    Networks all;
    for (const Problem* own : {&problem, &problem.networks.front()}) {
      all.list.push_back(precision_network(*own, make_model(*own), settings,
                                           Rng(2).stream(own->name), 0, prior->watcher()));
    }
    all.prior = std::move(prior);
    return all;
  };
  Chain whole(problem, networks(), settings);
  Chain resumed(problem, networks(), settings);
  while (whole.steps() < 19'900) whole.step();
  load(save(whole), resumed);
  for (Chain* chain : {&whole, &resumed}) {
    while (chain->steps() < 20'000) chain->step();
  }
  EXPECT_EQ(save(whole), save(resumed));
  const Result result = make_result(problem, {saved_output(save(resumed))}, {}).value();
  const InclusionEstimate& edge = result.networks.at(0).summary.inclusion;
  EXPECT_EQ(result.summary.inclusion.probability.at(0), 1);
  EXPECT_LT(edge.error.at(0), 0.01);
  EXPECT_NEAR(edge.probability.at(0), 2.0 / 3, 4 * edge.error.at(0));
}

TEST(SeveralNetworks, RunUntilTheSlowestIsPreciseEnough) {
  Problem problem = equicorrelated_problem("", 2, 0.9, 100);
  const Sampling sampling{.settings = {.burn_in = 50}, .rule = {200, 100'000, 0.001}};
  const auto alone = run_chains(problem, sampling, Rng(3));
  problem.networks = {equicorrelated_problem("vague", 5, 0.5, 30)};
  Problem copy;
  load(save(problem), copy);
  const auto both = run_chains(copy, sampling, Rng(3));
  EXPECT_GT(both.front().iterations, alone.front().iterations);
  const Result result = make_result(copy, both, {}).value();
  EXPECT_TRUE(result.verdict.converged);
  EXPECT_EQ(result.networks.at(0).summary.name, "vague");
}

class ThreeNetworks : public testing::Test {
 protected:
  ThreeNetworks() {
    Problem arrows = equicorrelated_problem("temporal", 3, 0, 0);
    arrows.partition = Partition::from_labels({"a", "a", "b"}, true);
    arrows.sparse = SparseBlocks{.groups = arrows.partition};
    arrows.partition = Partition::singletons(arrows.variables, true);
    problem_.networks = {equicorrelated_problem("between", 4, -0.3, 500), arrows};
  }

  /// With `is_stuck` the chains disagree on an arrow.
  ResultFile store(bool is_stuck = false) {
    const ChainSettings settings{.burn_in = 50, .max_draws = 200};
    std::vector<ChainOutput> chains;
    for (int index = 0; index < 2; ++index) {
      Networks all;
      for (const Problem* own : {&problem_, &problem_.networks.front()})
        all.list.push_back(precision_network(*own, make_model(*own), settings,
                                             Rng(index).stream(own->name), index));
      Matrix chances = chances_;
      if (is_stuck) chances(2, 0) = index;
      all.list.push_back(std::make_unique<DrawnArrows>(problem_.networks[1], chances, Rng(index)));
      Chain chain(problem_, std::move(all), settings);
      while (chain.steps() < 50 + kLength) chain.step();
      chains.push_back(saved_output(save(chain)));
    }
    goes_on_ = StoppingRule{}.further_length(problem_, chains).has_value();
    const hdf5::File file = hdf5::File::create(path_);
    file.set_integer("format_version", kFormatVersion);
    write_fit(file, make_result(problem_, chains, {}).value());
    file.close();
    return ResultFile(path_);
  }

  static constexpr int kLength = 2000;
  const Matrix chances_{{1, 1, 0.3}, {0, 0, 1}, {0, 0, 0}};
  Problem problem_ = equicorrelated_problem("", 3, 0.5, 500);
  bool goes_on_ = false;
  test::ScratchFolder folder_;
  std::filesystem::path path_ = folder_.path() / "networks.h5";
};

TEST_F(ThreeNetworks, AreEachPooledAndStored) {
  const ResultFile file = store();
  for (const std::string& name : file.root().group("summary").names())
    EXPECT_TRUE(file.root().has("networks/between/" + name)) << name;
  EXPECT_TRUE(file.root().has("networks/temporal/posterior/coefficient"));
  EXPECT_FALSE(goes_on_);
  EXPECT_EQ(file.fit().edges(), 3);
  EXPECT_NEAR(file.fit({.network = "between"}).posterior.edge_weight(0, 1), -0.3 / 0.4, 0.03);

  const StoredFit arrows =
      file.fit({.selection = {{Selection::Rule::kMedian}}, .network = "temporal"});
  const double error = std::sqrt(0.3 * 0.7 / (2 * kLength));
  EXPECT_LT((arrows.posterior.edge_probability() - chances_).cwiseAbs().maxCoeff(), 4 * error);
  EXPECT_EQ(arrows.adjacency(), chances_.array().round().matrix());
  EXPECT_THAT(arrows.posterior.inclusion.probability, ElementsAre(1, 1, 0, 0));
  EXPECT_NEAR(arrows.posterior.edge_weight(0, 1), 1.5, 0.4 / std::sqrt(2 * kLength));
  EXPECT_EQ(arrows.posterior.edge_weight(1, 0), 0);
  EXPECT_NEAR(arrows.posterior.edge_weight_interval.upper(0, 0), 0.5 + 0.196, 0.06);
  EXPECT_TRUE(arrows.verdict().converged) << arrows.verdict().text(" ");
  EXPECT_THAT([&] { file.fit({.network = "other"}); },
              testing::ThrowsMessage<Refusal>(HasSubstr("'between', 'temporal'")));
}

TEST_F(ThreeNetworks, AreShownAndExportedWithArrowsWhereDirected) {
  const ResultFile file = store();
  const std::string text = summary_text(file);
  for (const char* part :
       {"Network 'between'", "Directed network 'temporal'", "x2 → x3", "b → a", "coefficient"})
    EXPECT_THAT(text, HasSubstr(part));
  EXPECT_THAT(summary_text(file, {.network = "between"}), Not(HasSubstr("→")));
  const std::string page = report_html(file, {}, "three");
  for (const char* part : {"between: Hubs", "temporal: Coefficients", "data-join=\"→\"",
                           "x1 → x2: 1.", "temporal: Diagnostics"})
    EXPECT_THAT(page, HasSubstr(part));

  const ResultView view{.network = "temporal"};
  std::ostringstream exported;
  write_csv(exported, make_listing(file, view, "edges"));
  write_graphml(exported, file.fit(view));
  for (const char* part : {"selected,coefficient", "\nx2,x3,a,b,1,0,1,1.", "\nx3,x2,b,a,0,0,0,0,",
                           "edgedefault=\"directed\""})
    EXPECT_THAT(exported.str(), HasSubstr(part));
}

TEST_F(ThreeNetworks, HaveNotConvergedIfOneHasNot) {
  const ResultFile file = store(true);
  EXPECT_TRUE(goes_on_);
  EXPECT_EQ(file.root().group("summary").integer("converged"), 0);
  EXPECT_EQ(file.root().group("networks/between").integer("converged"), 1);
  EXPECT_THAT(file.fit().verdict().text(" "),
              HasSubstr("Network 'temporal': The chains are stuck"));
}

TEST_F(ThreeNetworks, KeepAndShowEveryFindingWithItsCode) {
  problem_.findings = {note("a-note", "so it is"), warning("a-warning", "tails are heavy",
                                                           "try `model=student`", {"x1", "x\n2"})};
  EXPECT_THAT(summary_text(store()), HasSubstr("ready to use, with the warning in mind"));
  problem_.findings.push_back(doubt("a-doubt", "a row is far"));
  const ResultFile file = store();
  const Findings read = file.fit({.network = "between"}).findings;
  ASSERT_EQ(read.size(), 3U);
  EXPECT_EQ(read[1].level, Finding::Level::kWarning);
  EXPECT_THAT(read[1].variables, ElementsAre("x1", "x\n2"));
  EXPECT_THAT(read_texts(file.root(), "summary/doubt_code"), ElementsAre("a-doubt"));
  for (const std::string& shown :
       {summary_text(file), brief_text(file.fit()), report_html(file, {}, "")}) {
    for (const char* part : {"Note: so it is. [a-note]", "try --model student. [a-warning]",
                             "In doubt: a row is far. [a-doubt]"})
      EXPECT_THAT(shown, HasSubstr(part));
    EXPECT_THAT(shown, Not(HasSubstr("ready to use")));
  }
}

}  // namespace
}  // namespace blockggm
