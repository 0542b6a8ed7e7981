#include "drivers/job/rounds.hpp"

#include <algorithm>

#include "core/analysis/stopping.hpp"
#include "core/posterior/pooling.hpp"
#include "drivers/job/saved_run.hpp"

namespace blockggm {
namespace {

std::vector<ChainOutput> outputs_without_draws(const TaskList& list, const Fit& fit,
                                               std::span<const TaskProgress> progress,
                                               const EntrySource& saved) {
  std::vector<ChainOutput> chains;
  for (const int task : fit.tasks) {
    if (progress[task].failed()) continue;
    chains.push_back(read_chain_output(saved, list.tasks()[task]));
    chains.back().draws = std::vector<Draw>();
  }
  return chains;
}

}  // namespace

double saved_block_error(const TaskList& list, const Fit& fit,
                         std::span<const TaskProgress> progress, const EntrySource& saved) {
  return largest_block_error(outputs_without_draws(list, fit, progress, saved));
}

Round next_round(const TaskList& list, const Fit& fit, std::span<const TaskProgress> progress,
                 const EntrySource& saved) {
  const Task& first = list.tasks()[fit.tasks.front()];
  std::int64_t furthest = 0;
  for (const int task : fit.tasks) furthest = std::max(furthest, progress[task].steps);
  const std::int64_t goal = first.round_at_least(furthest);
  const std::int64_t next = first.round_at_least(goal + 1);
  for (const int task : fit.tasks) {
    if (!progress[task].failed() && progress[task].steps < goal) return {goal};
  }
  if (next == goal) return {goal};
  const auto times_longer =
      further_length(loaded<FitInput>(read_record(saved, fit.entry())).problem,
                     outputs_without_draws(list, fit, progress, saved), first.run->target_mcse);
  if (!times_longer) return {goal};
  const double likely = std::min(*times_longer * static_cast<double>(goal - first.burn_in()),
                                 static_cast<double>(first.arm->limit));
  return {next, std::max(next, first.burn_in() + static_cast<std::int64_t>(likely))};
}

}  // namespace blockggm
