#pragma once

#include <functional>

#include "bindings/common/call.hpp"
#include "bindings/common/options.hpp"
#include "io/hdf5/file.hpp"

namespace blockggm::bindings {

/// Throws Refusal unless the run's output, if it has one, can be written.
void check_output(const RunOptions& run);
/// Throws Refusal if `path` is no place for a file.
void check_destination(const std::string& path);
/// Replaces the file at `path` by these bytes, wholly or not at all.
void write_whole_file(const std::string& path, std::string_view bytes);

/// The image of a result that `write` fills, which is also saved if `run` has an output. Its
/// settings are the call's arguments and the `settled` ones, under the program's names.
std::string result_image(const Call& call, const RunOptions& run, const Value& settled,
                         const std::function<void(const hdf5::Group&)>& write);

/// The run's number of threads.
int threads_of(const RunOptions& run);

}  // namespace blockggm::bindings
