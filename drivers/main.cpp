#include "drivers/cli/dispatch.hpp"
#include "drivers/coordinator/server.hpp"
#include "drivers/coordinator/signals.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

// Each round of a chain runs on a new thread, and glibc would keep the large arrays of the last in
// that thread's arena, where nothing else can use them.
void return_large_arrays_when_freed() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

}  // namespace

int main(int argc, char** argv) {
  using namespace blockggm;
  return_large_arrays_when_freed();
  catch_warning_signals();
  Network network;
  if (network.rank() != 0) {
    serve(network);
    return 0;  // The launcher passes on rank 0's status.
  }
  const int status = dispatch({argv + 1, argv + argc});
  dismiss_servers(network);
  return status;
}
