#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/chain/output.hpp"
#include "core/prior/sparse/sparse_blocks.hpp"

namespace blockggm {

/// What a fit that learnt its groups says of them, besides its estimate.
struct LearntGroups {
  /// How far the data agree with the groups that the user gave, by the adjusted Rand index.
  struct Agreement {
    Partition given;
    double of_estimate = 0;
    double mean = 0;  ///< Over the posterior, with its central 95% interval.
    double lower = 0;
    double upper = 0;
  };

  /// That two variables share a group, for each pair in the order of the blocks of groups of one.
  InclusionEstimate together;
  /// Each variable's mean probability of being with a fellow member of its estimated group. For one
  /// that is estimated to be alone, the probability of that.
  std::vector<double> certainty;
  std::vector<double> count_probability;  ///< Entry k is that of k + 1 groups.
  std::optional<Agreement> agreement;

  /// p×p, with ones on the diagonal. `pairs` has groups of one.
  Matrix coclustering(const Partition& pairs) const;
};

struct GroupEstimate {
  Partition groups;         ///< By least_varying_partition().
  InclusionEstimate links;  ///< That each block of those has an edge.
  LearntGroups learnt;
};

/// Pools the ChainOutput::groups of the chains that have left burn-in.
GroupEstimate estimate_groups(const SparseBlocks& prior, std::span<const ChainOutput> chains);

}  // namespace blockggm
