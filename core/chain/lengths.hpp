#pragma once

#include <cstdint>

#include "core/model/problem.hpp"
#include "core/sampler/settings.hpp"

namespace blockggm {

/// What to use where the user gives no length. Iterations are those of each chain after burn-in.
/// All depend only on the problem's sizes, so a run is the same on any machine.
struct DefaultLengths {
  std::int64_t burn_in = 0;
  std::int64_t first_check = 0;  ///< Where the verdict is first asked whether to stop.
  std::int64_t cap = 0;          ///< Where the chains stop whatever it says.
  /// For chains that cannot be judged together, and the first round of a run to a target.
  std::int64_t fixed = 0;
  int max_draws = 0;
};
DefaultLengths default_lengths(const Problem& problem, SamplerKind kind);

/// DefaultLengths::fixed for the collapsed sampler on these blocks.
std::int64_t usual_length(const Partition& partition);

}  // namespace blockggm
