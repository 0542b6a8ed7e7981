#include "io/report/pages/edge_wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/export/tables.hpp"

namespace blockggm::report {
namespace {

bool has_only_edges(const StoredFit& fit) {
  const Partition& partition = fit.posterior.partition;
  return partition.has_only_singletons() && partition.variables() > 1;
}

}  // namespace

std::string word_fit(const StoredFit& fit) {
  std::string text = describe_fit(fit);
  const std::string groups = " in " + counted(fit.posterior.partition.groups(), "group");
  if (const auto at = text.find(groups); has_only_edges(fit) && at != std::string::npos) {
    text.replace(at, groups.size(), ", without groups");
  }
  return text;
}

std::string word_selection(const StoredFit& fit) {
  if (!has_only_edges(fit)) return describe_selection(fit);
  const std::vector<double>& probability = fit.posterior.edges().inclusion.probability;
  int doubtful = 0;
  for (int edge = 0; edge < count(probability); ++edge) {
    if (fit.selected_edges.present[edge] != 0 && probability[edge] < 0.5) ++doubtful;
  }
  const int edges = fit.graph().edges();
  const std::string graph = fmt::format("The selected graph ({})", selection_name(fit.selection));
  if (edges == 0) return graph + " is empty: no edge is probable enough.";
  std::string text =
      fmt::format("{} has {} of {}, with an expected false share of {:.3f}.", graph, edges,
                  counted(count(probability), "edge"), fit.selected_edges.false_discovery_rate);
  if (doubtful == 0) return text;
  return text +
         fmt::format(" That lets in {} more likely absent than present, which {} leaves out.",
                     counted(doubtful, "edge"), worded("`median`", fit.wording));
}

TextTable word_visited_table(const StoredFit& fit, int most) {
  TextTable table = visited_table(fit, most);
  if (!has_only_edges(fit)) return table;
  std::ranges::replace(table.header, std::string("blocks"), std::string("edges"));
  for (std::vector<std::string>& row : table.rows) {
    for (std::string& cell : row) {
      const auto digits = cell.find_first_not_of("0123456789,");
      if (digits != std::string::npos && cell.substr(digits) == " blocks")
        cell = cell.substr(0, digits) + " edges";
    }
  }
  return table;
}

}  // namespace blockggm::report
