#pragma once

#include <stdexcept>

#include "core/analysis/sampling.hpp"

namespace blockggm {

/// In iterations of all the chains together, burn-in included.
struct ChainProgress {
  std::int64_t done = 0;
  std::int64_t likely = 0;  ///< A guess at the total, which may grow.
  std::int64_t most = 0;    ///< The total at the cap.
};

/// Is told of progress on the calling thread, about ten times a second and after each round. It
/// returns false to interrupt the run, which then throws RunInterrupted.
using Observer = std::function<bool(const ChainProgress&)>;

class RunInterrupted : public std::runtime_error {
 public:
  RunInterrupted() : std::runtime_error("the fit was interrupted") {}
};

/// Runs the chains in memory until their rule stops them. Threads beyond one a chain work within
/// the chains. The numbers are those of the program, for any `threads`.
std::vector<ChainOutput> run_chains(const Problem& problem, const Sampling& sampling,
                                    const Rng& streams, int threads = 1,
                                    const Observer& observer = {});

}  // namespace blockggm
