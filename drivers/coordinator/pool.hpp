#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <future>
#include <list>
#include <mutex>
#include <optional>

#include "drivers/coordinator/messages.hpp"

namespace blockggm {

/// How this process carries assignments out. A benchmark puts in tasks that only sleep.
struct Performer {
  std::unique_ptr<RunningTask> (*start_task)(const TaskSettings&, const Record& input);
  Bytes (*do_chore)(const Chore&);
};
Performer& performer();

/// A rank's assignments. As many as its capacity allows run at once, each on a thread of its own,
/// and the rest wait. They share the rank's threads evenly, so a task gains OpenMP threads as the
/// others end. Its functions are for the main thread.
class Pool {
 public:
  Pool() = default;
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool();

  void add(Assignment assignment);
  /// Makes every task, present or future, end after its current batch of steps: some 10 ms.
  void stop() { stopping_ = true; }

  /// The oldest report. One that is not taken gives way to its task's next. Throws whatever kept a
  /// thread from reporting.
  std::optional<TaskNews> take();
  /// Sleeps for `seconds`, or until a task posts a report if `wake` is set.
  void wait(double seconds, bool wake = true);

 private:
  void work();
  TaskNews carry_out(Assignment assignment);
  Entry advance(Assignment& assignment);
  void post(TaskNews report);

  std::atomic<int> running_ = 0;  // Threads. It changes under the mutex.
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<Assignment> waiting_;
  std::deque<TaskNews> reports_;
  std::list<std::future<void>> threads_;  // Last, for each waits for its thread when destroyed.
};

}  // namespace blockggm
