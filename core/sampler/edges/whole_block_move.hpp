#pragma once

#include <vector>

#include "core/sampler/collapsed/exchange.hpp"
#include "core/sampler/sampler.hpp"

namespace blockggm {

/// Under sparse blocks, path moves that fill an empty block of the groups or empty a full one.
/// Where linked blocks tend to be full, single edges would have to cross a valley of the prior.
class WholeBlockMove {
 public:
  /// The arguments must outlive it.
  WholeBlockMove(const Problem& problem, ChainGraph& graph, Precision& posterior,
                 Exchange& exchange);

  /// Offers each small block a flip, as often as the prior expects linked ones to be full. Adds to
  /// the drift of `report.edges`, if that is not empty.
  void run(Rng& rng, StepReport& report, int threads);

 private:
  void propose(int block, Rng& rng, StepReport& report, int threads);

  const Partition* groups_;
  ChainGraph* graph_;
  Precision* posterior_;
  Exchange* exchange_;
  std::vector<int> blocks_;  // Those that are small, and not fixed.
  std::vector<int> edges_;   // Of the block in hand.
  BlockPath path_;
  Patch patch_;
  ExchangeWorkspace workspace_;
};

}  // namespace blockggm
