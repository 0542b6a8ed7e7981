#include "core/model/parallel.hpp"

#include <exception>
#include <vector>

namespace blockggm {

void for_each_piece(int pieces, int threads, const std::function<void(int)>& work) {
  if (threads <= 1 || pieces <= 1) {
    for (int piece = 0; piece < pieces; ++piece) work(piece);
    return;
  }
  std::vector<std::exception_ptr> errors(pieces);
#pragma omp parallel for num_threads(threads) schedule(dynamic)
  for (int piece = 0; piece < pieces; ++piece) {
    try {
      work(piece);
    } catch (...) {
      errors[piece] = std::current_exception();
    }
  }
  for (const auto& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace blockggm
