#pragma once

#include <vector>

#include "core/base/archive.hpp"
#include "core/base/random.hpp"

namespace blockggm {

/// The probability θ that each block is present. Factories throw Refusal on values out of range.
class GraphPrior {
 public:
  /// θ ~ Beta(1, 1).
  GraphPrior() = default;
  /// Each block is present with probability `theta`.
  static GraphPrior bernoulli(double theta);
  /// The same with θ ~ Beta(`alpha`, `beta`), integrated out.
  static GraphPrior beta_bernoulli(double alpha, double beta);
  /// A θ for each of Partition::blocks(). 0 fixes a block out and 1 fixes it in.
  static GraphPrior per_block(std::vector<double> thetas);

  /// The marginal prior probability that `block` is present.
  double inclusion(int block) const;
  bool is_fixed(int block) const { return inclusion(block) == 0 || inclusion(block) == 1; }

  /// log π(G with `block`) − log π(G without it), where `others` other blocks are present out of
  /// `blocks` possible ones. Self-loops count as blocks. Infinite for a fixed block.
  double log_odds(int block, int others, int blocks) const;

  bool learns_theta() const { return thetas_.empty(); }
  /// A learnt θ, drawn given that `present` of `blocks` are present. Otherwise the first block's.
  double draw_theta(int present, int blocks, Rng& rng) const;

  bool treats_blocks_alike() const { return thetas_.size() <= 1; }
  /// Whether the prior can be used with this many blocks.
  bool fits(int blocks) const { return treats_blocks_alike() || count(thetas_) == blocks; }

  void transfer(Archive& archive) { archive("thetas", thetas_)("alpha", alpha_)("beta", beta_); }

 private:
  std::vector<double> thetas_;  // None for Beta-Bernoulli, one for all blocks, or one each.
  double alpha_ = 1;
  double beta_ = 1;
};

}  // namespace blockggm
