#include "drivers/saved/status.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/base/duration.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/saved/progress.hpp"
#include "drivers/saved/saved_run.hpp"
#include "io/checkpoint/work_lock.hpp"

namespace blockggm {
namespace {

/// In the order in which tasks are of note.
enum class TaskState { kDamaged, kFailed, kRunning, kBegun, kWaiting, kDone };

struct TaskTable {
  std::vector<TaskProgress> progress;
  std::vector<std::int64_t> goals;
  std::vector<TaskState> states;

  void add(const Task& task, const EntrySource& saved) {
    TaskProgress& done = progress.emplace_back();
    std::int64_t& goal = goals.emplace_back(task.planned_steps());
    TaskState& state = states.emplace_back(TaskState::kWaiting);
    try {
      done = saved.progress(task.entry()).value_or(TaskProgress{});
    } catch (const Refusal& error) {
      tell(warning("damaged-state", error.what()));
      state = TaskState::kDamaged;
    }
    if (task.method->runs_in_rounds())
      goal = task.burn_in() + task.rule().round_at_least(done.steps - task.burn_in());
    goal = std::max(goal, done.steps);
    if (done.steps > 0) state = done.steps < goal ? TaskState::kBegun : TaskState::kDone;
    if (done.failed()) state = TaskState::kFailed;
  }

  void update(const LiveProgress& live) {
    for (int i = 0; i < count(live.tasks); ++i) {
      const int task = live.tasks[i];
      if (task >= count(states) || progress[task].steps >= live.goals[i]) continue;
      states[task] = TaskState::kRunning;
      goals[task] = live.goals[i];
      if (live.steps[i] > progress[task].steps)
        progress[task] = {live.steps[i], live.cpu_seconds[i], ""};
    }
  }
};

std::string task_lines(const TaskList& list, const TaskTable& table, bool all) {
  constexpr std::size_t kMostListed = 50;
  constexpr const char* kStates[] = {"damaged", "failed", "running", "begun", "waiting", "done"};
  std::vector<int> shown(list.tasks().size());
  std::iota(shown.begin(), shown.end(), 0);
  if (!all && shown.size() > kMostListed) {
    std::stable_sort(shown.begin(), shown.end(),
                     [&](int one, int other) { return table.states[one] < table.states[other]; });
    shown.resize(kMostListed);
    std::sort(shown.begin(), shown.end());
  }
  std::size_t width = 4;
  for (const int task : shown) width = std::max(width, list.tasks()[task].name().size());
  constexpr const char* kRow = "{:<{}}  {:<8}{:>12}{:>12}{:>6}{:>10}{}\n";
  std::string text = fmt::format(kRow, "task", width, "state", "steps", "of", "", "CPU time", "");
  for (const int number : shown) {
    const Task& task = list.tasks()[number];
    const TaskProgress& done = table.progress[number];
    std::string note = done.steps > 0 && done.steps < task.burn_in() ? "  in burn-in" : "";
    if (done.failed()) note = "  " + done.failure;
    text += fmt::format(kRow, task.name(), width, kStates[static_cast<int>(table.states[number])],
                        done.steps, table.goals[number],
                        fmt::format("{}%", 100 * done.steps / table.goals[number]),
                        show_duration(done.cpu_seconds), note);
  }
  if (shown.size() == list.tasks().size()) return text;
  return text + fmt::format("and {} more, which --all lists\n", list.tasks().size() - shown.size());
}

std::string time_left_line(const Outlook& outlook, const LiveProgress& live, const Job& job) {
  const char* bound =
      std::ranges::any_of(job.runs.front().methods, &Method::runs_in_rounds) ? "at least" : "about";
  if (!outlook.cpu_seconds_left) return "Time left: not known yet\n";
  const std::string cpu_time = show_duration(*outlook.cpu_seconds_left);
  if (!live.seconds_left) return fmt::format("Time left: {} {} on one core\n", bound, cpu_time);
  return fmt::format("Time left: {} {} ({} on one core)\n", bound,
                     show_duration(*live.seconds_left), cpu_time);
}

std::string status_now(const std::filesystem::path& output, const SavedRun& saved, bool all) {
  const auto holder = WorkLock::holder(saved.folder().path());
  const auto& work = saved.under_way();
  if (!work && !saved.finished()) {
    if (holder) return fmt::format("{}: starting, as {}\n", output.string(), *holder);
    throw Refusal("no-result",
                  fmt::format("there is no result or unfinished run at {}", output.string()));
  }
  const Job& job = work ? work->job : *saved.finished();
  const TaskList list(job);
  TaskTable table;
  for (const Task& task : list.tasks()) table.add(task, saved);
  LiveProgress live;
  if (const auto entry = holder && work ? saved.folder().read(kLiveEntry) : std::nullopt) {
    load(unpack(entry->body), live);
  }
  table.update(live);
  const Outlook outlook = make_outlook(list, table.progress, table.goals);

  std::string state = "finished";
  if (work) state = holder ? "running, as " + *holder : "stopped; go on with --resume";
  std::string text = fmt::format("{}: {}\n", output.string(), state);
  if (work) text += fmt::format("Command: {}\n", work->provenance.command_line);
  if (const Shard& shard = job.runs.front().shard; shard.count > 1) {
    text += fmt::format("Shard: {}\n", shard.text());
  }
  text += fmt::format("Progress: {}, in {} of CPU time\n", outlook.text(),
                      show_duration(outlook.cpu_seconds));
  if (work) text += time_left_line(outlook, live, job);
  return text + "\n" + task_lines(list, table, all);
}

}  // namespace

std::string status_text(const std::filesystem::path& output, bool all) {
  const SavedRun saved(output);
  std::string text = status_now(output, saved, all);
  const bool finished_meanwhile = saved.under_way() && !saved.folder().has(kJobEntry);
  return finished_meanwhile ? status_now(output, SavedRun(output), all) : text;
}

}  // namespace blockggm
