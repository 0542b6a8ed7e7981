#pragma once

#include <string>
#include <vector>

#include "core/posterior/summary.hpp"

namespace blockggm {

/// A block of more edges than this is seldom all there or all absent, and is hard to flip.
inline constexpr int kLargestPlausibleBlock = 50;

/// Shorter chains cannot be judged.
inline constexpr int kLeastIterations = 100;

/// What keeps a fit from having converged.
struct Faults {
  /// Gravest last. A longer run cannot mend those after kStuck.
  enum class Kind { kNone, kTooShort, kStuck, kUntestedStart, kUnevenWeights, kRounding };

  Kind kind = Kind::kNone;
  std::vector<std::string> findings;
  double lengthening = 2;  ///< How many times as long the run should be.
  int block_size = 1;      ///< The number of edges in the block that fares worst.

  bool is_worse_than(const Faults& other) const {
    return std::pair(kind, lengthening) > std::pair(other.kind, other.lengthening);
  }
  bool may_pass_with_time() const { return kind == Kind::kTooShort || kind == Kind::kStuck; }
};

/// A fit has converged unless one of these holds (docs/methods/diagnostics.md gives the reasons):
///  - the Monte Carlo error of a block's or an edge's probability is above 0.015, or so many are
///    near it that two seeds are apt to differ by 0.05 on one of them;
///  - where the groups are learnt, that of two variables sharing one is above 0.03;
///  - a trace that is not nearly constant has an R-hat above 1.05 or an ESS below 100;
///  - there are fewer than 100 iterations to a chain;
///  - the chains shared their start, and never moved or never flipped some large block;
///  - birth-death's waiting times vary so much that they bias it;
///  - the running covariance lost its accuracy.
Faults find_faults(const PosteriorSummary& summary);

}  // namespace blockggm
