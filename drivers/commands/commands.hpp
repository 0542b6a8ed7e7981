#pragma once

#include <vector>

#include "drivers/cli/exit_status.hpp"
#include "drivers/cli/options.hpp"

namespace blockggm {

/// `run` registers its options, calls Options::parse(), does the work and returns the exit status.
/// It runs on rank 0 only. It reports bad usage or input by throwing InputError.
struct Command {
  const char* name;
  const char* purpose;
  int (*run)(Options& options);
  bool samples = false;  ///< Whether it has work for the other ranks.
};

/// In the order of the help.
const std::vector<Command>& all_commands();

// Each is defined in the file of its name.
int fit_command(Options& options);
int smooth_command(Options& options);
int experiment_command(Options& options);
int simulate_command(Options& options);
int gwishart_command(Options& options);
int summary_command(Options& options);
int report_command(Options& options);
int status_command(Options& options);
int merge_command(Options& options);
int compare_command(Options& options);
int assess_command(Options& options);

}  // namespace blockggm
