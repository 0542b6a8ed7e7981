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

/// p(1 − p) at these log odds, which are first shrunk a little as they are approximate.
double foreseen_variance(double log_odds);

/// What the Gaussian approximation of a Frame says of the graphs next to a given one. It sees
/// blocks whose flips the sampler has never accepted. Throws NumericalError on a singular Hessian.
class Survey {
 public:
  /// log(π(G with the block) / π(G without it) · I_without / I_with), approximately.
  using PriorOdds = std::function<double(int block)>;

  /// `basis` must have every free block as a candidate. `graph` must outlive the survey.
  Survey(const FrameBasis& basis, const BlockGraph& graph, const Precision& posterior,
         PriorOdds prior_odds);

  /// The posterior log odds of `block`, given the rest of the graph.
  double log_odds(int block);
  /// Follows a flip of the block last given to log_odds().
  void flip() { active_.flip(); }

  /// Pairs of a present and an absent block whose swap is plausible, and far more so than the two
  /// single flips would suggest.
  std::vector<Rivalry> rivalries(const std::vector<int>& blocks);

 private:
  const BlockGraph* graph_;
  PriorOdds prior_odds_;
  Frame frame_;
  ActiveSet active_;
};

}  // namespace blockggm
