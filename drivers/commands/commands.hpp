#pragma once

#include <vector>

#include "drivers/cli/command_line.hpp"
#include "drivers/cli/exit_status.hpp"

namespace blockggm {

/// `run` does the work and returns the exit status. It runs on rank 0 only, and throws Refusal on
/// bad usage or input.
struct Command {
  const char* name;
  const char* purpose;
  Uses use;
  int (*run)(CommandLine& line);
  bool samples = false;  ///< Whether it has work for the other ranks.
  const char* epilogue = "";
};

/// In the order of the help.
const std::vector<Command>& all_commands();

// Each is defined in the file of its name. `fit` serves `smooth` too.
int fit_command(CommandLine& line);
int experiment_command(CommandLine& line);
int simulate_command(CommandLine& line);
int gwishart_command(CommandLine& line);
int summary_command(CommandLine& line);
int report_command(CommandLine& line);
int status_command(CommandLine& line);
int merge_command(CommandLine& line);
int compare_command(CommandLine& line);
int assess_command(CommandLine& line);

}  // namespace blockggm
