#pragma once

#include <memory>

#include "core/prior/graph_prior.hpp"
#include "core/prior/prior_state.hpp"

namespace blockggm {

/// The paper's prior: each block is wholly present with probability θ. It has no unknowns, for a θ
/// with a Beta prior is integrated out. Both arguments must outlive it.
std::unique_ptr<PriorState> make_whole_block_prior(const GraphPrior& theta,
                                                   const BlockGraph& graph);

}  // namespace blockggm
