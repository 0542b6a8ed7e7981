#include "drivers/commands/commands.hpp"

namespace blockggm {

const std::vector<Command>& all_commands() {
  static const std::vector<Command> commands = {
      {"fit", "Learn a graph from a table whose rows are observations", use::kFit, fit_command,
       true, "\nExample:\n  blockggm fit data.csv --groups groups.csv -o fit.h5\n"},
      {"smooth", "Smooth curves, and learn the graph of their coefficients", use::kSmooth,
       fit_command, true,
       "\nExample:\n  blockggm smooth spectra.csv --basis 30 --group-intervals 900-1200,1200-1800 "
       "-o fit.h5\n"},
      {"assess", "Rank priors by held-out rows, and show what survives them", use::kAssess,
       assess_command, true,
       "\nExample:\n  blockggm assess data.csv --groups groups.csv -o assessed.h5\n"},
      {"compare", "Find where the graphs of two populations differ", use::kCompare, compare_command,
       false,
       "\nDifferences are B less A. Example:\n  blockggm compare men.h5 women.h5 -o sexes.h5\n"},
      {"experiment", "Run a simulation study, scored against the truth", use::kExperiment,
       experiment_command, true,
       "\nThe options under Prior, Sampler and Chains override the study's settings for every "
       "method.\n"
       "\nExample:\n  mpirun -np 8 blockggm experiment complete-blocks.ini --methods collapsed -o "
       "e1.h5\n"},
      {"simulate", "Write data, groups and the truth for a scenario", use::kSimulate,
       simulate_command, false,
       "\nExample:\n  blockggm simulate --p 20 --n 200 --theta 0.3 -o data\n"
       "  blockggm fit data/01.data.csv --groups data/groups.csv -o fit.h5\n"},
      {"gwishart", "Make independent G-Wishart draws", use::kGwishart, gwishart_command, true,
       "\nThe draws are in /draws/precision, with the axes (draw, p, p).\n"},
      {"summary", "Print the tables of a result", use::kSummary, summary_command, false,
       "\nExample:\n  blockggm summary fit.h5 --edges > edges.csv\n"},
      {"report", "Write a result as one HTML page", use::kReport, report_command},
      {"status", "Show the progress of a run", use::kStatus, status_command},
      {"merge", "Join shards, or further chains of the same problem", use::kMerge, merge_command},
  };
  return commands;
}

}  // namespace blockggm
