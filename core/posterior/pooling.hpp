#pragma once

#include <span>
#include <vector>

#include "core/chain/output.hpp"
#include "core/model/problem.hpp"

// Estimates from all of a fit's chains together. Chains may differ in length, and those still in
// burn-in are passed over.

namespace blockggm {

/// The chains that have left burn-in.
std::vector<const ChainOutput*> started_chains(std::span<const ChainOutput> chains);

/// What the chains have of the further network at that place in Problem::networks.
std::vector<ChainOutput> network_outputs(std::span<const ChainOutput> chains, int network);

/// Needs at least one started chain.
InclusionEstimate pool_inclusion(std::span<const ChainOutput> chains);
/// The same for ChainOutput::links. Empty if the chains have none.
InclusionEstimate pool_links(std::span<const ChainOutput> chains);

/// The largest Monte Carlo standard error of any block's or link's probability in any network, and
/// infinity if no chain has left burn-in.
double largest_block_error(std::span<const ChainOutput> chains);

/// The arrays of each of tallies() that applies to `problem`. Unless all the chains kept a tally it
/// comes from their stored draws, and without those it is left out.
std::vector<LabelledArray> summarise_tallies(const Problem& problem,
                                             std::span<const ChainOutput> chains);

/// Chains' evenly spaced points, cut to a rectangle. Chains with under a tenth of the points of
/// the longest are left out, and the rest are thinned evenly to the length of the shortest.
class Alignment {
 public:
  static Alignment of_draws(std::span<const ChainOutput> chains);
  static Alignment of_traces(std::span<const ChainOutput> chains);

  /// The positions of the chains that are kept.
  const std::vector<int>& chains() const { return chains_; }
  int length() const { return length_; }
  /// Which of the points of the chain at position `chain` is number `point` of the rectangle.
  int source(int chain, int point) const;

  /// The trace at position `trace` of each kept chain.
  std::vector<std::vector<double>> trace(std::span<const ChainOutput> chains, int trace) const;

 private:
  explicit Alignment(std::vector<int> lengths);

  std::vector<int> lengths_;
  std::vector<int> chains_;
  int length_ = 0;
};

/// The `most` graphs with the largest weights, largest first, as shares of the whole run's weight.
std::vector<GraphVisits> most_visited_graphs(std::span<const ChainOutput> chains, int most);

}  // namespace blockggm
