#include "io/report/pages/sections.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "core/base/random.hpp"

namespace blockggm::report {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Reports of made-up fits under sparse blocks, in which every number is noise.
class MadeUpFit : public testing::Test {
 protected:
  /// The variables are dealt to the groups in turn.
  void make(int p, int groups, const std::string& prefix = "v") {
    PosteriorSummary& posterior = fit_.posterior;
    std::vector<std::string> labels;
    for (int i = 0; i < p; ++i) {
      posterior.variables.push_back(prefix + std::to_string(i));
      labels.push_back(prefix + "g" + std::to_string(i % groups));
    }
    static_cast<BlockEvidence&>(posterior) = evidence(Partition::from_labels(labels));
    const BlockEvidence edges = evidence(Partition::singletons(posterior.variables));
    posterior.sparse_edges = edges;
    posterior.chains = 2;
    posterior.iterations = 1000;
    posterior.edge_weight =
        edges.partition.variable_matrix(noise(count(edges.prior))).array() - 0.5;
    fit_.selection.rule = Selection::Rule::kMedian;
    fit_.selected = posterior.select(fit_.selection);
    fit_.selected_edges = edges.select(fit_.selection);
    root_.set_integer("format_version", kFormatVersion);
  }

  std::vector<double> noise(int size) {
    std::vector<double> values(size);
    for (double& value : values) value = rng_.uniform();
    return values;
  }
  BlockEvidence evidence(const Partition& partition) {
    const int blocks = count(partition.blocks());
    const std::vector<double> zeros(blocks);
    return {partition, {noise(blocks), zeros, zeros, zeros}, std::vector(blocks, 0.5)};
  }

  static const SummaryTable* table(const std::string& array) {
    for (const Tally& tally : tallies()) {
      if (tally.tables.front().array == array) return &tally.tables.front();
    }
    return nullptr;
  }

  std::vector<int> order() const { return FitFigures(ResultFile(root_), fit_).order(); }
  std::string html() const {
    Page page("fit");
    add_fit_sections(page, ResultFile(root_), fit_);
    return page.html();
  }
  /// The figure that has this title.
  std::string figure(const std::string& title) const {
    const std::string page = html();
    const auto start = page.find("<strong>" + title + "</strong>");
    return start == std::string::npos ? ""
                                      : page.substr(start, page.find("</figure>", start) - start);
  }

  Rng rng_{1};
  hdf5::File root_ = hdf5::File::create_in_memory("made-up");
  StoredFit fit_;
};

TEST_F(MadeUpFit, ShowsTheStrongestHubsFirstAndNoMeasureThatIsAllZero) {
  make(20, 2);
  Matrix mean = Matrix::Zero(20, 2);
  mean.col(0).setLinSpaced(0.1, 2);
  fit_.estimates = {{table("centrality"),
                     {"measure", {"strength", "bridge_strength"}},
                     mean,
                     0.5 * mean,
                     1.5 * mean}};
  const std::string hubs = figure("Strength");
  EXPECT_THAT(hubs, HasSubstr("v18: 1.900 (0.950, 2.850)"));
  EXPECT_LT(hubs.find("v19:"), hubs.find("v18:"));
  EXPECT_THAT(hubs, Not(HasSubstr("v4:")));
  EXPECT_THAT(html(), HasSubstr(">0.100 (0.050, 0.150)</td>"));
  EXPECT_THAT(html(), Not(HasSubstr("ridge strength")));
}

TEST_F(MadeUpFit, ShowsTheClearestEffectsWhateverTheirUnits) {
  make(16, 2);
  Matrix mean = Matrix::Ones(16, 1);
  Matrix half_width = Matrix::Constant(16, 1, 2);
  mean(3, 0) = 500, half_width(3, 0) = 5000;
  mean(7, 0) = -2e-5, half_width(7, 0) = 1e-5;
  fit_.estimates = {{table("covariate_effect"),
                     {"covariate", {"age"}},
                     mean,
                     mean - half_width,
                     mean + half_width}};
  const std::string effects = figure("Effect of age");
  EXPECT_THAT(effects, HasSubstr("excludes 0 for 1 of 16 variables"));
  EXPECT_THAT(effects, HasSubstr("v7: -2e-05 (-3e-05, -1e-05)"));
  EXPECT_THAT(effects, Not(HasSubstr("v3:")));
}

TEST_F(MadeUpFit, ShowsTheNumberOfLearntGroupsAndOrdersByTheirEstimate) {
  make(6, 2);
  fit_.posterior.learnt = {fit_.posterior.edges().inclusion, noise(6), {0, 0.7, 0.3, 0, 0, 0}, {}};
  const std::string counts = figure("Number of groups");
  EXPECT_THAT(counts, HasSubstr("2 groups: 0.700"));
  EXPECT_THAT(counts, HasSubstr("3 groups: 0.300"));
  EXPECT_THAT(counts, Not(HasSubstr("4 groups")));
  const std::vector<int> places = order();
  for (int place = 0; place < 6; ++place) EXPECT_EQ(places[place] % 2, place / 3);
  EXPECT_THAT(figure("Co-clustering"),
              HasSubstr(fmt::format("data-rows=\"v{}&#10;v{}&#10;", places[0], places[1])));
}

TEST_F(MadeUpFit, KeepsTheOrderOfContiguousGroups) {
  make(8, 1);
  fit_.posterior.edge_weight.setZero();
  fit_.posterior.edge_weight(0, 7) = fit_.posterior.edge_weight(7, 0) = 0.5;
  EXPECT_FALSE(std::ranges::is_sorted(order()));
  root_.set_text("learn_groups", "contiguous");
  EXPECT_TRUE(std::ranges::is_sorted(order()));
}

// Here the maps, the networks and the tables of blocks and edges are all as large as they can be.
TEST_F(MadeUpFit, StaysSmallAndCountsTheEdgesThatItLeavesOut) {
  make(300, 120, "a name of some thirty letters ");
  fit_.posterior.learnt = {fit_.posterior.edges().inclusion, noise(300), noise(300), {}};
  const std::string page = html();
  EXPECT_LT(page.size(), 5'000'000U);
  EXPECT_THAT(page, HasSubstr(fmt::format("data-selected=\"{}\"", fit_.graph().edges())));
  EXPECT_GT(fit_.graph().edges(), 20'000);
}

}  // namespace
}  // namespace blockggm::report
