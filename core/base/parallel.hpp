#pragma once

#include <atomic>
#include <functional>

namespace blockggm {

/// OMP_NUM_THREADS, or else the cores that this process may use.
int available_threads();

/// Calls `work(item, thread)` for each item from 0 to `items` − 1, handing them out in order to up
/// to `threads` OpenMP threads. If any call throws, the first exception is rethrown afterwards.
void parallel_for(int items, int threads, const std::function<void(int, int)>& work);

/// Calls `work` on this thread, while up to `threads` − 1 others call `help` over and over. `help`
/// returns whether it found something to do, and must not throw. `work` must not need it.
void run_with_helpers(int threads, const std::function<void()>& work,
                      const std::function<bool()>& help);

/// Calls `work(item, its_threads, is_stopped)` for each of a few long items, side by side, and
/// shares `threads` out among those that run at once. This thread calls `watch`, if given, every
/// tenth of a second and at the end. If either throws, `is_stopped` asks the others to return, and
/// the exception is rethrown when they have.
void share_threads(int items, int threads,
                   const std::function<void(int, int, const std::atomic<bool>&)>& work,
                   const std::function<void()>& watch);

}  // namespace blockggm
