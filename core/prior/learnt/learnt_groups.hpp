#pragma once

#include <memory>

#include "core/prior/sparse/sparse_blocks.hpp"

namespace blockggm {

/// The state of sparse blocks whose groups are learnt. The arguments must outlive it. It adds the
/// parameters `group_count`, and `group_number` (variable), which counts the groups from 1 as they
/// appear.
std::unique_ptr<PriorState> make_learnt_groups(const SparseBlocks& sparse, const GraphPrior& theta,
                                               const std::vector<std::string>& variables,
                                               const BlockGraph& graph);

}  // namespace blockggm
