#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/prior/sparse/sparse_blocks.hpp"

namespace blockggm {

struct Problem;

/// A kind of graph prior, as users choose it.
struct BlockPrior {
  const char* name;
  /// Gives the prior to a problem that has its groups as its partition. `density` is the user's, if
  /// any. Throws Refusal if that does not suit.
  void (*prepare)(Problem& problem, const std::optional<BlockDensity>& density);
  /// The prior at its starting state, watching `graph`. Both arguments must outlive it.
  std::unique_ptr<PriorState> (*make_state)(const Problem& problem, const BlockGraph& graph);
};

/// Every kind. The first is the default.
const std::vector<BlockPrior>& block_prior_kinds();
extern const BlockPrior kSparseBlocks;

/// Gives the named kind to a problem that has its groups as its partition.
void set_block_prior(Problem& problem, const std::string& name,
                     const std::optional<BlockDensity>& density);

/// Makes the groups of a problem with sparse blocks one of its unknowns. Throws Refusal if its
/// groups, its θ or `max_groups` do not suit.
void learn_groups(Problem& problem, GroupLearning learning, std::optional<int> max_groups = {});

/// The problem's graph prior at its starting state, watching `graph`. Both must outlive it.
std::unique_ptr<PriorState> make_prior(const Problem& problem, const BlockGraph& graph);

}  // namespace blockggm
