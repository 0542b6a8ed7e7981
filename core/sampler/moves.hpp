#pragma once

#include "core/model/problem.hpp"

// The one place that decides which moves the collapsed sampler makes. docs/methods/moves.md and
// docs/methods/single-edges.md derive them. Each keeps the posterior, so all this decides only the
// speed.

namespace blockggm {

/// A switch for each move, so that it can be tested alone, and measured by its absence.
struct Moves {
  bool path = true;  ///< For single edges, the scan.
  bool shift = true;
  bool swap = true;
  bool clique = true;
  bool local_shift = true;
  bool junction = true;
  bool regraft = true;
  bool relocation = true;
  bool pair = true;
  bool link_path = true;  ///< Under sparse blocks: of all a block's edges together.
  bool link_swap = true;
  bool over_relaxation = true;
  bool climb = true;    ///< In burn-in: takes the blocks that a frame decisively calls for.
  bool warm_up = true;  ///< In burn-in: offers the most promising blocks first.

  bool always_local = false;  ///< Makes the shifts local even where a frame would serve.
  /// Adds swaps of neighbouring candidates, whether or not they are rivals.
  bool always_swap = false;
};

/// The moves that a problem gets.
struct MovePlan : Moves {
  bool sweeps_edges = false;  ///< Whether an EdgeSampler makes them, or else a BlockSampler.
  bool keeps_frame = false;
  /// The moves under a frame take one iteration in this many.
  int frame_period = 1;
  /// Whether pair moves go on once there is a frame.
  bool pairs_beside_frame = true;
  /// The correlation of a column of the posterior K with its last value.
  double relaxation = 0;
};

/// Those of the `allowed` moves that suit `problem`, whose posterior has the shape b*.
MovePlan plan_moves(const Problem& problem, double shape, const Moves& allowed = {});

/// Whether a block is large enough for closed forms to cost less than path moves.
inline bool is_large_block(const Partition& partition, int block) {
  return partition.edges_in(block) >= 9;
}
inline constexpr int kMostJunctionGroups = 64;

/// Large groups get a regraft in every iteration. Small ones seldom do, for path moves serve them.
double regraft_chance(int group_size);

/// Below this many variables neither threads nor a warm-up pay.
inline constexpr int kSmallestLargeProblem = 100;

}  // namespace blockggm
