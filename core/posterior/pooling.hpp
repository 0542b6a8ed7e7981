#pragma once

#include <span>
#include <vector>

#include "core/chain/output.hpp"

// Estimates from all of a fit's chains together. Chains may differ in length, and those still in
// burn-in are passed over.

namespace blockggm {

/// The chains that have left burn-in.
std::vector<const ChainOutput*> started_chains(std::span<const ChainOutput> chains);

/// Needs at least one started chain.
InclusionEstimate pool_inclusion(std::span<const ChainOutput> chains);

/// The largest Monte Carlo standard error of any block's probability, and infinity if no chain has
/// left burn-in. It reads only the chains' `iterations` and `inclusion`.
double largest_block_error(std::span<const ChainOutput> chains);

}  // namespace blockggm
