#pragma once

#include <optional>
#include <span>

#include "core/chain/output.hpp"
#include "core/graph/centrality.hpp"

namespace blockggm {

/// Posterior means and central 95% intervals, with a row for each variable and a column for each
/// of `measures`. Bridge strength is among them only where there are groups.
struct CentralitySummary {
  std::vector<std::string> measures;
  Matrix mean;
  Matrix lower;
  Matrix upper;
};

/// From histograms of what centralities() gives.
CentralitySummary summarise_centralities(const Histograms& tally, int variables, bool has_groups);

/// From every iteration of the chains. A chain that an earlier release began has only its stored
/// draws to give, which are read by the blocks of `blocks`. Nothing if a chain has neither.
std::optional<CentralitySummary> summarise_centralities(std::span<const ChainOutput> chains,
                                                        const Partition& blocks,
                                                        const Partition& groups);

}  // namespace blockggm
