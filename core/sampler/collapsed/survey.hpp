#pragma once

#include <functional>
#include <vector>

#include "core/sampler/collapsed/active_set.hpp"

namespace blockggm {

/// Two blocks either of which may explain the data, with p(1 − p) for the choice between them.
struct Rivalry {
  int block = 0;
  int rival = 0;
  double variance = 0;

  void transfer(Archive& archive) { archive("block", block)("rival", rival)("variance", variance); }
};

/// `found`, with the `earlier` rivalries at half their variance: the `most` that matter most. A
/// survey sees only the swaps open to the present graph, so those of earlier windows are kept.
std::vector<Rivalry> remember_rivalries(std::vector<Rivalry> found,
                                        const std::vector<Rivalry>& earlier, std::size_t most);

/// Blocks that flip together, under the number of the whole that they make.
struct Bundle {
  int number = 0;
  std::vector<int> blocks;  ///< All present, or all absent.
};

/// p(1 − p) at these log odds, which are first shrunk a little as they are approximate.
double foreseen_variance(double log_odds);

/// What the Gaussian approximation of a Frame says of the graphs next to a given one. It sees
/// blocks whose flips the sampler has never accepted. Throws NumericalError on a singular Hessian.
class Survey {
 public:
  /// log(π(G with the blocks) / π(G without them) · I_without / I_with), approximately.
  using PriorOdds = std::function<double(std::span<const int> blocks)>;

  /// `basis` must have every free block as a candidate. `graph` must outlive the survey.
  Survey(const FrameBasis& basis, const BlockGraph& graph, const Precision& posterior,
         PriorOdds prior_odds);

  /// The posterior log odds of `blocks`, all present or all absent, given the rest of the graph.
  double log_odds(std::span<const int> blocks);
  /// Follows a flip of the blocks last given to log_odds().
  void flip() { active_.flip(); }

  /// Pairs of a present and an absent bundle whose swap has log odds above `least_odds`, and far
  /// above what the two single flips would suggest.
  std::vector<Rivalry> rivalries(const std::vector<Bundle>& bundles, double least_odds);

 private:
  const BlockGraph* graph_;
  PriorOdds prior_odds_;
  Frame frame_;
  ActiveSet active_;
};

}  // namespace blockggm
