#pragma once

#include <filesystem>

namespace blockggm {

/// `path`, unless there is no such file and it names a study that came with the program, as
/// NAME.ini or experiments/NAME.ini. Then it is where that study is installed.
std::filesystem::path locate_study(const std::filesystem::path& path);

}  // namespace blockggm
