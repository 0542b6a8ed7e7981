#pragma once

#include "drivers/run/job_setup.hpp"

namespace blockggm {

/// Carries out what is left of the setup on all ranks, writes the result and prints its summary.
/// Returns the exit status.
int execute(const JobSetup& setup, const CommandLine& line);

/// Prints the summary of the finished job at `output`, and then what went wrong with its tasks.
/// Returns the exit status: a failure if any task failed.
int present_result(const std::filesystem::path& output);

}  // namespace blockggm
