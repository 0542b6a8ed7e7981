#pragma once

#include <optional>
#include <span>

#include "drivers/coordinator/coordinator.hpp"

namespace blockggm {

/// Upper estimates, in bytes.
struct MemoryNeed {
  std::int64_t task = 0;     ///< For one running task.
  std::int64_t pooling = 0;  ///< For rank 0 to summarise one fit.
};

/// Each rank's threads, and as many tasks at once as those and its memory allow. Throws Refusal
/// if the job does not fit in memory.
std::vector<Capacity> plan_capacity(std::span<const Resources> ranks, std::optional<int> threads,
                                    const MemoryNeed& need);

/// Warns where threads would share cores, or cores stand idle.
void warn_of_binding(std::span<const Resources> ranks, std::span<const Capacity> capacities);

/// Such as "1.5 GB".
std::string show_bytes(double bytes);

}  // namespace blockggm
