#pragma once

#include <vector>

#include "core/sampler/auxiliary.hpp"
#include "core/sampler/constant_ratio.hpp"

namespace blockggm {

/// One thread's room for a proposal.
struct ExchangeWorkspace {
  explicit ExchangeWorkspace(int size) : proposed(size), reverse(size) {}

  BlockPath path;
  Patch proposed;  ///< The auxiliary matrix under G′.
  Patch reverse;
};

struct Decision {
  bool accepted = false;
  double acceptance = 0;  ///< An unbiased estimate of the probability of that.
  /// If the second stage ran: how far it put log(I with the block / I without) above the guess.
  std::optional<double> surprise;
};

/// Accepts or rejects a move without computing the prior's normalising constants, by delayed
/// acceptance. With ρ the Metropolis-Hastings ratio but for I_G/I_G′, and s a guess at
/// log(I_G′/I_G):
///
///  1. pass with probability min(1, ρ e^(−s)), with that ratio held within fixed bounds;
///  2. walk an auxiliary draw from G′ back to G with weight r, and accept on what is left of ρ r.
///
/// The second stage is the exchange algorithm, so s decides only the speed.
class Exchange {
 public:
  Exchange(const Problem& problem, const Graph& graph, int refresh, Patch& patch, const Rng& rng);

  /// s for adding `block`, whether or not `graph` has it.
  double guess(const BlockGraph& graph, int block) const {
    return closed_form_.log_block_ratio(graph, block) + offset(block);
  }
  /// The two parts of a guess. The second is learnt in burn-in.
  const ConstantRatioGuess& closed_form() const { return closed_form_; }
  double offset(int block) const {
    if (!node_offsets_) return offsets_[block];
    const auto [i, j] = partition_->blocks()[block];
    return offsets_[block] + (*node_offsets_)[i] + (*node_offsets_)[j];
  }
  /// W, for moves that make their own second stage.
  Precision& auxiliary() { return auxiliary_.precision(); }

  /// Decides on flipping `blocks` in turn. `log_ratio` is log ρ − s. Reads shared state only.
  Decision decide(BlockView graph, std::span<const int> blocks, double log_ratio, double s,
                  ExchangeWorkspace& workspace, Rng& rng) const;
  /// Keeps the auxiliary draw of an accepted move.
  void accept(ExchangeWorkspace& workspace, int threads) {
    workspace.proposed.commit(auxiliary(), threads);
  }
  /// Draws the auxiliary matrix afresh, for a graph that has changed by other means.
  void restart(const Graph& graph, Patch& patch, Rng& rng) {
    auxiliary_.restart(graph, patch, rng);
  }

  /// For burn-in: notes a Decision::surprise, and moves the guesses toward those noted.
  void note(int block, double surprise);
  void learn();

  void transfer(Archive& archive);

 private:
  const Partition* partition_;
  ConstantRatioGuess closed_form_;
  AuxiliaryMatrix auxiliary_;
  std::vector<double> offsets_;
  // Most single edges are seldom tried, so they learn from the others at their ends.
  std::optional<std::vector<double>> node_offsets_;
  std::vector<double> evidence_;               // The number of surprises behind each offset.
  std::vector<std::pair<int, double>> noted_;  // Blocks, and the offsets that they suggest.
};

}  // namespace blockggm
