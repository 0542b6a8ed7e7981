#pragma once

#include <vector>

#include "core/graph/block_graph.hpp"

namespace blockggm {

/// For the start of burn-in on a large problem. Until its true blocks are in, a graph accepts any
/// block whose groups are merely correlated, and column updates cost the cube of the degree. So
/// this drops from `proposals` the absent blocks with the weakest partial correlations in
/// `inverse_scale`, which is D + U. The number kept grows geometrically, from half a block a group
/// at `progress` 0 to all at 1.
void keep_most_promising(std::vector<int>& proposals, const BlockGraph& graph,
                         const Matrix& inverse_scale, double progress);

}  // namespace blockggm
