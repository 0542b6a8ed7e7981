#include <fmt/format.h>

#include "drivers/commands/commands.hpp"
#include "drivers/saved/status.hpp"

namespace blockggm {

int status_command(Options& options) {
  std::filesystem::path output;
  bool all = false;
  options.argument("OUTPUT", output, "The -o of a run that is going on, stopped or finished");
  options.flag("all", all, "List every task, and not only the first 50 of note");
  options.parse();
  fmt::print("{}", status_text(output, all));
  return kExitDone;
}

}  // namespace blockggm
