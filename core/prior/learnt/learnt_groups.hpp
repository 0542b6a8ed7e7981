#pragma once

#include "core/prior/learnt/partition_prior.hpp"
#include "core/prior/registry.hpp"

namespace blockggm {

/// Makes the groups of a problem with sparse blocks one of its unknowns. Throws Refusal if its
/// groups, its θ or `max_groups` do not suit.
void learn_groups(Problem& problem, GroupLearning learning, std::optional<int> max_groups = {});

/// The state of such a problem's prior, as BlockPrior::make_state. It adds the parameters
/// `group_count`, and `group_number` (variable), which counts the groups from 1 as they appear.
std::unique_ptr<PriorState> make_learnt_groups(const Problem& problem, const BlockGraph& graph);

}  // namespace blockggm
