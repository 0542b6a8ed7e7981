#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/chain/output.hpp"
#include "core/chain/settings.hpp"

namespace blockggm {

/// The stopping rule, asked at each rung_at_least(). Returns nothing if the chains should stop:
/// because they have met `target_mcse` or, without one, because they pass the verdict or have a
/// fault that no length would mend. Otherwise guesses how many times as long they will need to be.
/// The chains' draws play no part.
std::optional<double> further_length(const Problem& problem, std::span<const ChainOutput> chains,
                                     std::optional<double> target_mcse = {});

/// How long each chain runs after burn-in: to `first`, and then on to `cap` as the rule decides.
struct LengthRange {
  std::int64_t first = 0;
  std::int64_t cap = 0;
};

/// Runs `chains` chains in memory, side by side on up to `threads` threads, until they are to stop.
std::vector<ChainOutput> run_chains(const Problem& problem, const ChainSettings& settings,
                                    const Rng& streams, int chains, LengthRange lengths,
                                    int threads = 1);

}  // namespace blockggm
