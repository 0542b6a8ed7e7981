#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/curves.hpp"
#include "drivers/run/fit_job.hpp"

namespace blockggm {

int smooth_command(Options& options) {
  std::string source;
  CurveInputOptions input;
  FitJobOptions job;
  options.argument("CURVES", source,
                   "A table with a row for each curve and a column for each grid point");
  add_curve_options(options, input);
  add_fit_options(options, job);
  options.epilogue(
      "Example:\n  blockggm smooth spectra.csv --basis 30 --group-intervals "
      "900-1200,1200-1500,1500-1800 -o fit.h5");
  options.parse();
  check_output(job.run);
  const Problem problem = [&] {
    PrintedRemarks remarks;
    return read_curve_problem(source, input, remarks);
  }();
  return run_fit(problem, job, options);
}

}  // namespace blockggm
