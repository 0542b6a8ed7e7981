#include "io/report/figures/network.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/export/text.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/interval_plot.hpp"

namespace blockggm::report {
namespace {

constexpr int kMostDrawnEdges = 5000;
constexpr int kMostDrawnGroupLinks = 1000;

}  // namespace

Diagram variable_network(const StoredFit& fit, const std::vector<int>& order) {
  const PosteriorSummary& posterior = fit.posterior;
  const Partition& partition = posterior.partition;
  const bool has_groups = !partition.has_only_singletons();
  Diagram diagram{"edge", {}, {}, {}, kMostDrawnEdges, partition.is_directed()};
  for (const int variable : order) {
    const std::string group = has_groups ? partition.group_name_of(variable) : "";
    const std::string colour = has_groups ? category_colour(partition.group_of(variable)) : kSlate;
    diagram.nodes.push_back(
        {posterior.variables[variable], group, has_groups ? " (" + group + ")" : "", colour});
    const bool begins_group = diagram.legend.empty() || diagram.legend.back().label != group;
    if (has_groups && begins_group) diagram.legend.push_back({group, colour});
  }
  if (partition.groups() > kCategoryColours) diagram.legend.clear();

  const Matrix graph = fit.adjacency();
  const Matrix probability = posterior.edge_probability();
  for (int to = 0; to < count(order); ++to) {
    for (int from = 0; from < (diagram.is_directed ? count(order) : to); ++from) {
      const int i = order[from];
      const int j = order[to];
      const bool is_selected = graph(i, j) != 0;
      if (!is_selected && probability(i, j) < kLeastLinkProbability) continue;
      if (from == to) {
        diagram.nodes[to].is_ringed = is_selected;
        continue;
      }
      const Estimate size = weight_estimate(posterior, i, j);
      diagram.links.push_back({from, to, probability(i, j), is_selected, std::abs(size.mean),
                               size.mean < 0 ? kNegative : kPositive,
                               posterior.weight_words() + " " + size.text()});
    }
  }
  return diagram;
}

Diagram group_network(const StoredFit& fit, const std::vector<int>& order) {
  const PosteriorSummary& posterior = fit.posterior;
  const Partition& partition = posterior.partition;
  const std::vector<double>& probability = posterior.inclusion.probability;
  const std::vector<double> density = posterior.block_density();
  const Estimates* correlation = fit.find("block_correlation");
  const auto strength = [&](int block) {
    const auto [first, second] = partition.blocks()[block];
    return correlation != nullptr ? correlation->mean(first, second) : density[block];
  };
  const auto describe = [&](int block) {
    std::string edges = counted(partition.edges_in(block), "edge");
    if (correlation != nullptr) edges += fmt::format(", correlation {:.3f}", strength(block));
    return posterior.sparse_edges ? fmt::format("density {:.3f} of {}", density[block], edges)
                                  : edges;
  };

  Diagram diagram{"link", {}, {}, {}, kMostDrawnGroupLinks, partition.is_directed()};
  std::vector<int> node_of(partition.groups(), -1);
  for (const int variable : order) {
    const int group = partition.group_of(variable);
    if (node_of[group] >= 0) continue;
    node_of[group] = count(diagram.nodes);
    const int members = count(partition.members(group));
    const int loop = partition.block_between(group, group);
    std::string note = ": " + counted(members, "variable");
    if (loop >= 0) {
      note += fmt::format("; within it, probability {:.3f}, {}", probability[loop], describe(loop));
    }
    diagram.nodes.push_back({partition.group_names()[group], "", note, category_colour(group),
                             2.0 * members * partition.groups() / partition.variables(),
                             loop >= 0 && fit.selected.present[loop] != 0});
  }
  for (int block = 0; block < count(probability); ++block) {
    const auto [first, second] = partition.blocks()[block];
    const bool is_selected = fit.selected.present[block] != 0;
    if (first == second || (!is_selected && probability[block] < kLeastLinkProbability)) continue;
    diagram.links.push_back({node_of[first], node_of[second], probability[block], is_selected,
                             strength(block), "#97a2b4", describe(block)});
  }
  return diagram;
}

}  // namespace blockggm::report
