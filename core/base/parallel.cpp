#include "core/base/parallel.hpp"

#include <omp.h>

#include <exception>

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

}  // namespace blockggm
