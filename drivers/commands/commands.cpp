#include "drivers/commands/commands.hpp"

namespace blockggm {

const std::vector<Command>& all_commands() {
  static const std::vector<Command> commands = {
      {"fit", "Learn a graph from a table whose rows are observations", fit_command, true},
      {"smooth", "Smooth curves, and learn the graph of their coefficients", smooth_command, true},
      {"assess", "Rank priors by held-out rows, and show what survives them", assess_command, true},
      {"compare", "Find where the graphs of two populations differ", compare_command},
      {"experiment", "Run a simulation study, scored against the truth", experiment_command, true},
      {"simulate", "Write data, groups and the truth for a scenario", simulate_command},
      {"gwishart", "Make independent G-Wishart draws", gwishart_command, true},
      {"summary", "Print the tables of a result", summary_command},
      {"report", "Write a result as one HTML page", report_command},
      {"status", "Show the progress of a run", status_command},
      {"merge", "Join shards, or further chains of the same problem", merge_command},
  };
  return commands;
}

}  // namespace blockggm
