#pragma once

#include <functional>

namespace blockggm {

/// Calls `work(item, thread)` for each item from 0 to `items` − 1, handing them out in order to up
/// to `threads` OpenMP threads. If any call throws, the first exception is rethrown afterwards.
void parallel_for(int items, int threads, const std::function<void(int, int)>& work);

/// Calls `work` on this thread, while up to `threads` − 1 others call `help` over and over. `help`
/// returns whether it found something to do, and must not throw. `work` must not need it.
void run_with_helpers(int threads, const std::function<void()>& work,
                      const std::function<bool()>& help);

}  // namespace blockggm
