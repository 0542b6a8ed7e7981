#pragma once

#include <functional>

namespace blockggm {

/// Calls `work(item, thread)` for each item from 0 to `items` − 1, handing them out in order to up
/// to `threads` OpenMP threads. If any call throws, the first exception is rethrown afterwards.
void parallel_for(int items, int threads, const std::function<void(int, int)>& work);

}  // namespace blockggm
