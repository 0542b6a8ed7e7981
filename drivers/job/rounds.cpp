#include "drivers/job/rounds.hpp"

#include <algorithm>

#include "core/posterior/pooling.hpp"
#include "drivers/job/saved_run.hpp"

namespace blockggm {

std::int64_t rung_at_least(std::int64_t iterations, std::int64_t first, std::int64_t limit) {
  std::int64_t rung = first;
  while (rung < std::min(iterations, limit)) rung += (rung + 1) / 2;
  return std::min(rung, limit);
}

double saved_block_error(const TaskList& list, const Fit& fit,
                         std::span<const TaskProgress> progress, const EntrySource& saved) {
  std::vector<ChainOutput> chains;
  for (const int task : fit.tasks) {
    if (progress[task].failed()) continue;
    ChainOutput whole = read_chain_output(saved, list.tasks()[task].entry());
    chains.emplace_back().iterations = whole.iterations;
    chains.back().inclusion = std::move(whole.inclusion);
  }
  return largest_block_error(chains);
}

std::int64_t next_round(const TaskList& list, const Fit& fit,
                        std::span<const TaskProgress> progress, const EntrySource& saved) {
  const Task& first = list.tasks()[fit.tasks.front()];
  const auto goal_from = [&](std::int64_t steps) {
    return first.burn_in() +
           rung_at_least(steps - first.burn_in(), first.arm->length, first.arm->limit);
  };
  std::int64_t furthest = 0;
  for (const int task : fit.tasks) furthest = std::max(furthest, progress[task].steps);
  const std::int64_t goal = goal_from(furthest);
  for (const int task : fit.tasks) {
    if (!progress[task].failed() && progress[task].steps < goal) return goal;
  }
  const bool met = saved_block_error(list, fit, progress, saved) <= first.run->target_mcse.value();
  return met ? goal : goal_from(goal + 1);
}

}  // namespace blockggm
