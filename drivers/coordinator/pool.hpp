#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <thread>

#include "drivers/coordinator/messages.hpp"

namespace blockggm {

/// A rank's running tasks, each on a thread of its own. They share the rank's threads evenly, so a
/// task gains OpenMP threads as the others end. Its functions are for the main thread.
class Pool {
 public:
  Pool() = default;
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool();

  void start(Assignment assignment);
  /// Makes every task, present or future, end after its current batch of steps: some 10 ms.
  void stop() { stopping_ = true; }

  /// The oldest report. One that is not taken gives way to its task's next.
  std::optional<Report> take();
  /// Sleeps for `seconds`, or until a task posts a report if `wake` is set.
  void wait(double seconds, bool wake = true);

 private:
  void run_and_report(Assignment assignment);
  void run(Assignment& assignment, Entry& entry);
  void post(Report report);

  std::map<int, std::thread> threads_;
  std::atomic<int> running_ = 0;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<Report> reports_;
};

}  // namespace blockggm
