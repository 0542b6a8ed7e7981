#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/export/tables.hpp"
#include "io/hdf5/labelled.hpp"
#include "io/report/figures/heat_map.hpp"
#include "io/report/figures/network.hpp"
#include "io/report/figures/plot.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

/// `values` has a number for each block, whose error is `errors` if that is not empty.
Svg block_map(const PosteriorSummary& posterior, const std::vector<double>& values,
              const std::vector<double>& errors, ColourScale scale) {
  HeatMapStyle style{std::move(scale)};
  style.block_text = [&](int block) { return fixed_number(values[block], 2); };
  style.block_tip = [&](int block) {
    return fmt::format("{}: {:.3f}{}", posterior.block_name(block), values[block],
                       errors.empty() ? "" : fmt::format(" ± {:.3f}", errors[block]));
  };
  return heat_map(posterior.partition.variable_matrix(values), posterior.partition, style);
}

void add_sparse_figures(Page& page, const PosteriorSummary& posterior, Page::Width width) {
  const std::vector<double> density = posterior.block_density();
  const double limit = std::fmax(std::ceil(10 * std::ranges::max(density)), 1) / 10;
  page.figure("Density of each block", "The mean share of its possible edges that are present.",
              block_map(posterior, density, {}, ColourScale::probability(limit)), width);
  page.figure(
      "Posterior probability of each edge",
      "The chance that two variables depend on each other, given the rest.",
      heat_map(posterior.edge_probability(), posterior.partition, {ColourScale::probability()}),
      width);
}

void add_graph_section(Page& page, const StoredFit& fit) {
  const Graph graph = fit.graph();
  const Svg drawing = network(fit.posterior, graph);
  constexpr double kWidestHalf = 720;  // Long names would be too small to read.
  const Page::Width width = drawing.width() > kWidestHalf ? Page::Width::kFull : Page::Width::kHalf;
  page.section("Graph");
  page.figure("Posterior probability of each block",
              "The chance that two groups are directly linked.",
              block_map(fit.posterior, fit.posterior.inclusion.probability,
                        fit.posterior.inclusion.error, ColourScale::probability()),
              width);
  if (fit.posterior.sparse_edges) add_sparse_figures(page, fit.posterior, width);
  std::string caption = "Partial correlations: blue is positive, orange negative.";
  if (graph.edges() > kMostNetworkEdges) {
    caption += fmt::format(" Only the strongest {} are drawn.", counted(kMostNetworkEdges, "edge"));
  }
  page.figure("Selected network", caption, drawing, width);
  page.paragraph(describe_selection(fit));
  if (!fit.truth) return;
  page.figure("True graph", "", true_graph_map(fit));
  page.figure("Estimated graph", describe_recovery(fit), estimated_graph_map(fit));
}

void add_block_list(Page& page, const BlockList& list, const std::string& title, std::string text) {
  constexpr int kMostRows = 2000;
  std::vector<int> blocks = list.order();
  text += " " + list.describe_unsettled();
  if (count(blocks) > kMostRows) {
    blocks.resize(kMostRows);
    text += fmt::format(" The table has the most probable {}; {} lists all.",
                        counted(kMostRows, list.unit()), list.listing());
  }
  page.section(title);
  page.paragraph(text);
  page.table(list.table(blocks));
}

void add_block_sections(Page& page, const StoredFit& fit) {
  if (fit.posterior.partition.blocks().empty()) return;
  const std::vector<BlockList> lists = BlockList::of(fit);
  const std::string text =
      "The error is the Monte Carlo standard error of the probability. A Bayes factor is the "
      "posterior odds of a block over its prior odds.";
  if (fit.posterior.sparse_edges) {
    add_block_list(page, lists.front(), "Blocks",
                   "A block is linked if it has any edge, and its density is the mean share of its "
                   "edges that are present. " +
                       text);
    return add_block_list(page, lists.back(), "Edges",
                          "Edges are selected on their own probabilities, so a linked block may "
                          "have none that is selected: the data need not say which edge links it.");
  }
  add_block_list(page, lists.front(), "Blocks", text);
  if (fit.posterior.graphs.empty()) return;
  page.subsection("Most visited graphs");
  page.table(visited_table(fit, 5));
}

void add_correlation_section(Page& page, const StoredFit& fit) {
  constexpr int kMostIntervals = 25;
  const PosteriorSummary& posterior = fit.posterior;
  const int p = count(posterior.variables);
  if (p < 2) return;
  Matrix values = posterior.partial_correlation;
  values.diagonal().setZero();
  const double limit = std::fmax(std::ceil(10 * values.cwiseAbs().maxCoeff()), 1) / 10;
  page.section("Partial correlations");
  page.figure("Mean partial correlations",
              "The correlation of two variables given the rest, averaged over graphs.",
              heat_map(values, posterior.partition, {ColourScale::diverging(limit)}));
  const auto edges =
      strongest_edges(Graph::from_adjacency(Matrix::Ones(p, p)), values, kMostIntervals);
  page.figure("Strongest partial correlations",
              posterior.partial_correlation_interval.lower.size() > 0
                  ? "Posterior means and 95% credible intervals."
                  : "Posterior means. Intervals need stored draws, and this fit has none.",
              interval_plot(posterior, edges));
}

Svg trace_plot(const LabelledArray& trace) {
  constexpr int kMostChains = 8;
  constexpr int kMostPoints = 400;
  const std::vector<double>& iterations = trace.axes.at(1).values;
  const int length = count(iterations);
  Plot plot({540, 190}, {"iteration after burn-in", Range{0, 0}.include(iterations).padded()},
            {"", Range().include(trace.values).padded()});
  std::vector<LegendEntry> legend;
  for (int chain = 0; chain < std::min(trace.axes[0].size(), kMostChains); ++chain) {
    std::vector<Point> points;
    for (int i = 0; i < length; i += 1 + (length - 1) / kMostPoints) {
      points.push_back(plot.at(iterations[i], trace.values[chain * length + i]));
    }
    plot.line(points, stroke(category_colour(chain), 0.9, 0.7));
    legend.push_back(
        {fmt::format("chain {}", trace.axes[0].values.at(chain) + 1), category_colour(chain)});
  }
  plot.legend(legend);
  return plot;
}

void add_diagnostic_section(Page& page, const ResultFile& file, const PosteriorSummary& posterior) {
  if (posterior.traces.empty()) return;
  page.section("Diagnostics");
  page.paragraph(
      "Chains that have mixed overlap and show no trend. Their R-hat is then near 1, and their "
      "effective sample sizes (ESS) are in the hundreds or more. A trace that never moves has "
      "neither.");
  page.table(trace_table(posterior));
  if (!file.root().has("sample_stats")) return;
  for (const TraceDiagnostics& trace : posterior.traces) {
    page.figure("Trace of " + trace.name, "",
                trace_plot(hdf5::read_labelled(file.root().group("sample_stats"), trace.name)));
  }
  if (!file.root().has("sample_stats/acceptance")) return;
  page.figure("Acceptance rate", "",
              trace_plot(hdf5::read_labelled(file.root().group("sample_stats"), "acceptance")));
}

}  // namespace

void add_fit_sections(Page& page, const ResultFile& file, const StoredFit& fit) {
  std::string lead = describe_fit(fit);
  if (!fit.scalars.empty()) lead += " " + describe_scalars(fit);
  page.paragraph(lead);
  page.verdict(fit.verdict());
  if (file.root().has("summary/curve_mean")) {
    add_curve_section(page, file.root().group("summary"), fit.posterior.partition);
  }
  add_graph_section(page, fit);
  add_block_sections(page, fit);
  add_correlation_section(page, fit);
  add_diagnostic_section(page, file, fit.posterior);
}

}  // namespace blockggm::report
