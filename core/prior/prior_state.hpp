#pragma once

#include <vector>

#include "core/base/labelled_array.hpp"
#include "core/base/random.hpp"
#include "core/graph/block_graph.hpp"

namespace blockggm {

/// A graph prior as one chain sees it: the odds of each flip, given the prior's own unknowns. It
/// watches the chain's graph, whose blocks are the units that a sampler flips.
class PriorState {
 public:
  virtual ~PriorState() = default;

  /// log π(G with `block`) − log π(G without it). `block` must not be fixed.
  virtual double log_odds(int block) const = 0;
  /// Where blocks are single edges: writes log_odds() of the edge (`node`, k) to `odds[k]`, for
  /// each free edge that is absent. The other entries get values that are not NaN or +∞.
  virtual void log_odds_of_additions(int node, double* odds) const = 0;

  /// Must follow each flip of the graph.
  virtual void flipped(int /*block*/) {}
  /// Redraws the prior's unknowns given the graph. While the graph `is_leaving_start`, those that
  /// would bend to fit its start must wait.
  virtual void update(Rng& /*rng*/, bool /*is_leaving_start*/) {}
  /// Moves its unknowns to the start of chain number `index`, where chains start apart.
  virtual void disperse(int /*index*/) {}

  /// For a prior that ties single edges into groups: those groups, until the next update().
  virtual const Partition* groups() const { return nullptr; }
  /// The chance that a linked block of them is full, which tells a sampler how often to flip it
  /// whole.
  virtual double chance_of_full(int /*group_block*/) const { return 0; }

  /// The current values of the unknowns that are stored as draws. Scalars are also traced.
  virtual std::vector<LabelledArray> parameters() const { return {}; }
  /// The unknowns. On loading, the graph must be in place already.
  virtual void transfer(Archive& /*archive*/) {}
};

}  // namespace blockggm
