#include "drivers/run/capacity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "drivers/cli/notices.hpp"

namespace blockggm {

std::string show_bytes(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6)
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

std::vector<Capacity> plan_capacity(std::span<const Resources> ranks, std::optional<int> threads,
                                    const MemoryNeed& need) {
  std::vector<Capacity> capacities;
  std::int64_t largest = 0;
  for (const Resources& rank : ranks) {
    const int count = threads.value_or(rank.threads);
    const std::int64_t fitting = rank.memory / std::max<std::int64_t>(need.task, 1);
    capacities.push_back({static_cast<int>(std::min<std::int64_t>(count, fitting)), count});
    largest = std::max(largest, rank.memory);
  }
  const auto shown = [](std::int64_t bytes) { return show_bytes(static_cast<double>(bytes)); };
  if (largest < need.task) {
    throw Refusal("out-of-memory",
                  fmt::format("the run would not fit in memory: a task needs about {}, and a rank "
                              "has {}. Use a smaller "
                              "--max-draws, fewer variables, or fewer ranks on each node",
                              shown(need.task), shown(largest)));
  }
  if (ranks.front().node_memory < need.pooling) {
    throw Refusal("out-of-memory",
                  fmt::format("the run would not fit in memory: pooling the chains needs about {}, "
                              "and there is {}. Use "
                              "fewer --chains or a smaller --max-draws",
                              shown(need.pooling), shown(ranks.front().node_memory)));
  }
  return capacities;
}

void warn_of_binding(std::span<const Resources> ranks, std::span<const Capacity> capacities) {
  if (std::getenv("OMP_PLACES") != nullptr || std::getenv("OMP_PROC_BIND") != nullptr) {
    tell(warning(
        "thread-binding",
        "OMP_PLACES and OMP_PROC_BIND can put all of a rank's tasks on one core; unset them"));
  }
  constexpr const char* kAdvice =
      "use '--bind-to none', or '--map-by slot:PE=n' for n cores a rank";
  for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
    if (capacities[rank].threads > ranks[rank].cores) {
      return tell(
          warning("thread-binding",
                  fmt::format("rank {} has {} threads but only {} of the cores; under mpirun {}",
                              rank, capacities[rank].threads, ranks[rank].cores, kAdvice)));
    }
    if (ranks[rank].unused_cores > 0) {
      return tell(
          warning("thread-binding",
                  fmt::format("mpirun's binding leaves {} of the cores idle on rank {}'s node; {}",
                              ranks[rank].unused_cores, rank, kAdvice)));
    }
  }
}

}  // namespace blockggm
