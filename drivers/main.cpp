#include "drivers/cli/dispatch.hpp"
#include "drivers/coordinator/server.hpp"
#include "drivers/coordinator/signals.hpp"

int main(int argc, char** argv) {
  using namespace blockggm;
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
