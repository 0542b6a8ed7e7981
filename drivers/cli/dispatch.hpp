#pragma once

#include <string>
#include <vector>

namespace blockggm {

/// Runs the command that `words`, the program's arguments, name. Prints any error, and returns the
/// exit status.
int dispatch(const std::vector<std::string>& words);

}  // namespace blockggm
