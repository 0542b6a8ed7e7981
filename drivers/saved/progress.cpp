#include "drivers/saved/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/duration.hpp"
#include "drivers/coordinator/clock.hpp"

namespace blockggm {

std::string Outlook::text() const {
  double share = ended == tasks ? 1 : 0;
  if (ended < tasks && cpu_seconds_left) share = cpu_seconds / (cpu_seconds + *cpu_seconds_left);
  return fmt::format("{:.0f}% ({} of {} tasks done)", std::floor(100 * share), ended, tasks);
}

Outlook make_outlook(const TaskList& list, std::span<const TaskProgress> progress,
                     std::span<const std::int64_t> goals) {
  struct Totals {
    double cpu_seconds = 0, steps = 0, steps_left = 0, tasks = 0;
  };
  std::map<const Method*, Totals> methods;
  Outlook outlook;
  outlook.tasks = count(list.tasks());
  for (int task = 0; task < outlook.tasks; ++task) {
    const TaskProgress& done = progress[task];
    const std::int64_t left =
        done.failed() ? 0 : std::max<std::int64_t>(goals[task] - done.steps, 0);
    Totals& totals = methods[list.tasks()[task].method];
    totals.cpu_seconds += done.cpu_seconds;
    totals.steps += static_cast<double>(done.steps);
    totals.steps_left += static_cast<double>(left);
    ++totals.tasks;
    outlook.ended += left == 0 ? 1 : 0;
    outlook.cpu_seconds += done.cpu_seconds;
  }
  double known_left = 0;
  double known_tasks = 0;
  for (const auto& [method, totals] : methods) {
    if (totals.cpu_seconds == 0) continue;
    known_left += totals.steps_left * totals.cpu_seconds / totals.steps;
    known_tasks += totals.tasks;
  }
  if (known_tasks == 0) return outlook;
  // The tasks of a method that has not begun are taken to be like the others.
  const double mean_task = (outlook.cpu_seconds + known_left) / known_tasks;
  outlook.cpu_seconds_left = known_left + mean_task * (outlook.tasks - known_tasks);
  return outlook;
}

ProgressDisplay::ProgressDisplay(bool quiet)
    : quiet_(quiet),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_line_(elapsed_seconds() + 0.9) {}

void ProgressDisplay::show(const Outlook& outlook, double seconds_left, double most_seconds_left) {
  const double now = elapsed_seconds();
  if (quiet_ || (!on_terminal_ && now < next_line_)) return;
  next_line_ = now + std::clamp(now / 2, 2.0, 600.0);
  std::string line = fmt::format("{}, {} elapsed", outlook.text(), show_duration(now));
  line += fmt::format(", about {} left", show_duration(seconds_left));
  if (most_seconds_left > seconds_left) {
    line += fmt::format(", or {} to the cap", show_duration(most_seconds_left));
  }
  std::fprintf(stderr, on_terminal_ ? "\r%s\x1b[K" : "%s\n", line.c_str());
  shown_ = on_terminal_;
}

void ProgressDisplay::erase() {
  if (std::exchange(shown_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace blockggm
