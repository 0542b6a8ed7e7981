#pragma once

#include <functional>

namespace blockggm {

/// Calls `work(0)`, ..., `work(pieces − 1)` on up to `threads` OpenMP threads. If any throw, the
/// exception of the first such piece is rethrown here.
void for_each_piece(int pieces, int threads, const std::function<void(int)>& work);

}  // namespace blockggm
