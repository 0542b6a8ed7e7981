#include "core/base/parallel.hpp"

#include <omp.h>

#include <atomic>
#include <exception>
#include <thread>

namespace blockggm {

void parallel_for(int items, int threads, const std::function<void(int, int)>& work) {
  if (threads <= 1 || items <= 1) {
    for (int item = 0; item < items; ++item) work(item, 0);
    return;
  }
  std::exception_ptr failure;
#pragma omp parallel for num_threads(threads) schedule(dynamic)
  for (int item = 0; item < items; ++item) {
    try {
      work(item, omp_get_thread_num());
    } catch (...) {
#pragma omp critical(blockggm_parallel_for)
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

void run_with_helpers(int threads, const std::function<void()>& work,
                      const std::function<bool()>& help) {
  if (threads <= 1) return work();
  constexpr int kSpinsBeforeYielding = 2000;
  std::exception_ptr failure;
  alignas(64) std::atomic<bool> is_over = false;
#pragma omp parallel num_threads(threads)
  if (omp_get_thread_num() == 0) {
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    is_over = true;
  } else {
    for (int idle = 0; !is_over;) {
      idle = help() ? 0 : std::min(idle + 1, kSpinsBeforeYielding);
      if (idle == kSpinsBeforeYielding) std::this_thread::yield();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace blockggm
