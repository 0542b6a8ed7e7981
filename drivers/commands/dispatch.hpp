#pragma once

#include <string>
#include <vector>

namespace blockggm {

/// The whole life of a process, on any rank. Runs the command that `words`, the program's
/// arguments, name. Prints any error, and returns the exit status.
int run_program(const std::vector<std::string>& words);

}  // namespace blockggm
