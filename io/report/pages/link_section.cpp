#include <fmt/format.h>

#include <cmath>

#include "io/export/tables.hpp"
#include "io/report/figures/interval_plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

Estimate link_estimate(const PosteriorSummary& posterior, const Estimates& sizes, int block) {
  const auto [i, j] = posterior.partition.blocks()[block];
  return {posterior.block_name(block), sizes.mean(i, j), sizes.lower(i, j), sizes.upper(i, j)};
}

/// Groups are mostly far more closely linked within, so the colours are fitted to the links between
/// them. Small groups get as much room as large ones, for their links may be the strongest.
void add_link_map(Page& page, const FitFigures& figures, const std::string& title,
                  const std::string& caption, const Matrix& values) {
  const Partition& groups = figures.posterior().partition;
  std::vector<double> by_block;
  double limit = 0.01;
  for (const auto [i, j] : groups.blocks()) {
    by_block.push_back(values(i, j));
    if (i != j) limit = std::fmax(limit, values(i, j));
  }
  const double step = std::pow(10, std::floor(std::log10(limit)));
  HeatMapStyle style{ColourScale::probability(std::ceil(limit / step) * step)};
  style.block_text = [&](int block) { return fixed_number(by_block[block], 2); };
  style.block_tip = [&](int block) {
    return shorten_pair(block_name(groups, block), 80) + ": " + fixed_number(by_block[block]);
  };

  // Two variables stand for each group that has a block of its own, so the blocks are the same.
  std::vector<std::string> labels;
  for (int group = 0; group < groups.groups(); ++group)
    labels.insert(labels.end(), std::min(count(groups.members(group)), 2),
                  groups.group_names()[group]);
  const Partition even = Partition::from_labels(labels);
  for (const int j : figures.order()) {
    const int group = groups.group_of(j);
    if (j == groups.members(group).front())
      std::ranges::copy(even.members(group), std::back_inserter(style.order));
  }
  style.side = heat_map_side(even);
  const Svg map = heat_map(even.variable_matrix(by_block), even, style);
  page.figure(title, caption, map, width_for(map));
}

}  // namespace

void add_link_section(Page& page, const FitFigures& figures) {
  constexpr int kMostDrawn = 25;
  constexpr int kMostRows = 2000;
  const auto links = LinkSizes::of(figures.fit());
  if (!links || links->correlation.mean.maxCoeff() < 0.005) return;
  std::vector<int> blocks = links->strongest(true);
  page.section("Strength of the links");
  if (!blocks.empty()) {
    page.paragraph(links->describe());
    add_link_map(page, figures, "Correlation of each link",
                 "From 0 to 1, whatever the groups' sizes. Within a group it is that of one member "
                 "with its fellows.",
                 links->correlation.mean);
    std::vector<Estimate> strongest(std::min(count(blocks), kMostDrawn));
    for (int k = 0; k < count(strongest); ++k)
      strongest[k] = link_estimate(figures.posterior(), links->correlation, blocks[k]);
    page.figure("Strongest links", "Posterior means and 95% credible intervals.",
                interval_plot("correlation", strongest));
    add_link_map(
        page, figures, "Information of each link",
        "What two groups tell of each other given the rest, in nats. It grows with their sizes.",
        links->information.mean);
    add_link_map(
        page, figures, "Probability of a strong link",
        fmt::format("The chance that its correlation is above {}.", figures.fit().least_link),
        links->exceedance);
  }
  blocks.resize(std::min(count(blocks), kMostRows));
  std::ranges::copy(links->strongest(false), std::back_inserter(blocks));
  page.table(links->table(blocks));
}

}  // namespace blockggm::report
