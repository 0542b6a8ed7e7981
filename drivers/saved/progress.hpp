#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "drivers/job/tasks.hpp"
#include "io/checkpoint/work_folder.hpp"

namespace blockggm {

/// A job's progress as a whole. Work left is judged by each method's CPU time a step so far.
struct Outlook {
  int tasks = 0;
  int ended = 0;
  double cpu_seconds = 0;
  std::optional<double> cpu_seconds_left;  ///< Unknown until some task has made a step.

  /// Such as "37% (12 of 48 tasks done)".
  std::string text() const;
};

/// `progress` and `goals`, the steps to reach, are by task.
Outlook make_outlook(const TaskList& list, std::span<const TaskProgress> progress,
                     std::span<const std::int64_t> goals);

/// What a running job tells `status` between checkpoints.
struct LiveProgress {
  std::vector<int> tasks;  ///< Those now running.
  std::vector<std::int64_t> steps;
  std::vector<std::int64_t> goals;
  std::vector<double> cpu_seconds;
  std::optional<double> seconds_left;

  void transfer(Archive& archive) {
    archive("tasks", tasks)("steps", steps)("goals", goals)("cpu_seconds", cpu_seconds);
    archive("seconds_left", seconds_left);
  }
};
inline constexpr const char* kLiveEntry = "live";

/// Shows progress on standard error: one line rewritten on a terminal, and otherwise plain lines
/// that come ever less often.
class ProgressDisplay {
 public:
  explicit ProgressDisplay(bool quiet);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { erase(); }

  /// The second time is that to the cap, for a job that runs in rounds.
  void show(const Outlook& outlook, double seconds_left, double most_seconds_left);
  /// Makes room for other output.
  void erase();

 private:
  bool quiet_;
  bool on_terminal_;
  bool shown_ = false;
  double next_line_;
};

}  // namespace blockggm
