#pragma once

#include <span>

#include "core/base/random.hpp"
#include "core/sampler/collapsed/active_set.hpp"

namespace blockggm {

/// Flips a block by moving all of K at once, which collinear data need. To add the block, its
/// entries z are drawn from their law under the frame, and every other entry of the graph moves by
/// its regression on z. Removal undoes that. The Jacobian is 1 and the exact density decides, so a
/// poor frame costs only speed.
class ShiftMove {
 public:
  /// Starts a run of moves from K. `graph` must follow the moves that are accepted. Returns false
  /// if the frame cannot be used for this graph.
  bool begin(const Frame& frame, const BlockGraph& graph, const Precision& posterior);
  /// Ends the run, and stores K.
  void end(Precision& posterior);

  /// Proposes to flip `blocks`, of which those that are present stand first. Returns the log of the
  /// unnormalised posterior density ratio of K over the proposal density: −∞ if the result is not
  /// positive definite.
  double propose(std::span<const int> blocks, Rng& rng);
  /// Must follow each turn. Returns false if the run cannot go on.
  bool settle(bool accepted);

 private:
  /// Moves the proposal by the removal or addition of `blocks`, and returns that part of the log
  /// ratio but for |K|.
  double shift(std::span<const int> blocks, Rng& rng);
  /// Adds `change` to an entry of the proposal, and returns the change in −tr(K D*)/2.
  double move(const FreeEntry& entry, double change);

  const Frame* frame_ = nullptr;
  const BlockGraph* graph_ = nullptr;
  const Precision* posterior_ = nullptr;
  ActiveSet active_;
  bool moved_ = false;
  std::vector<int> swapped_out_;  // Blocks that active_ has dropped for the sake of a proposal.

  PaddedMatrix current_;  // K, valid on and below the diagonal.
  PaddedMatrix proposed_;
  double log_determinant_ = 0;
  Factorisation factorisation_;
  Vector coefficients_;
  PaddedMatrix candidate_shift_;
  PaddedMatrix anchored_shift_;
};

}  // namespace blockggm
