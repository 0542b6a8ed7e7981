#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/export/tables.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

void add_block_list(Page& page, const BlockList& list, std::string text) {
  constexpr int kShortList = 500;
  constexpr int kMostRows = 2000;
  constexpr double kImprobable = 0.1;
  std::vector<int> blocks = list.order();
  const auto probable = std::ranges::count_if(
      list.probability(), [](double probability) { return probability >= kImprobable; });
  text += " " + list.describe_unsettled();
  if (count(blocks) > kShortList) {
    blocks.resize(std::min(std::max(static_cast<int>(probable), list.selected()), kMostRows));
  }
  if (blocks.empty()) return;
  if (count(blocks) < count(list.order())) {
    text += fmt::format(" The table has the most probable {}; {} lists all.",
                        counted(count(blocks), list.unit()), list.listing());
  }
  page.section(capitalised(list.unit() + "s"));
  page.paragraph(text);
  page.table(list.table(blocks));
}

/// Where there are many graphs, none is visited twice, and a list of them says nothing.
void add_visited_graphs(Page& page, const StoredFit& fit) {
  const double least = std::fmax(0.01, 1.5 / static_cast<double>(fit.posterior.iterations));
  const auto notable = std::ranges::count_if(
      fit.posterior.graphs, [&](const GraphVisits& graph) { return graph.weight >= least; });
  if (notable == 0) return;
  page.subsection("Most visited graphs");
  page.table(visited_table(fit, std::min(static_cast<int>(notable), 5)));
}

}  // namespace

void add_list_sections(Page& page, const FitFigures& figures) {
  const StoredFit& fit = figures.fit();
  const PosteriorSummary& posterior = fit.posterior;
  if (posterior.partition.blocks().empty()) return;
  const std::vector<BlockList> lists = BlockList::of(fit);
  const std::string error = "The error is the Monte Carlo standard error of the probability.";
  const std::string text = error + " A Bayes factor is the posterior odds over the prior odds.";
  if (!posterior.sparse_edges) {
    add_block_list(page, lists.front(), text);
    return add_visited_graphs(page, fit);
  }
  if (!figures.has_groups()) return add_block_list(page, lists.back(), error);
  add_block_list(page, lists.front(),
                 "A block is linked if it has any edge, and its density is the mean share of its "
                 "edges that are present. " +
                     text);
  add_block_list(page, lists.back(),
                 "Edges are selected on their own probabilities, so a linked block may have none "
                 "that is selected: the data need not say which edge links it.");
}

}  // namespace blockggm::report
