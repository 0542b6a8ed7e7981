#pragma once

#include <filesystem>

#include "drivers/job/job.hpp"
#include "io/checkpoint/work_folder.hpp"

namespace blockggm {

/// Writes the job's result, with its saved state, and puts it at `output` in one step. It holds one
/// fit in memory at a time. `folder`, which must be locked, takes the temporary file.
void publish_result(const std::filesystem::path& output, const WorkFolder& folder, const Job& job,
                    const Provenance& provenance, const EntrySource& saved);

/// Writes whatever has been saved so far as a result marked unfinished, with no saved state.
void write_unfinished_result(const std::filesystem::path& path, const Job& job,
                             const Provenance& provenance, const EntrySource& saved);

}  // namespace blockggm
