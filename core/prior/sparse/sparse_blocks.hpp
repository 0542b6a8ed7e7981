#pragma once

#include <optional>
#include <vector>

#include "core/base/words.hpp"
#include "core/prior/graph_prior.hpp"
#include "core/prior/prior_state.hpp"
#include "core/prior/sparse/block_density.hpp"

namespace blockggm {

/// The partitions among which groups are learnt.
enum class GroupLearning { kFree, kContiguous };
Choices<GroupLearning> learning_choices();

/// A prior on single edges that knows their groups. A block is linked, which is to have any edge,
/// with probability θ, and a linked one has the edges that a BlockDensity gives it. Blocks within
/// groups and blocks between them are two classes, each with a θ and a density of its own.
struct SparseBlocks {
  Partition groups;
  std::optional<BlockDensity> density;    ///< Of both classes. Without it they are learnt.
  std::optional<GroupLearning> learning;  ///< With it, `groups` are only where chains start.
  std::optional<int> max_groups;  ///< Of learnt ones. It is less than the number of variables.

  int most_groups() const { return max_groups.value_or(groups.variables()); }

  void transfer(Archive& archive) {
    archive("groups", groups)("density", density).if_set("learning", learning);
    archive.if_set("max_groups", max_groups);
  }
};

/// The number of edges that `graph` has in each of the blocks of `groups`.
std::vector<int> edge_counts(const Graph& graph, const Partition& groups);

/// For each edge, in the order of the blocks of groups of one: 0 or 1 if the blocks' probabilities
/// `theta` fix it out or in, and ½ if they leave it open.
std::vector<double> edges_fixed_by(const std::vector<double>& theta, const Partition& groups);

}  // namespace blockggm
