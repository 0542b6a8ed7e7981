#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/chain/output.hpp"
#include "core/chain/settings.hpp"

namespace blockggm {

/// How long the chains of a fit run, in iterations after burn-in. They go in rounds that end at
/// `first`, 1.5 `first`, 1.5² `first`, ..., and are judged together after each.
struct StoppingRule {
  std::int64_t first = 0;
  std::int64_t cap = 0;  ///< 0 if the first round is the only one.
  /// If given, the chains stop when no Monte Carlo error exceeds it, and not by the verdict.
  std::optional<double> target_mcse{};

  std::int64_t longest() const { return cap > 0 ? cap : first; }
  /// The end of the first round that reaches `iterations`, or of the last.
  std::int64_t round_at_least(std::int64_t iterations) const;

  /// Returns nothing if the chains should stop: because they have met the target or, without one,
  /// because they pass the verdict or have a fault that no length would mend. Otherwise guesses how
  /// many times as long they will need to be. The chains' draws play no part.
  std::optional<double> further_length(const Problem& problem,
                                       std::span<const ChainOutput> chains) const;
  /// The largest Monte Carlo error of chains that are at the cap and still miss the target.
  std::optional<double> shortfall(std::span<const ChainOutput> chains) const;

  struct Round {
    std::int64_t goal = 0;        ///< Where the chains stand already, if they are to stop.
    std::int64_t likely_end = 0;  ///< A guess at where they will stop, or 0 if there is none yet.
  };
  /// The next round of chains that stand between `least` and `most` iterations. `judge` gives
  /// further_length(), and is asked only at the end of a round. So the goal does not depend on
  /// where a run was interrupted.
  Round next_round(std::int64_t least, std::int64_t most,
                   const std::function<std::optional<double>()>& judge) const;
};

/// `fits` are those with a shortfall(), in words, and `error` is the largest of these.
Finding target_missed(const std::string& fits, double error);

}  // namespace blockggm
