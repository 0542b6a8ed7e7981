#pragma once

#include <utility>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/posterior/summary.hpp"
#include "io/report/figures/svg.hpp"

namespace blockggm::report {

inline constexpr int kMostNetworkEdges = 4000;

/// At most `most` edges of `graph`, by decreasing magnitude of their `weights`.
std::vector<std::pair<int, int>> strongest_edges(const Graph& graph, const Matrix& weights,
                                                 int most);

/// The variables on a circle, together and coloured by group, joined by the strongest edges of
/// `graph`. An edge's colour and width show its partial correlation.
Svg network(const PosteriorSummary& posterior, const Graph& graph);

/// The partial correlations of `edges`, with their credible intervals if there are any.
Svg interval_plot(const PosteriorSummary& posterior, const std::vector<std::pair<int, int>>& edges);

}  // namespace blockggm::report
