#include "core/base/parallel.hpp"

#include <omp.h>

#include <atomic>
#include <exception>
#include <future>
#include <thread>
#include <vector>

namespace blockggm {

int available_threads() {
  return std::min(omp_get_max_threads(), omp_get_thread_limit());
}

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

// Each item has a thread of the system's, and so an OpenMP team of its own without nesting.
void share_threads(int items, int threads,
                   const std::function<void(int, int, const std::atomic<bool>&)>& work,
                   const std::function<void()>& watch) {
  const int teams = std::min(items, threads);
  std::atomic<int> next = 0;
  std::atomic<bool> is_stopped = false;
  const auto serve = [&](int team) {
    try {
      for (int item = next++; item < items && !is_stopped; item = next++) {
        work(item, (threads + teams - 1 - team) / teams, is_stopped);
      }
    } catch (...) {
      is_stopped = true;
      throw;
    }
  };
  if (teams == 1 && !watch) return serve(0);
  std::vector<std::future<void>> ends;  // Each waits for its thread when it is destroyed.
  ends.reserve(teams);
  try {
    for (int team = 0; team < teams; ++team)
      ends.push_back(std::async(std::launch::async, serve, team));
    for (std::future<void>& end : ends) {
      while (watch && end.wait_for(std::chrono::milliseconds(100)) == std::future_status::timeout)
        watch();
      end.get();
    }
    if (watch) watch();
  } catch (...) {
    is_stopped = true;
    throw;
  }
}

}  // namespace blockggm
