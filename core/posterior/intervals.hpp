#pragma once

#include <span>

#include "core/chain/output.hpp"
#include "core/graph/partition.hpp"

namespace blockggm {

struct MatrixInterval {
  Matrix lower;
  Matrix upper;
};

/// Central 95% credible intervals of each edge_weight(), such as a partial correlation, averaged
/// over graphs: a draw without the edge counts as 0. They are weighted quantiles of the stored
/// draws, in which each chain counts by its length however it was thinned. Empty if no draws were
/// stored.
MatrixInterval edge_weight_intervals(const Partition& partition,
                                     std::span<const ChainOutput> chains);

}  // namespace blockggm
