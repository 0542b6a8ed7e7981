#pragma once

#include <filesystem>

#include "io/hdf5/file.hpp"

namespace blockggm {

/// Of results and checkpoints.
inline constexpr int kFormatVersion = 4;

/// Throws Refusal, naming `file`, unless this program can read that version of the format.
void check_format_version(std::int64_t version, const std::string& file);

/// These throw Refusal unless the file is a result in such a version.
hdf5::File checked_result(hdf5::File file);
hdf5::File open_result(const std::filesystem::path& path);

}  // namespace blockggm
