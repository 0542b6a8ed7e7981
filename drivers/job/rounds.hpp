#pragma once

#include <cstdint>
#include <span>

#include "drivers/job/tasks.hpp"
#include "io/checkpoint/entry.hpp"

namespace blockggm {

/// The first of `first`, 1.5 `first`, 1.5² `first`, ..., cut off at `limit`, that is at least
/// `iterations`. These are the lengths at which a target is checked.
std::int64_t rung_at_least(std::int64_t iterations, std::int64_t first, std::int64_t limit);

/// The steps that each of the fit's chains is to reach next under --target-mcse; where they stand
/// already if the target is met or the limit hit. It depends only on the saved states, and so not
/// on where a run was interrupted. `progress` is by task.
std::int64_t next_round(const TaskList& list, const Fit& fit,
                        std::span<const TaskProgress> progress, const EntrySource& saved);

/// The largest Monte Carlo error of a block's probability, over the fit's chains that did not fail.
double saved_block_error(const TaskList& list, const Fit& fit,
                         std::span<const TaskProgress> progress, const EntrySource& saved);

}  // namespace blockggm
