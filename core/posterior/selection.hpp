#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace blockggm {

/// How one graph is chosen from the blocks' posterior probabilities.
struct Selection {
  enum class Rule {
    /// The largest graph whose Bayesian false discovery rate, the mean of 1 − probability over the
    /// blocks chosen, is at most `level`. Blocks of equal probability go in or out together.
    kBfdr,
    /// Every block with a probability above one half.
    kMedian
  };
  Rule rule = Rule::kBfdr;
  double level = 0.05;
};

struct SelectedBlocks {
  std::vector<std::uint8_t> present;  ///< 1 or 0 for each block.
  /// The probability that divides the chosen blocks from the rest: midway between the two sets.
  double threshold = 0.5;
  double false_discovery_rate = 0;  ///< Of this graph; 0 if no free block was chosen.
};

/// `probability` and `prior` hold each block's posterior and prior inclusion probability,
/// self-loops included. A block with a prior of 0 or 1 is no hypothesis: it keeps that value, and
/// does not count toward the rate. Throws InputError unless 0 < level < 1.
SelectedBlocks select_blocks(std::span<const double> probability, std::span<const double> prior,
                             const Selection& selection);

}  // namespace blockggm
