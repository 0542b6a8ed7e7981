#include "drivers/run/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "drivers/cli/notices.hpp"
#include "drivers/coordinator/clock.hpp"

namespace blockggm {
namespace {

std::optional<Entry> verified_entry(const SavedRun& saved, const std::string& name) {
  try {
    return saved.read(name);
  } catch (const InputError& error) {
    if (!saved.folder().has(name)) throw;
    throw InputError(fmt::format(
        "{}. Nothing was changed. Remove that file and resume: only its own work is done again",
        error.what()));
  }
}

}  // namespace

Schedule::Schedule(const TaskList& list, const SavedRun& saved, const InputMaker& make_input,
                   const RunOptions& options)
    : list_(list),
      saved_(saved),
      make_input_(make_input),
      checkpoint_seconds_(options.checkpoint_every.seconds),
      goals_(list.tasks().size()),
      likely_ends_(goals_.size()),
      last_ends_(goals_.size()),
      unended_(list.fits().size()),
      display_(options.quiet) {
  for (const Task& task : list.tasks()) {
    progress_.push_back(verified_entry(saved, task.entry()).value_or(Entry{}).progress);
    cpu_seconds_before_ += progress_.back().cpu_seconds;
  }
  for (int fit = 0; fit < count(list.fits()); ++fit) {
    const Fit& tasks = list.fits()[fit];
    const bool has_begun = std::any_of(tasks.tasks.begin(), tasks.tasks.end(),
                                       [&](int task) { return progress_[task].steps > 0; });
    if (!verified_entry(saved, tasks.entry()) && has_begun) input_of(fit);
    plan(tasks);
  }
  began_ = elapsed_seconds();
}

bool Schedule::has_ended(int task) const {
  return progress_[task].failed() || progress_[task].steps >= goals_[task];
}

StoppingRule::Round Schedule::next_round(const Fit& fit) const {
  const Task& first = list_.tasks()[fit.tasks.front()];
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t most = 0;
  for (const int task : fit.tasks) {
    const std::int64_t iterations = progress_[task].steps - first.burn_in();
    if (!progress_[task].failed()) least = std::min(least, iterations);
    most = std::max(most, iterations);
  }
  return first.rule().next_round(least, most, [&] {
    return first.rule().further_length(loaded<FitInput>(read_record(saved_, fit.entry())).problem,
                                       read_chains_to_judge(saved_, list_, fit, progress_));
  });
}

void Schedule::plan(const Fit& fit) {
  const bool in_rounds = list_.tasks()[fit.tasks.front()].method->runs_in_rounds();
  const StoppingRule::Round round = in_rounds ? next_round(fit) : StoppingRule::Round{};
  for (const int task : fit.tasks) {
    const std::int64_t burn_in = list_.tasks()[task].burn_in();
    goals_[task] = in_rounds ? burn_in + round.goal : list_.tasks()[task].planned_steps();
    likely_ends_[task] = std::max(goals_[task], burn_in + round.likely_end);
    last_ends_[task] = list_.tasks()[task].most_steps();
    if (has_ended(task)) continue;
    ready_.insert(task);
    ++unended_[list_.tasks()[task].fit];
  }
  if (unended_[list_.tasks()[fit.tasks.front()].fit] > 0) return;
  for (const int task : fit.tasks) last_ends_[task] = goals_[task];
}

const Bytes& Schedule::input_of(int fit) {
  if (last_input_.first == fit) return last_input_.second;
  const std::string name = list_.fits()[fit].entry();
  std::optional<Entry> entry = saved_.read(name);
  if (!entry) {
    entry = Entry{{}, pack(make_input_(list_.fits()[fit]))};
    saved_.folder().write(name, *entry);
  }
  last_input_ = {fit, std::move(entry->body)};
  return last_input_.second;
}

Assignment Schedule::next() {
  const int number = ready_.extract(ready_.begin()).value();
  const Task& task = list_.tasks()[number];
  running_.insert(number);
  return {number,
          task.settings(),
          input_of(task.fit),
          progress_[number].steps > 0 ? saved_.read(task.entry()).value_or(Entry{}) : Entry{},
          goals_[number],
          checkpoint_seconds_};
}

void Schedule::record(const Report& report) {
  const Task& task = list_.tasks()[report.task];
  if (report.kind != Report::Kind::kProgress) saved_.folder().write(task.entry(), report.entry);
  progress_[report.task] = report.entry.progress;
  if (report.kind != Report::Kind::kEnded) return;
  running_.erase(report.task);
  if (report.entry.progress.failed()) {
    display_.erase();
    warn(fmt::format("{} failed, and the other tasks go on: {}", task.name(),
                     report.entry.progress.failure));
  }
  if (!has_ended(report.task)) {
    ready_.insert(report.task);
  } else if (--unended_[task.fit] == 0) {
    plan(list_.fits()[task.fit]);
  }
}

void Schedule::tick() {
  const double now = elapsed_seconds();
  if (now < next_tick_) return;
  next_tick_ = now + 1;
  const Outlook current = outlook();
  LiveProgress live;
  const double cpu_seconds = current.cpu_seconds - cpu_seconds_before_;
  if (current.cpu_seconds_left && cpu_seconds > 0) {
    const double pace = (now - began_) / cpu_seconds;
    live.seconds_left = *current.cpu_seconds_left * pace;
    const auto most = make_outlook(list_, progress_, last_ends_).cpu_seconds_left;
    display_.show(current, *current.cpu_seconds_left * pace, most.value_or(0) * pace);
  }
  for (const int task : running_) {
    live.tasks.push_back(task);
    live.steps.push_back(progress_[task].steps);
    live.goals.push_back(goals_[task]);
    live.cpu_seconds.push_back(progress_[task].cpu_seconds);
  }
  try {
    saved_.folder().write(kLiveEntry, entry_of(live), Durability::kCached);
  } catch (const std::system_error&) {
    next_tick_ = now + 10;  // Only `status` misses it. A checkpoint will report a lasting fault.
  }
}

}  // namespace blockggm
