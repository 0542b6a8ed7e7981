#pragma once

#include <filesystem>
#include <string>

namespace blockggm {

/// The state of the run at `output`, its tasks' progress, and the time left. It only reads, and
/// takes no lock. Unless `all` is set, a long list keeps the failed, running and begun tasks first.
std::string status_text(const std::filesystem::path& output, bool all);

}  // namespace blockggm
