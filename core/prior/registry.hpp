#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/prior/prior_state.hpp"
#include "core/prior/sparse/block_density.hpp"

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

}  // namespace blockggm
