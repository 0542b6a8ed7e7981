#pragma once

#include <string>
#include <string_view>

#include "core/request/request.hpp"
#include "io/hdf5/file.hpp"

// What every front end does to save a result.

namespace blockggm {

/// Throws Refusal if `path` is no place for a file.
void check_destination(const std::string& path);

/// Replaces the file at `path` by these bytes, wholly or not at all.
void write_whole_file(const std::string& path, std::string_view bytes);

/// The root attributes. Settings have underscores in their names, and numbers stay numbers.
void write_heading(const hdf5::Group& root, const std::string& command,
                   const std::string& command_line, const Settings& settings, bool complete = true);

}  // namespace blockggm
