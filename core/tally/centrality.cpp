// How central each variable j is, where ρ_jk = −K_jk / √(K_jj K_kk) is a partial correlation. No
// measure depends on the variables' units.

#include <algorithm>
#include <cmath>

#include "core/tally/tally.hpp"

namespace blockggm {
namespace {

constexpr int kCentralities = 5;

/// A row for each variable: Σ_k |ρ_jk|, Σ_k ρ_jk, Σ |ρ_jk| over the k of other groups, the number
/// of its edges, and 1 − 1 / (K_jj Σ_jj).
Matrix centralities(const NetworkState& state) {
  const Matrix& precision = state.values;
  const Graph& graph = *state.graph;
  const Vector scales = precision.diagonal().cwiseSqrt().cwiseInverse();
  Matrix values = Matrix::Zero(graph.nodes(), kCentralities);
  for (int j = 0; j < graph.nodes(); ++j) {
    if (graph.neighbours(j).empty()) continue;
    double strength = 0;
    double influence = 0;
    double bridge = 0;
    for (const int k : graph.neighbours(j)) {
      const double partial = -precision(k, j) * scales[k] * scales[j];
      strength += std::abs(partial);
      influence += partial;
      bridge += state.groups.group_of(k) != state.groups.group_of(j) ? std::abs(partial) : 0;
    }
    values.row(j) << strength, influence, bridge, count(graph.neighbours(j)),
        std::max(0.0, 1 - 1 / (precision(j, j) * state.variances[j]));
  }
  return values;
}

std::vector<LabelledArray> centrality_arrays(const Distributions& values,
                                             const TallyRequest& request) {
  const std::vector<std::string>& variables = request.variables;
  std::vector<std::string> names{"strength", "expected_influence", "bridge_strength", "degree",
                                 "predictability"};
  std::vector<int> kept{0, 1, 2, 3, 4};
  if (request.groups.has_only_singletons()) {
    std::erase(names, "bridge_strength");
    std::erase(kept, 2);
  }
  std::vector<LabelledArray> arrays =
      estimate_arrays("centrality", {variable_axis(variables), {"measure", names, {}}}, values,
                      [&](const Vector& all) -> Matrix {
                        return all.reshaped(count(variables), kCentralities)(Eigen::all, kept);
                      });
  // The ends of a degree's interval are whole numbers.
  for (int place = count(kept) - 2; place < count(arrays[0].values); place += count(kept)) {
    for (const int end : {1, 2}) arrays[end].values[place] = std::floor(arrays[end].values[place]);
  }
  return arrays;
}

}  // namespace

Tally centrality_tally() {
  const SummaryTable table{
      .array = "centrality",
      .listing = "nodes",
      .noun = "hub",
      .title = "Hubs",
      .text =
          "The variables that stand out most by each measure, with posterior means and 95% "
          "credible intervals. Two whose intervals overlap widely should not be ranked.",
      .help = "each variable's centralities",
      .absence =
          "this fit has no centralities: a study does not keep them, a directed network has none, "
          "and a result of an earlier release needs stored draws for them",
      .captions = {{"strength", "The sum of the sizes of a variable's partial correlations."},
                   {"expected_influence", "The sum of its partial correlations, with their signs."},
                   {"bridge_strength", "Its strength toward the other groups."},
                   {"degree", "The number of its edges."},
                   {"predictability", "The share of its variance that the others explain (R²)."}}};
  const auto series = [](const Partition& groups) {
    return groups.is_directed() ? 0 : groups.variables() * kCentralities;
  };
  return {{table}, "centralities", series, centralities, centrality_arrays};
}

}  // namespace blockggm
