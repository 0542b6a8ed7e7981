#include "drivers/job/tasks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace blockggm {
namespace {

std::string fit_entry_suffix(const std::string& method, const DataSet& data_set) {
  return method.empty() ? "" : fmt::format(".{}.{}", method, data_set.label);
}

}  // namespace

std::string Task::entry() const {
  return fmt::format("task{}.{}.{}", fit_entry_suffix(method->name, *data_set), run->seed,
                     index + 1);
}

std::string Task::name() const {
  const std::string fit_name =
      method->name.empty() ? "" : method->name + "/" + data_set->label + " ";
  const bool is_chain = std::holds_alternative<ChainSettings>(method->settings);
  return fmt::format("{}{} {}", fit_name, is_chain ? "chain" : "chunk", index + 1);
}

TaskSettings Task::settings() const {
  const bool is_chain = std::holds_alternative<ChainSettings>(method->settings);
  return {method->settings, fit_streams(run->seed, data_set->label, method->name),
          is_chain ? index : index * method->limit};
}

std::int64_t Task::burn_in() const {
  const auto* chain = std::get_if<ChainSettings>(&method->settings);
  return chain == nullptr ? 0 : chain->burn_in;
}

std::int64_t Task::planned_steps() const {
  if (std::holds_alternative<ChainSettings>(method->settings)) return burn_in() + method->length;
  return std::min(method->limit, method->length - index * method->limit);
}

std::int64_t Task::most_steps() const {
  return method->runs_in_rounds() ? burn_in() + method->limit : planned_steps();
}

std::string FitTasks::entry() const {
  return "input" + fit_entry_suffix(method, *data_set);
}

TaskList::TaskList(const Job& job) {
  const bool is_study = job.kind == JobKind::kStudy;
  std::map<std::string, int> places;
  const auto add = [&](const Run& run, const DataSet& data_set, const Method& method) {
    const FitTasks fit{&data_set, method.name, {}};
    for (int index = 0; index < method.tasks; ++index) {
      if (!is_study && !run.shard.holds(index)) continue;
      const auto [place, is_new] = places.emplace(fit.entry(), count(fits_));
      if (is_new) fits_.push_back(fit);
      fits_[place->second].tasks.push_back(count(tasks_));
      tasks_.push_back({&run, &data_set, &method, index, place->second});
    }
  };
  for (const Run& run : job.runs) {
    for (std::int64_t set = 0; set < count(run.data_sets); ++set) {
      std::vector<const Method*> methods;
      for (const Method& method : run.methods) {
        if (method.scenario == run.data_sets[set].scenario) methods.push_back(&method);
      }
      const int size = count(methods);
      for (int k = 0; k < size; ++k) {
        // Rotated, so that no shard is left with all of the slowest method.
        const std::int64_t number = set * size + (k + set) % size;
        if (!is_study || run.shard.holds(number)) add(run, run.data_sets[set], *methods[k]);
      }
    }
  }
}

void check_task_count(double tasks) {
  if (tasks <= kMostTasks) return;
  throw Refusal("too-many-tasks",
                fmt::format("this job has {:.0f} tasks, and the limit is {}", tasks, kMostTasks));
}

}  // namespace blockggm
