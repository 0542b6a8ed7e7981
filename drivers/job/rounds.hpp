#pragma once

#include <cstdint>
#include <span>

#include "drivers/job/tasks.hpp"
#include "io/checkpoint/entry.hpp"

namespace blockggm {

/// In steps of each chain, burn-in included.
struct Round {
  std::int64_t goal = 0;        ///< Where the chains stand already, if they are to stop.
  std::int64_t likely_end = 0;  ///< A guess at where they will stop, or 0 if there is none yet.
};

/// The next round of a fit that runs in rounds. Its goal depends only on the saved states, and so
/// not on where a run was interrupted. `progress` is by task.
Round next_round(const TaskList& list, const Fit& fit, std::span<const TaskProgress> progress,
                 const EntrySource& saved);

/// The largest Monte Carlo error of a block's probability, over the fit's chains that did not fail.
double saved_block_error(const TaskList& list, const Fit& fit,
                         std::span<const TaskProgress> progress, const EntrySource& saved);

}  // namespace blockggm
