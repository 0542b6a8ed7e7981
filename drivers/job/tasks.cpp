#include "drivers/job/tasks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace blockggm {
namespace {

std::string fit_entry_suffix(const std::string& method, const DataSet& data_set) {
  return method.empty() ? "" : fmt::format(".{}.{}", method, data_set.label);
}

}  // namespace

std::string Task::entry() const {
  return fmt::format("task{}.{}.{}", fit_entry_suffix(arm->method, *data_set), run->seed,
                     index + 1);
}

std::string Task::name() const {
  const std::string fit_name = arm->method.empty() ? "" : arm->method + "/" + data_set->label + " ";
  const bool is_chain = std::holds_alternative<ChainSettings>(arm->settings);
  return fmt::format("{}{} {}", fit_name, is_chain ? "chain" : "chunk", index + 1);
}

Recipe Task::recipe() const {
  const bool is_chain = std::holds_alternative<ChainSettings>(arm->settings);
  return {arm->settings, Rng(run->seed).stream(data_set->label).stream(arm->method),
          is_chain ? index : index * arm->limit};
}

std::int64_t Task::burn_in() const {
  const auto* chain = std::get_if<ChainSettings>(&arm->settings);
  return chain == nullptr ? 0 : chain->burn_in;
}

std::int64_t Task::planned_steps() const {
  if (std::holds_alternative<ChainSettings>(arm->settings)) return burn_in() + arm->length;
  return std::min(arm->limit, arm->length - index * arm->limit);
}

std::int64_t Task::most_steps() const {
  return arm->runs_in_rounds() ? burn_in() + arm->limit : planned_steps();
}

std::int64_t Task::round_at_least(std::int64_t steps) const {
  return burn_in() + rung_at_least(steps - burn_in(), arm->length, arm->limit);
}

std::string Fit::entry() const {
  return "input" + fit_entry_suffix(method, *data_set);
}

TaskList::TaskList(const Job& job) {
  const bool is_study = job.kind == JobKind::kStudy;
  std::map<std::string, int> places;
  const auto add = [&](const Run& run, const DataSet& data_set, const Arm& arm) {
    const Fit fit{&data_set, arm.method, {}};
    for (int index = 0; index < arm.tasks; ++index) {
      if (!is_study && !run.shard.holds(index)) continue;
      const auto [place, is_new] = places.emplace(fit.entry(), count(fits_));
      if (is_new) fits_.push_back(fit);
      fits_[place->second].tasks.push_back(count(tasks_));
      tasks_.push_back({&run, &data_set, &arm, index, place->second});
    }
  };
  for (const Run& run : job.runs) {
    for (std::int64_t set = 0; set < count(run.data_sets); ++set) {
      std::vector<const Arm*> arms;
      for (const Arm& arm : run.arms) {
        if (arm.scenario == run.data_sets[set].scenario) arms.push_back(&arm);
      }
      const int methods = count(arms);
      for (int method = 0; method < methods; ++method) {
        // Rotated, so that no shard is left with all of the slowest method.
        const std::int64_t number = set * methods + (method + set) % methods;
        if (!is_study || run.shard.holds(number)) add(run, run.data_sets[set], *arms[method]);
      }
    }
  }
}

void check_task_count(double tasks) {
  if (tasks <= kMostTasks) return;
  throw InputError(
      fmt::format("this job has {:.0f} tasks, and the limit is {}", tasks, kMostTasks));
}

}  // namespace blockggm
