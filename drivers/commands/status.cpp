#include <fmt/format.h>

#include "drivers/commands/commands.hpp"
#include "drivers/saved/status.hpp"

namespace blockggm {

int status_command(CommandLine& line) {
  fmt::print("{}", status_text(line.get<std::string>("output"), line.has("all")));
  return kExitDone;
}

}  // namespace blockggm
