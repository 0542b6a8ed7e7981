#pragma once

#include <vector>

#include "core/graph/block_graph.hpp"

namespace blockggm {

/// Keeps those of `blocks` that `graph` has, and those among the `kept` blocks with the strongest
/// partial correlations in `inverse_scale`, which is D + U.
void keep_most_promising(std::vector<int>& blocks, const BlockGraph& graph,
                         const Matrix& inverse_scale, int kept);

}  // namespace blockggm
