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
/// them.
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
  figures.add_map(page, title, caption, groups.variable_matrix(by_block), style);
}

}  // namespace

void add_link_section(Page& page, const FitFigures& figures) {
  constexpr int kMostDrawn = 25;
  constexpr int kMostRows = 2000;
  const auto links = LinkSizes::of(figures.fit());
  if (!links) return;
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
