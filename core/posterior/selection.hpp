#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace blockggm {

/// How one graph is chosen from the blocks' posterior probabilities.
struct Selection {
  enum class Rule {
    /// The largest graph whose Bayesian false discovery rate, the mean of 1 − probability over the
    /// blocks chosen, is at most `level`. Blocks of equal probability go in or out together,
    /// and those of probability 0 stay out.
    kBfdr,
    /// Every block with a probability above one half.
    kMedian
  };
  Rule rule = Rule::kBfdr;
  double level = 0.05;
};

struct SelectedBlocks {
  std::vector<std::uint8_t> present;  ///< 1 or 0 for each block.
  double threshold = 1;               ///< The least probability among the free blocks chosen.
  double false_discovery_rate = 0;    ///< Of this graph; 0 if no free block was chosen.
};

/// `probability` and `prior` hold each block's posterior and prior inclusion probability,
/// self-loops included. A block with a prior of 0 or 1 is no hypothesis: it keeps that value, and
/// does not count toward the rate. Throws Refusal unless 0 < level < 1.
SelectedBlocks select_blocks(std::span<const double> probability, std::span<const double> prior,
                             const Selection& selection);

/// What imagined reruns do to the selected graph. Each moves every probability by
/// Normal(0, 2 · error²), and selects again.
struct Reruns {
  /// For each block, 1 if at least 5% of them decide it the other way.
  std::vector<std::uint8_t> unsettled;
  int selected = 0;    ///< The blocks in the selected graph.
  int settled = 0;     ///< Those of them that are not unsettled, nor under one half.
  double dropped = 0;  ///< The mean number of them that a rerun leaves out.
  double added = 0;    ///< The mean number of others that it lets in.
};
Reruns imagine_reruns(std::span<const double> probability, std::span<const double> error,
                      std::span<const double> prior, const Selection& selection);

/// Throws Refusal unless 0 < level < 1.
void validate(const Selection& selection);

/// Posterior odds over prior odds. NaN for a block that the prior fixes.
double bayes_factor(double probability, double prior);

/// The BFDR rule admits such blocks where many sure ones leave it room.
inline bool is_under_half(double probability) {
  return probability < 0.5;
}

inline bool is_hypothesis(double prior) {
  return prior > 0 && prior < 1;
}

}  // namespace blockggm
