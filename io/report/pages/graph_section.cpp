#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/export/tables.hpp"
#include "io/report/figures/network.hpp"
#include "io/report/pages/sections.hpp"

namespace blockggm::report {
namespace {

/// `values` has a number for each block, whose error is `errors` if that is not empty.
void add_block_map(Page& page, const FitFigures& figures, const std::string& title,
                   const std::string& caption, const std::vector<double>& values,
                   const std::vector<double>& errors, double limit) {
  const PosteriorSummary& posterior = figures.posterior();
  HeatMapStyle style{ColourScale::probability(limit)};
  style.block_text = [&](int block) {
    // The densities between large groups would all read 0.00 or 0.01.
    const bool is_faint = errors.empty() && values[block] < 0.0995;
    return is_faint ? fixed_number(values[block]).substr(1) : fixed_number(values[block], 2);
  };
  style.block_tip = [&](int block) {
    return fmt::format("{}: {:.3f}{}", shorten_pair(posterior.block_name(block), 80), values[block],
                       errors.empty() ? "" : fmt::format(" ± {:.3f}", errors[block]));
  };
  figures.add_map(page, title, caption, posterior.partition.variable_matrix(values), style);
}

void add_diagram(Page& page, const std::string& title, std::string caption, Diagram diagram) {
  if (diagram.links.empty()) return;
  if (std::ranges::count(diagram.links, true, &Diagram::Link::is_selected) > diagram.most_links) {
    caption +=
        fmt::format(" Only the strongest {} are drawn.", counted(diagram.most_links, diagram.unit));
  }
  const auto is_dotted = [](const Diagram::Link& link) {
    return link.is_selected && is_under_half(link.probability);
  };
  if (std::ranges::any_of(diagram.links, is_dotted))
    caption += " Dotted ones are selected, but more likely absent.";
  const Svg drawing = draw_diagram(std::move(diagram));
  page.figure(title, caption, drawing, width_for(drawing));
}

void add_networks(Page& page, const FitFigures& figures) {
  const bool is_sparse = figures.posterior().sparse_edges.has_value();
  add_diagram(
      page, "Network of the variables",
      fmt::format(
          "Blue edges are positive {}s and orange ones negative. "
          "The wider, the stronger. Dashed edges are not selected.{}{}",
          figures.posterior().weight_words(),
          figures.posterior().partition.is_directed() ? " A ring is an arrow to itself." : "",
          figures.has_groups() ? " Nodes are coloured by group." : ""),
      variable_network(figures.fit(), figures.order()));
  if (!figures.has_groups() || figures.posterior().partition.groups() < 3) return;
  add_diagram(
      page, "Network of the groups",
      fmt::format("Larger nodes have more variables, and wider links are {}. A ring marks a "
                  "group that is linked within itself. Dashed links are not selected.",
                  figures.fit().find("block_correlation") != nullptr ? "more strongly correlated"
                  : is_sparse                                        ? "denser"
                                                                     : "more probable"),
      group_network(figures.fit(), figures.order()));
}

/// Whether every block's probability is the same to two places, and so needs no map.
bool is_uniform(const std::vector<double>& probability) {
  const auto [least, most] = std::ranges::minmax(probability);
  return fixed_number(least, 2) == fixed_number(most, 2);
}

void add_probability_maps(Page& page, const FitFigures& figures) {
  const PosteriorSummary& posterior = figures.posterior();
  const bool is_sparse = posterior.sparse_edges.has_value();
  const std::vector<double>& probability = posterior.inclusion.probability;
  if (figures.has_groups() && !is_uniform(probability)) {
    add_block_map(page, figures, "Posterior probability of each block",
                  "The chance that two groups are directly linked.", probability,
                  posterior.inclusion.error, 1);
  }
  if (figures.has_groups() && is_sparse && count(probability) > 1) {
    const std::vector<double> density = posterior.block_density();
    add_block_map(page, figures, "Density of each block",
                  "The mean share of its possible edges that are present.", density, {},
                  std::fmax(std::ceil(10 * std::ranges::max(density)), 1) / 10);
  }
  if ((is_sparse || !figures.has_groups()) &&
      !is_uniform(posterior.edges().inclusion.probability)) {
    figures.add_map(page, "Posterior probability of each edge",
                    posterior.partition.is_directed()
                        ? "The chance of an arrow from the row to the column."
                        : "The chance that two variables depend on each other, given the rest.",
                    posterior.edge_probability(), {ColourScale::probability()});
  }
}

}  // namespace

void add_graph_section(Page& page, const FitFigures& figures) {
  const StoredFit& fit = figures.fit();
  const std::vector<double>& probability = fit.posterior.inclusion.probability;
  if (probability.empty()) return;
  page.section("Graph");
  std::string text = describe_selection(fit);
  if (is_uniform(probability)) {
    text += fmt::format(" Every {} has a probability of {:.2f}.", fit.posterior.unit(),
                        probability.front());
  }
  page.paragraph(text);
  add_networks(page, figures);
  add_probability_maps(page, figures);
  if (!fit.truth) return;
  page.figure("True graph", "", true_graph_map(fit));
  page.figure("Estimated graph", describe_recovery(fit), estimated_graph_map(fit));
}

}  // namespace blockggm::report
