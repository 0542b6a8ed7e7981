#pragma once

#include <span>

#include "core/chain/output.hpp"
#include "core/graph/partition.hpp"

namespace blockggm {

struct MatrixInterval {
  Matrix lower;
  Matrix upper;
};

/// Central 95% credible intervals of the partial correlations −K_ij / √(K_ii K_jj), averaged over
/// graphs: a draw without the edge counts as 0. They are weighted quantiles of the stored draws, in
/// which each chain counts by its length however it was thinned. Empty if no draws were stored.
MatrixInterval partial_correlation_intervals(const Partition& partition,
                                             std::span<const ChainOutput> chains);

}  // namespace blockggm
