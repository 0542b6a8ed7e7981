#pragma once

namespace blockggm {

/// A proposal to flip `block`, chosen without regard to the state of the chain.
struct FlipAttempt {
  int block = 0;
  bool was_present = false;
  double acceptance = 0;  ///< An unbiased estimate of the probability that it was accepted.
};

}  // namespace blockggm
